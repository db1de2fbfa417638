"""A line and buffer sizes in, performance out. One module a model."""
