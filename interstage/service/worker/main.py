"""A worker process. It reads tasks from standard input, and ends as soon as that is closed."""

import os
import pickle
import signal
import threading
from queue import SimpleQueue
from typing import BinaryIO

from interstage.service.processes.messages import HEADER, Ready, Signal, Task, framed

_STDIN = 0
_STDOUT = 1
_STDERR = 2


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends its workers.
    inbox, outbox = _private_pipes()
    outbox_lock = threading.Lock()
    tasks: SimpleQueue[tuple[Task, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, tasks), daemon=True).start()

    def send(message: object) -> None:
        with outbox_lock:
            outbox.write(framed(message))
            outbox.flush()

    # These load numpy, which must wait until the pipes have been moved.
    from interstage.service.worker.operations import perform
    from interstage.service.worker.warm_up import warm

    warm()
    send(Ready(os.getpid()))
    while True:
        task, stop = tasks.get()
        send(Signal.TAKEN)
        send(perform(task, send, stop))


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the server's pipes off standard input and output, and return them.

    What a library prints must not get into one. And on Windows a library that loads, such as numpy's BLAS, asks
    about standard input, which hangs for as long as another thread is reading from that.
    """
    inbox = os.fdopen(os.dup(_STDIN), "rb")
    outbox = os.fdopen(os.dup(_STDOUT), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), _STDIN)
    os.dup2(_STDERR, _STDOUT)
    return inbox, outbox


def _listen(pipe: BinaryIO, tasks: SimpleQueue[tuple[Task, threading.Event]]) -> None:
    """Queue each task with an event that stops it, and end the process when the server closes the pipe.

    Kernels release the GIL, so this thread runs even in the middle of one.
    """
    stop = threading.Event()
    try:
        while header := pipe.read(HEADER.size):
            (length,) = HEADER.unpack(header)
            message = pickle.loads(pipe.read(length))
            if message is Signal.STOP:
                stop.set()
            else:
                stop = threading.Event()
                tasks.put((message, stop))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
