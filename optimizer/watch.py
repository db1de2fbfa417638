"""The time limit of a call, the user's request to stop it, and its reports of progress."""

import time
from collections.abc import Callable
from threading import Event, Lock
from typing import Any, Literal
from uuid import uuid4
from weakref import WeakValueDictionary

Stopped = Literal["time limit", "interrupted"]
Progress = Callable[[float, str], None]  # takes the share that is done, and a few words on the current work

# The longest wait for a result. Neither a request to stop nor, on Windows, Ctrl-C is heard until a wait ends.
WAKING_SECONDS = 0.1


class StopSignal:
    """The user's request to stop one call, in a form that can be sent to other processes.

    All the copies that one process receives are the same object. So calling `receive_signal` there with the signal's
    name stops every task of that call, and no task of another.
    """

    def __init__(self, name: str, event: Event | None = None) -> None:
        self.name = name
        self.event = event or Event()

    def __reduce__(self) -> tuple[Any, ...]:
        return receive_signal, (self.name, self.event.is_set())


_RECEIVED: WeakValueDictionary[str, StopSignal] = WeakValueDictionary()  # for as long as a task holds them
_RECEIVING = Lock()


def receive_signal(name: str, is_set: bool) -> StopSignal:
    """Return this process's copy of the signal with that name, and set it if the sender's is set."""
    with _RECEIVING:
        signal = _RECEIVED.setdefault(name, StopSignal(name))
    if is_set:
        signal.event.set()
    return signal


class Watch:
    """Tells a computation when to stop, and passes its progress on to the user.

    A search looks at `stopped` between its steps, and if it is set, returns the best design that it has.
    """

    def __init__(
        self, time_limit: float | None = None, progress: Progress | None = None, stop: Event | None = None
    ) -> None:
        self._progress = progress
        self.signal = StopSignal(uuid4().hex, stop)
        self._deadline = None
        if time_limit is not None:
            self._deadline = time.time() + time_limit

    @property
    def stopped(self) -> Stopped | None:
        """Why the work should stop, or None if it may go on."""
        if self.signal.event.is_set():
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
        other = Watch(progress=progress)
        other.signal = self.signal
        other._deadline = self._deadline
        return other

    def __getstate__(self) -> dict[str, Any]:
        """A copy in another process has the deadline and the signal, and reports no progress."""
        return {**self.__dict__, "_progress": None}
