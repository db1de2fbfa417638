"""One total or budget shared among several lines."""
