"""A long line as two-machine lines, one around each buffer."""
