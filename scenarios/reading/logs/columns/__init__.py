"""Which column holds what, from its cells as well as its header; and from that, what a row is."""
