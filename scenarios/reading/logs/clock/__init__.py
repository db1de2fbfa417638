"""Time zones, shift patterns and stretches of time, whatever they belong to."""
