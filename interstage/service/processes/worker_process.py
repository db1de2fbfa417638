"""A worker process, as the server sees it."""

import asyncio
import os
import pickle
import sys
from contextlib import suppress
from typing import Any, Self

import psutil

from interstage.service.processes.messages import HEADER, framed
from scenarios.limits import MEGABYTE

_MEMORY_CHECK_SECONDS = 0.05  # between two checks. A worker can fill about 100 MB in this time.


class WorkerLost(Exception):
    """The process has ended."""


class WorkerOutOfMemory(WorkerLost):
    """The process was killed because it took too much memory."""


class WorkerProcess:
    """Starts one worker, exchanges messages with it, and kills it if it takes too much memory."""

    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self._inbox: asyncio.Queue[Any] = asyncio.Queue()  # None follows the last message
        self._out_of_memory = False
        self.killed = False
        self.ended = asyncio.create_task(self._read_until_exit())

    @classmethod
    async def start(cls) -> Self:
        """Start a worker that imports from the server's own path, and never from the current folder."""
        command = [sys.executable, "-P", "-m", "interstage.service.worker.main"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        process = await asyncio.create_subprocess_exec(
            *command, stdin=asyncio.subprocess.PIPE, stdout=asyncio.subprocess.PIPE, env=environment
        )
        return cls(process)

    async def wait_until_warm(self, megabytes: int) -> None:
        """Return when the worker is ready. From then on it is killed if it grows by more than `megabytes`.

        Its memory is measured from outside, since only Linux enforces a limit that a process sets on itself.
        """
        ready = await self.receive()
        try:
            self._interpreter = psutil.Process(ready.pid)
            self._warm_bytes = self._interpreter.memory_info().rss
        except psutil.Error:
            raise WorkerLost from None
        self._allowed_bytes = megabytes * MEGABYTE
        self._memory_watch = asyncio.create_task(self._watch_memory())

    @property
    def growth(self) -> float:
        """The memory that the worker has taken since it was warm, as a share of what it may take."""
        try:
            resident_bytes = self._interpreter.memory_info().rss
        except psutil.Error:
            return 0.0
        return (resident_bytes - self._warm_bytes) / self._allowed_bytes

    def send(self, message: object) -> None:
        """Send a message, unless the worker has ended."""
        assert self._process.stdin
        if not self._process.stdin.is_closing():
            self._process.stdin.write(framed(message))

    async def receive(self) -> Any:
        """Return the next message, or raise `WorkerLost`. Cancelling the wait loses no message."""
        may_have_message = not self.ended.done() or not self._inbox.empty()
        if may_have_message:
            message = await self._inbox.get()
            if message is not None:
                return message
        if self._out_of_memory:
            raise WorkerOutOfMemory
        raise WorkerLost

    def kill(self) -> None:
        self.killed = True
        with suppress(ProcessLookupError):
            self._process.kill()

    async def _watch_memory(self) -> None:
        while not self.ended.done():
            if self.growth > 1:
                self._out_of_memory = True
                self.kill()
            await asyncio.wait([self.ended], timeout=_MEMORY_CHECK_SECONDS)

    async def _read_until_exit(self) -> None:
        pipe = self._process.stdout
        assert pipe
        with suppress(asyncio.IncompleteReadError):
            while True:
                (length,) = HEADER.unpack(await pipe.readexactly(HEADER.size))
                payload = await pipe.readexactly(length)
                self._inbox.put_nowait(pickle.loads(payload))
        await self._process.wait()
        self._inbox.put_nowait(None)
