"""A fixed number of workers behind a bounded queue. One that dies, overruns or swells is replaced."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from contextlib import contextmanager
from typing import Any

from interstage.service.api.replies import Refusal, Reply
from interstage.service.limits import GRACE_SECONDS, Limits
from interstage.service.processes.child import Child, Lost, Outgrown
from interstage.service.processes.wire import Fallback, Signal, Step, Task, TimeLimit

Report = Callable[[Step], Awaitable[None]]

_PAUSE = 2.0  # seconds between tries, if a worker cannot start
_MOST_KEPT = 0.5  # of its allowance of memory, which a worker may still hold after a request


class Pool:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.requests = 0
        self.warm: set[Child] = set()
        self._children: set[Child] = set()
        self._idle: asyncio.Queue[Child | None] = asyncio.Queue()  # None once the pool is closed
        self._chores: set[asyncio.Task[None]] = set()

    async def start(self) -> None:
        """Returns when one worker is warm. It compiles the kernels alone, and the others read its cache."""
        self._spawn(self._keep(await self._warmed()))
        for _ in range(self.limits.workers - 1):
            self._spawn(self._keep(None))

    async def close(self) -> None:
        for chore in self._chores:
            chore.cancel()
        self._idle.put_nowait(None)
        for child in self._children:
            child.kill()
        await asyncio.gather(*(child.ended for child in self._children))

    @contextmanager
    def seat(self) -> Iterator[None]:
        """A request holds one from before its body is read, so that memory is bounded too."""
        if self.requests >= self.limits.workers + self.limits.queue:
            raise Refusal("busy", "The service is busy. Try again in a moment.")
        self.requests += 1
        try:
            yield
        finally:
            self.requests -= 1

    async def run(self, task: Task, report: Report, stop: asyncio.Event | None = None) -> Reply:
        """Once `stop` is set, the worker winds up and replies with the best that it has so far.

        If this is cancelled, the worker is told to stop too, and killed unless it does.
        """
        stop = stop or asyncio.Event()
        while True:
            child, reply = await self._free(report, stop), None
            try:
                reply = await self._work(child, task, report, stop)
            finally:
                if reply is None:
                    self._spawn(self._recall(child))
            if reply is not None:
                self._release(child)
                return reply

    async def _free(self, report: Report, stop: asyncio.Event) -> Child:
        if self._idle.empty():
            await report(Step(0.0, "Waiting for its turn"))
        try:
            async with asyncio.timeout(self.limits.seconds + GRACE_SECONDS) as timeout:
                with _when(stop, lambda: _hasten(timeout, 0)):
                    child = await self._idle.get()
        except TimeoutError:
            if stop.is_set():
                raise Refusal("stopped", "It was stopped before its turn came.") from None
            raise Refusal("busy", "No worker came free in time. Try again in a moment.") from None
        if child is None:
            self._idle.put_nowait(None)
            raise Refusal("busy", "The service is stopping.")
        return child

    async def _work(self, child: Child, task: Task, report: Report, stop: asyncio.Event) -> Reply | None:
        """None if the worker was dead before it took the task."""
        taken, seconds, fallback = False, task.seconds, None

        def wind_up() -> None:
            child.send(Signal.STOP)
            _hasten(timeout, GRACE_SECONDS)

        child.send(task)
        try:
            async with asyncio.timeout(seconds + GRACE_SECONDS) as timeout:
                with _when(stop, wind_up):
                    while not isinstance(message := await child.receive(), Reply):
                        taken = True
                        if isinstance(message, Step):
                            await report(message)
                        elif isinstance(message, Fallback):
                            fallback = message.reply
                        elif isinstance(message, TimeLimit) and not stop.is_set():
                            seconds = message.seconds
                            timeout.reschedule(asyncio.get_running_loop().time() + seconds + GRACE_SECONDS)
                    return message
        except Outgrown:
            refusal = Refusal(
                "memory_limit",
                f"This needs more than the service's limit of {self.limits.megabytes:,} MB of memory. Ask less, "
                "start the service with a larger --memory, or use the command line.",
            )
        except Lost:
            if not taken:
                return None
            text = (
                "The worker ended before it had an answer: it was stopped, or ran out of memory. Try again."
            )
            raise Refusal("worker_lost", text) from None
        except TimeoutError:
            child.kill()
            text = (
                f"No answer was found within the time limit of {seconds:g} s. Ask less, or allow more time."
            )
            refusal = Refusal.about("time_limit", "time_limit", text)
            if stop.is_set():
                refusal = Refusal("stopped", "It was stopped before it had any answer.")
        if fallback:
            return fallback
        raise refusal

    async def _recall(self, child: Child) -> None:
        child.send(Signal.STOP)
        try:
            async with asyncio.timeout(GRACE_SECONDS):
                while not isinstance(await child.receive(), Reply):
                    continue
        except (Lost, TimeoutError):
            child.kill()
        else:
            self._release(child)

    def _release(self, child: Child) -> None:
        """A worker that was killed, or that one request has left swollen, is not given another."""
        if child.growth > _MOST_KEPT:
            child.kill()
        if not child.killed:
            self._idle.put_nowait(child)

    async def _keep(self, child: Child | None) -> None:
        """Keep one place in the pool filled."""
        while True:
            if child:
                await asyncio.shield(child.ended)
            try:
                child = await self._warmed()
            except (Lost, OSError):
                logging.getLogger("interstage").warning("A worker could not start. Trying again.")
                child = None
                await asyncio.sleep(_PAUSE)

    async def _warmed(self) -> Child:
        child = await Child.start()
        self._children.add(child)
        child.ended.add_done_callback(lambda _: self._forget(child))
        await child.warm(self.limits.megabytes)
        self.warm.add(child)
        self._idle.put_nowait(child)
        return child

    def _forget(self, child: Child) -> None:
        self._children.discard(child)
        self.warm.discard(child)

    def _spawn(self, chore: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(chore)
        self._chores.add(task)
        task.add_done_callback(self._chores.discard)


@contextmanager
def _when(event: asyncio.Event, act: Callable[[], None]) -> Iterator[None]:
    """Calls `act` if `event` is set before the block ends."""

    async def waiting() -> None:
        await event.wait()
        act()

    task = asyncio.create_task(waiting())
    try:
        yield
    finally:
        task.cancel()


def _hasten(timeout: asyncio.Timeout, seconds: float) -> None:
    if not timeout.expired():
        timeout.reschedule(min(timeout.when() or math.inf, asyncio.get_running_loop().time() + seconds))
