"""Results and their inputs as tables."""
