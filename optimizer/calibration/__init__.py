"""Bringing the model of a line into agreement with what the plant recorded."""
