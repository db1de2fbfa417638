"""The time limit, the request to stop, and word of progress."""

import time
from collections.abc import Callable
from threading import Event
from typing import Any, Literal

Stopped = Literal["time limit", "interrupted"]
Progress = Callable[[float, str], None]


class Watch:
    """Searches look at `stopped` between steps, and then return the best that they have."""

    def __init__(
        self, time_limit: float | None = None, progress: Progress | None = None, stop: Event | None = None
    ) -> None:
        self._deadline = None if time_limit is None else time.time() + time_limit
        self._progress, self._stop = progress, stop

    @property
    def stopped(self) -> Stopped | None:
        if self._stop and self._stop.is_set():
            return "interrupted"
        return "time limit" if self._deadline is not None and time.time() >= self._deadline else None

    def report(self, share: float, doing: str) -> None:
        if self._progress:
            self._progress(min(share, 1.0), doing)

    def part(self, start: float, end: float) -> "Watch":
        """A watch for a piece of work that takes the whole from `start` to `end`."""
        return self._with(lambda share, doing: self.report(start + share * (end - start), doing))

    def quiet(self) -> "Watch":
        """The same limits without the progress."""
        return self._with(None)

    def _with(self, progress: Progress | None) -> "Watch":
        other = Watch(None, progress, self._stop)
        other._deadline = self._deadline
        return other

    def __getstate__(self) -> dict[str, Any]:
        """Only the deadline reaches another computer."""
        return {**self.__dict__, "_progress": None, "_stop": None}
