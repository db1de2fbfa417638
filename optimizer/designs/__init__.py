"""What may be chosen on a line, what it costs, and how to use up a total."""
