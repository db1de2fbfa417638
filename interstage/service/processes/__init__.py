"""The worker processes as the server sees them: the pool, one child, and the messages between."""
