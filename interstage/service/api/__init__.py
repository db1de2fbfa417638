"""The HTTP contract: the routes, what their requests hold, and what they reply."""
