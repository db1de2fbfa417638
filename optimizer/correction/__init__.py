"""Bringing a formula into line with simulation while a search runs on it."""
