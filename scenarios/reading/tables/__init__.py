"""Tables with one row a station."""
