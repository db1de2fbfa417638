"""Changes to a scenario, each made into a checked scenario of its own."""
