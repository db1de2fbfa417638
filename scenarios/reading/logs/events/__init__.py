"""From rows to events: whose they are, when they began and how long they lasted."""
