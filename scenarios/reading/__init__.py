"""How a scenario arrives: YAML and JSON, station tables and stop logs."""
