"""Results as files to hand on, and as HTML for the service and for notebooks."""
