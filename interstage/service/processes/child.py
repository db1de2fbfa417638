"""A worker process, as the server sees it."""

import asyncio
import os
import pickle
import sys
from contextlib import suppress
from typing import Any, Self

import psutil

from interstage.service.processes.wire import HEADER, framed
from scenarios.limits import MEGABYTE

_WEIGHING_SECONDS = 0.05  # between looks at its memory, in which it can fill about 100 MB


class Lost(Exception):
    """The process has ended."""


class Outgrown(Lost):
    """The process was ended because it took too much memory."""


class Child:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self._inbox: asyncio.Queue[Any] = asyncio.Queue()
        self.killed = self._outgrown = False
        self.ended = asyncio.create_task(self._read())

    @classmethod
    async def start(cls) -> Self:
        """With the server's own import path, and nothing from the folder that it was started in."""
        command = [sys.executable, "-P", "-m", "interstage.service.worker.main"]
        pipe, environment = asyncio.subprocess.PIPE, os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        return cls(await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe, env=environment))

    async def warm(self, megabytes: int) -> None:
        """Returns when it is ready. From then on it is killed if it grows by more than `megabytes`.

        It is weighed from outside, since only Linux enforces a limit that a process sets on itself.
        """
        ready = await self.receive()
        try:
            self._python = psutil.Process(ready.pid)
            self._warm_bytes, self._allowance = self._python.memory_info().rss, megabytes * MEGABYTE
        except psutil.Error:
            raise Lost from None
        self._weighing = asyncio.create_task(self._weigh())

    @property
    def growth(self) -> float:
        """As a share of what it is allowed."""
        with suppress(psutil.Error):
            return (self._python.memory_info().rss - self._warm_bytes) / self._allowance
        return 0.0

    def send(self, message: object) -> None:
        assert self._process.stdin
        if not self._process.stdin.is_closing():
            self._process.stdin.write(framed(message))

    async def receive(self) -> Any:
        """The next message. A wait that is cancelled loses none."""
        if (self.ended.done() and self._inbox.empty()) or (message := await self._inbox.get()) is None:
            raise Outgrown if self._outgrown else Lost
        return message

    def kill(self) -> None:
        self.killed = True
        with suppress(ProcessLookupError):
            self._process.kill()

    async def _weigh(self) -> None:
        while not self.ended.done():
            if self.growth > 1:
                self._outgrown = True
                self.kill()
            await asyncio.wait([self.ended], timeout=_WEIGHING_SECONDS)

    async def _read(self) -> None:
        assert self._process.stdout
        read = self._process.stdout.readexactly
        with suppress(asyncio.IncompleteReadError):
            while True:
                self._inbox.put_nowait(pickle.loads(await read(*HEADER.unpack(await read(HEADER.size)))))
        await self._process.wait()
        self._inbox.put_nowait(None)
