"""What the user describes: lines, their units, and the files they come in."""
