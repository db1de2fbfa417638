"""How good the searches' answers are, and how long they take."""
