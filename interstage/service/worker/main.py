"""A worker process. It reads tasks from standard input, and ends as soon as that is closed."""

import os
import pickle
import signal
import sys
import threading
from queue import SimpleQueue

from interstage.service.processes.wire import HEADER, Signal, Task, framed


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends its workers.
    pipe, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)  # so that nothing a library prints gets into the pipe
    tasks: SimpleQueue[tuple[Task, threading.Event]] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()

    def send(message: object) -> None:
        with lock:
            pipe.write(framed(message))
            pipe.flush()

    from interstage.service.worker.operations import perform
    from interstage.service.worker.warm_up import warm

    warm()
    send(Signal.READY)
    while True:
        task, stop = tasks.get()
        send(Signal.TAKEN)
        send(perform(task, send, stop))


def _listen(tasks: SimpleQueue[tuple[Task, threading.Event]]) -> None:
    """Kernels release the GIL, so this thread hears of the server's end even in the middle of one."""
    stop, pipe = threading.Event(), os.fdopen(sys.stdin.fileno(), "rb")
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
