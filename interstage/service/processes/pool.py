"""A fixed number of workers behind a bounded queue. One that dies, or passes a limit, is replaced."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from interstage.service.api.replies import Refusal, Reply
from interstage.service.limits import GRACE_SECONDS, Limits
from interstage.service.processes.messages import Fallback, ProgressUpdate, Signal, Task, TimeLimit
from interstage.service.processes.worker_process import WorkerLost, WorkerOutOfMemory, WorkerProcess

OnProgress = Callable[[ProgressUpdate], Awaitable[None]]

_RESTART_SECONDS = 2.0  # between tries, if a worker cannot start
_MOST_GROWTH_KEPT = 0.5  # the share of its memory limit that a worker may still hold after a request


class Pool:
    """Hands each task to an idle worker, and keeps the number of workers at `limits.workers`."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.requests = 0  # being worked on, or waiting
        self.warm: set[WorkerProcess] = set()
        self._alive: set[WorkerProcess] = set()
        self._idle: asyncio.Queue[WorkerProcess | None] = asyncio.Queue()  # None once the pool is closed
        self._background: set[asyncio.Task[None]] = set()

    async def start(self) -> None:
        """Return when one worker is warm. It compiles the kernels alone, and the others read its cache."""
        first = await self._start_worker()
        self._in_background(self._keep_one_running(first))
        for _ in range(self.limits.workers - 1):
            self._in_background(self._keep_one_running(None))

    async def close(self) -> None:
        """Kill the workers, and refuse the requests that wait for one."""
        for task in self._background:
            task.cancel()
        self._idle.put_nowait(None)
        for worker in self._alive:
            worker.kill()
        await asyncio.gather(*(worker.ended for worker in self._alive))

    @contextmanager
    def admit(self) -> Iterator[None]:
        """Count a request for the length of the block, or refuse it if the queue is full.

        A request is admitted before its body is read, which bounds the server's memory too.
        """
        if self.requests >= self.limits.workers + self.limits.queue:
            raise Refusal("busy", "The service is busy. Try again in a moment.")
        self.requests += 1
        try:
            yield
        finally:
            self.requests -= 1

    async def run(self, task: Task, on_progress: OnProgress, stop: asyncio.Event) -> Reply:
        """Have a worker answer the task. Once `stop` is set, it replies with the best that it has so far.

        If this call is cancelled, the worker is told to stop too, and is killed unless it does.
        """
        while True:
            worker = await self._next_idle(on_progress, stop)
            reply = None
            try:
                reply = await self._run_on(worker, task, on_progress, stop)
            finally:
                if reply is None:
                    self._in_background(self._stop_or_kill(worker))
            if reply is not None:
                self._release(worker)
                return reply

    async def _next_idle(self, on_progress: OnProgress, stop: asyncio.Event) -> WorkerProcess:
        if self._idle.empty():
            await on_progress(ProgressUpdate(0.0, "Waiting for its turn"))
        try:
            async with asyncio.timeout(self.limits.seconds + GRACE_SECONDS) as timeout:
                with _on_event(stop, lambda: _expire_within(timeout, 0)):
                    worker = await self._idle.get()
        except TimeoutError:
            if stop.is_set():
                raise Refusal("stopped", "It was stopped before its turn came.") from None
            raise Refusal("busy", "No worker came free in time. Try again in a moment.") from None
        if worker is None:
            self._idle.put_nowait(None)  # for the next request that waits
            raise Refusal("busy", "The service is stopping.")
        return worker

    async def _run_on(
        self, worker: WorkerProcess, task: Task, on_progress: OnProgress, stop: asyncio.Event
    ) -> Reply | None:
        """Return the worker's reply, or None if it was dead before it took the task."""
        state = _TaskState(task.seconds)
        worker.send(task)
        try:
            return await _await_reply(worker, state, on_progress, stop)
        except WorkerOutOfMemory:
            refusal = Refusal(
                "memory_limit",
                f"This needs more than the service's limit of {self.limits.megabytes:,} MB of memory. Ask less, "
                "start the service with a larger --memory, or use the command line.",
            )
        except WorkerLost:
            if not state.taken:
                return None
            raise Refusal(
                "worker_lost",
                "The worker ended before it had an answer: it was stopped, or ran out of memory. Try again.",
            ) from None
        except TimeoutError:
            worker.kill()
            refusal = _timeout_refusal(state.seconds, stop)
        if state.fallback:
            return state.fallback
        raise refusal

    async def _stop_or_kill(self, worker: WorkerProcess) -> None:
        """Get back a worker whose reply nobody waits for."""
        worker.send(Signal.STOP)
        try:
            async with asyncio.timeout(GRACE_SECONDS):
                while not isinstance(await worker.receive(), Reply):
                    continue
        except (WorkerLost, TimeoutError):
            worker.kill()
        else:
            self._release(worker)

    def _release(self, worker: WorkerProcess) -> None:
        """Make a worker idle again, unless it was killed or still holds much memory from its last request."""
        if worker.growth > _MOST_GROWTH_KEPT:
            worker.kill()
        if not worker.killed:
            self._idle.put_nowait(worker)

    async def _keep_one_running(self, worker: WorkerProcess | None) -> None:
        """Keep one place in the pool filled: start a worker whenever the last one has ended."""
        while True:
            if worker:
                await asyncio.shield(worker.ended)
            try:
                worker = await self._start_worker()
            except (WorkerLost, OSError):
                logging.getLogger("interstage").warning("A worker could not start. Trying again.")
                worker = None
                await asyncio.sleep(_RESTART_SECONDS)

    async def _start_worker(self) -> WorkerProcess:
        """Start a worker, and return it once it is warm and idle."""
        worker = await WorkerProcess.start()
        self._alive.add(worker)
        worker.ended.add_done_callback(lambda _: self._forget(worker))
        await worker.wait_until_warm(self.limits.megabytes)
        self.warm.add(worker)
        self._idle.put_nowait(worker)
        return worker

    def _forget(self, worker: WorkerProcess) -> None:
        self._alive.discard(worker)
        self.warm.discard(worker)

    def _in_background(self, coroutine: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(coroutine)
        self._background.add(task)
        task.add_done_callback(self._background.discard)


@dataclass
class _TaskState:
    """What a worker has said about its task, which decides the reply if the worker fails."""

    seconds: float  # the time limit in force
    taken: bool = False
    fallback: Reply | None = None


async def _await_reply(
    worker: WorkerProcess, state: _TaskState, on_progress: OnProgress, stop: asyncio.Event
) -> Reply:
    """Record the worker's messages in `state` until it replies. Raise `TimeoutError` if it takes too long."""

    def wind_up() -> None:
        worker.send(Signal.STOP)
        _expire_within(timeout, GRACE_SECONDS)

    async with asyncio.timeout(state.seconds + GRACE_SECONDS) as timeout:
        with _on_event(stop, wind_up):
            while True:
                message = await worker.receive()
                if isinstance(message, Reply):
                    return message
                state.taken = True
                if isinstance(message, ProgressUpdate):
                    await on_progress(message)
                elif isinstance(message, Fallback):
                    state.fallback = message.reply
                elif isinstance(message, TimeLimit) and not stop.is_set():
                    state.seconds = message.seconds
                    timeout.reschedule(asyncio.get_running_loop().time() + state.seconds + GRACE_SECONDS)


def _timeout_refusal(seconds: float, stop: asyncio.Event) -> Refusal:
    if stop.is_set():
        return Refusal("stopped", "It was stopped before it had any answer.")
    text = f"No answer was found within the time limit of {seconds:g} s. Ask less, or allow more time."
    return Refusal.about("time_limit", "time_limit", text)


@contextmanager
def _on_event(event: asyncio.Event, action: Callable[[], None]) -> Iterator[None]:
    """Call `action` if `event` is set before the block ends."""

    async def wait_and_act() -> None:
        await event.wait()
        action()

    task = asyncio.create_task(wait_and_act())
    try:
        yield
    finally:
        task.cancel()


def _expire_within(timeout: asyncio.Timeout, seconds: float) -> None:
    """Bring a timeout forward to `seconds` from now, unless it is due earlier."""
    if timeout.expired():
        return
    deadline = asyncio.get_running_loop().time() + seconds
    timeout.reschedule(min(timeout.when() or math.inf, deadline))
