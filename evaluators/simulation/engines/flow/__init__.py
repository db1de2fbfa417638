"""The engine for fluid lines: eight runs at once, each going from one event to its next.

`engine` has the main loop and `state` the records. Each step finds the flows in `rates`, moves the time on in `step`,
and then deals with what is due in `stations` and `conveyors`.
"""
