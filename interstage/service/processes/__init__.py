"""The worker processes as the server sees them: the pool, one process, and the messages that pass between."""
