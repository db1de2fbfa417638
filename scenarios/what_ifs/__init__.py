"""Turns each what-if into a checked scenario of its own.

`paths` finds the fields that a what-if names, `editor` changes them, and `variants` puts the two together.
"""
