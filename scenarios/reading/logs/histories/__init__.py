"""From events to the failures of each machine and the time it ran between them."""
