"""The engine for fluid lines: eight runs at once, each going from one event to its next."""
