"""The fast engine for lines of parts in which nothing competes: times follow a max-plus recursion.

`engine` groups the runs, `state` has the records, and `cycles` draws the times. `row` and `graph` are the kernels.
"""
