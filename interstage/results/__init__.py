"""The results of the public calls."""
