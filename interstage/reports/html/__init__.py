"""The report as a page: a file of its own, a part of the service's page, or a notebook's output."""
