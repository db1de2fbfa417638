"""Simulation: three compiled engines, and the statistics that turn their runs into an interval."""
