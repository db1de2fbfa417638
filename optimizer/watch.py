"""The time limit, the request to stop, and word of progress."""

import time
from collections.abc import Callable
from typing import Literal

Stopped = Literal["time limit", "interrupted"]
Progress = Callable[[float, str], None]


class Watch:
    """Searches look at `stopped` between steps, and then return the best that they have."""

    def __init__(self, time_limit: float | None = None, progress: Progress | None = None) -> None:
        self._deadline = None if time_limit is None else time.time() + time_limit
        self._progress = progress
        self._interrupts: list[bool] = []  # shared with the quiet copies

    @property
    def stopped(self) -> Stopped | None:
        if self._interrupts:
            return "interrupted"
        return "time limit" if self._deadline is not None and time.time() >= self._deadline else None

    def interrupt(self) -> None:
        self._interrupts.append(True)

    def report(self, share: float, doing: str) -> None:
        if self._progress:
            self._progress(min(share, 1.0), doing)

    def part(self, start: float, end: float) -> "Watch":
        """A watch for a piece of work that takes the whole from `start` to `end`."""
        part = self.quiet()
        part._progress = lambda share, doing: self.report(start + share * (end - start), doing)
        return part

    def quiet(self) -> "Watch":
        """The same limits without the progress, fit to be sent to a worker."""
        copy = Watch()
        copy._deadline, copy._interrupts = self._deadline, self._interrupts
        return copy
