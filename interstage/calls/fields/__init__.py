"""These modules fill in a result: they turn what was measured into the fields of its model."""
