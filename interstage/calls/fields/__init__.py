"""Filling in a result: from what was measured to the fields of its model."""
