"""A log as a table: its fields, its cells, and the choices for and the account of its reading."""
