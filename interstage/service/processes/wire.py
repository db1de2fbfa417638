"""What passes through the pipes between the server and a worker."""

import pickle
import struct
from enum import Enum, auto
from typing import NamedTuple

from interstage.service.api.replies import Reply

HEADER = struct.Struct("!Q")  # the length of what follows


class Task(NamedTuple):
    path: str  # of a route
    format: str  # of a report
    content_type: str
    body: bytes
    seconds: float


class Signal(Enum):
    TAKEN = auto()  # from a worker: it has the task
    STOP = auto()  # to a worker: wind up, and reply with the best so far


class Ready(NamedTuple):
    """From a worker that is warm. On Windows the process that the server started is only its launcher."""

    pid: int


class TimeLimit(NamedTuple):
    """The request's own, which the server learns from the worker that read it."""

    seconds: float


class Fallback(NamedTuple):
    """What to answer if the worker overruns from here on."""

    reply: Reply


class Step(NamedTuple):
    progress: float
    doing: str


def framed(message: object) -> bytes:
    payload = pickle.dumps(message)
    return HEADER.pack(len(payload)) + payload
