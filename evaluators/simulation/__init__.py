"""Simulation: the engines, and the statistics that turn their runs into an interval."""
