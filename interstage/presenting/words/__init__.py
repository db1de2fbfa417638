"""These modules put results into sentences."""
