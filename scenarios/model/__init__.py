"""The sections of a scenario, such as lines, stations and buffers. Each is checked once and then frozen."""
