"""Results become files to hand on here, and HTML for the service and for notebooks."""
