"""Downtime logs with one row a stop."""
