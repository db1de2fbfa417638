"""A log as a table: which column holds what, its cells, and the choices and the account of its reading."""
