"""One line sized for one goal, with figures from a run that took no part in the choice."""
