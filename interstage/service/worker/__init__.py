"""What runs inside a worker process: it reads a request, calls the library and makes the reply."""
