"""A worker process, as the server sees it."""

import asyncio
import os
import pickle
import sys
from contextlib import suppress
from typing import Any, Self

from interstage.service.processes.wire import HEADER, framed


class Lost(Exception):
    """The process has ended."""


class Child:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        self._process = process
        self._inbox: asyncio.Queue[Any] = asyncio.Queue()
        self.ended = asyncio.create_task(self._read())

    @classmethod
    async def start(cls) -> Self:
        """With the server's own import path, and nothing from the folder that it was started in."""
        command = [sys.executable, "-P", "-m", "interstage.service.worker.main"]
        pipe, environment = asyncio.subprocess.PIPE, os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        return cls(await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe, env=environment))

    def send(self, message: object) -> None:
        assert self._process.stdin
        if not self._process.stdin.is_closing():
            self._process.stdin.write(framed(message))

    async def receive(self) -> Any:
        """The next message. A wait that is cancelled loses none."""
        if (self.ended.done() and self._inbox.empty()) or (message := await self._inbox.get()) is None:
            raise Lost
        return message

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            self._process.kill()

    async def _read(self) -> None:
        assert self._process.stdout
        read = self._process.stdout.readexactly
        with suppress(asyncio.IncompleteReadError):
            while True:
                self._inbox.put_nowait(pickle.loads(await read(*HEADER.unpack(await read(HEADER.size)))))
        await self._process.wait()
        self._inbox.put_nowait(None)
