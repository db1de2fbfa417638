"""The engine for any line of parts: one event for each cycle, stop, repair and awaited arrival.

`engine` has the main loop and `state` the records. `cycles` has what a machine does, and `stores` what happens in a
store. `agenda` holds the events to come, and `pending` what the present event has yet to deal with.
"""
