"""The engine for any line of parts: one event for each cycle, stop, repair and awaited arrival."""
