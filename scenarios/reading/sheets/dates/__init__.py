"""Dates and times of day in cells."""
