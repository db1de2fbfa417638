"""A scenario's parts: frozen, checked once, and in one time unit."""
