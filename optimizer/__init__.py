"""Goals, economics and the searches for buffer sizes."""
