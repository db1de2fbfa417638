"""Which charts a result has, in no particular medium."""
