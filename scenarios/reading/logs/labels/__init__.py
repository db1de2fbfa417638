"""What the types, reasons and states of a log say about each entry."""
