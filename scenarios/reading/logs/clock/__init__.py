"""Dates, times of day, shift patterns and stretches of time, whatever they belong to."""
