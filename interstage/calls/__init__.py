"""The public calls, which the command line, the service and notebooks share."""
