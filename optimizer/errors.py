"""The error for a goal out of reach."""


class InfeasibleError(ValueError):
    """No allowed buffers reach the goal. The message says what can be reached; `best` is that figure."""

    def __init__(self, message: str, field: str = "", best: float | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.best = best
