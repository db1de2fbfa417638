"""How a scenario arrives: YAML and JSON, station tables and stop logs.

`load` and `fit` call on `tables` and `logs`, which share `sheets`, which reads `files`.
"""
