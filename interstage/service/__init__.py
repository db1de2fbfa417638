"""The HTTP service and its page. The server only passes bytes on; worker processes read them and compute."""
