"""The time limit of a call, the user's request to stop it, and its reports of progress."""

import time
from collections.abc import Callable
from threading import Event
from typing import Any, Literal

Stopped = Literal["time limit", "interrupted"]
Progress = Callable[[float, str], None]  # takes the share that is done, and a few words on the current work


class Watch:
    """Tells a computation when to stop, and passes its progress on to the user.

    A search looks at `stopped` between its steps, and if it is set, returns the best design that it has.
    """

    def __init__(
        self, time_limit: float | None = None, progress: Progress | None = None, stop: Event | None = None
    ) -> None:
        self._progress = progress
        self._stop = stop
        self._deadline = None
        if time_limit is not None:
            self._deadline = time.time() + time_limit

    @property
    def stopped(self) -> Stopped | None:
        """Why the work should stop, or None if it may go on."""
        if self._stop and self._stop.is_set():
            return "interrupted"
        if self._deadline is not None and time.time() >= self._deadline:
            return "time limit"
        return None

    def report(self, share: float, doing: str) -> None:
        """Tell the user what share of the work is done, and what is being done."""
        if self._progress:
            self._progress(min(share, 1.0), doing)

    def part(self, start: float, end: float) -> "Watch":
        """Return a watch for one piece of the work, whose progress moves this one's from `start` to `end`."""

        def report_part(share: float, doing: str) -> None:
            self.report(start + share * (end - start), doing)

        return self._reporting_to(report_part)

    def quiet(self) -> "Watch":
        """Return a watch that stops when this one does, and reports no progress."""
        return self._reporting_to(None)

    def _reporting_to(self, progress: Progress | None) -> "Watch":
        other = Watch(None, progress, self._stop)
        other._deadline = self._deadline
        return other

    def __getstate__(self) -> dict[str, Any]:
        """Only the deadline reaches another computer."""
        return {**self.__dict__, "_progress": None, "_stop": None}
