"""A worker process. It reads tasks from standard input, and ends as soon as that is closed."""

import os
import pickle
import signal
import threading
from queue import SimpleQueue
from typing import BinaryIO

from interstage.service.processes.wire import HEADER, Ready, Signal, Task, framed


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends its workers.
    (inbox, pipe), lock = _private_pipes(), threading.Lock()
    tasks: SimpleQueue[tuple[Task, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, tasks), daemon=True).start()

    def send(message: object) -> None:
        with lock:
            pipe.write(framed(message))
            pipe.flush()

    from interstage.service.worker.operations import perform
    from interstage.service.worker.warm_up import warm

    warm()
    send(Ready(os.getpid()))
    while True:
        task, stop = tasks.get()
        send(Signal.TAKEN)
        send(perform(task, send, stop))


def _private_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Moves the server's pipes off standard input and output.

    What a library prints must not get into one. And on Windows a library that loads, such as numpy's BLAS, asks
    about standard input, which hangs for as long as another thread is reading from that.
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return pipes


def _listen(pipe: BinaryIO, tasks: SimpleQueue[tuple[Task, threading.Event]]) -> None:
    """Kernels release the GIL, so this thread hears of the server's end even in the middle of one."""
    stop = threading.Event()
    try:
        while header := pipe.read(HEADER.size):
            message = pickle.loads(pipe.read(*HEADER.unpack(header)))
            if message is Signal.STOP:
                stop.set()
            else:
                stop = threading.Event()
                tasks.put((message, stop))
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
