"""The compiled engines, with the tables that they work on and the random times that they draw."""
