"""Turns a result into a file to hand on, or into HTML for the service and for notebooks."""
