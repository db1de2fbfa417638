"""These modules put results and their inputs into tables.

A table is made with every column that it could have. Those that hold nothing are dropped afterwards.
"""
