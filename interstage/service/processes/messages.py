"""The messages that pass through the pipes between the server and a worker.

The server sends a `Task`, and may then send `Signal.STOP`. The worker answers with `Signal.TAKEN`, then any number of
`TimeLimit`, `ProgressUpdate` and `Fallback` messages, and last a `Reply`.
"""

import pickle
import struct
from enum import Enum, auto
from typing import NamedTuple

from interstage.service.api.replies import Reply

HEADER = struct.Struct("!Q")  # the length in bytes of the pickled message that follows


class Task(NamedTuple):
    """One HTTP request, with its body still unparsed."""

    path: str  # a key of `ROUTES`
    format: str  # that of the report, or empty on other routes
    content_type: str
    body: bytes
    seconds: float  # the server's time limit


class Signal(Enum):
    """The messages that carry no data."""

    TAKEN = auto()  # from a worker: it has the task
    STOP = auto()  # to a worker: wind up, and reply with the best so far


class Ready(NamedTuple):
    """A worker has warmed up. It gives its id, since on Windows the process that the server started is a launcher."""

    pid: int


class TimeLimit(NamedTuple):
    """The request's own time limit, which the server learns from the worker that parsed the body."""

    seconds: float


class Fallback(NamedTuple):
    """The reply to give if the worker runs out of time or memory from here on."""

    reply: Reply


class ProgressUpdate(NamedTuple):
    """How far the work is. Its fields are those of a line in the API's progress stream."""

    progress: float  # from 0 to 1
    doing: str


def framed(message: object) -> bytes:
    """The message as it is written to a pipe: its length, and then its pickle."""
    payload = pickle.dumps(message)
    return HEADER.pack(len(payload)) + payload
