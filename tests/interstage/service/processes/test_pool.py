"""The pool's decisions, on stand-ins for workers."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from interstage.service.api.replies import Refusal, Reply
from interstage.service.limits import Limits
from interstage.service.processes import pool
from interstage.service.processes.messages import Fallback, Signal, Task
from interstage.service.processes.worker_process import WorkerLost, WorkerOutOfMemory


class ScriptedWorker:
    """A worker that sends each of its messages, and then nothing."""

    def __init__(self, *messages, growth=0.0, when_stopped=None):
        self.messages = asyncio.Queue()
        self.killed = False
        self.growth = growth
        self.when_stopped = when_stopped
        for message in messages:
            self.messages.put_nowait(message)

    async def wait_until_warm(self, megabytes):
        """It is ready at once."""

    def send(self, message):
        if message is Signal.STOP and self.when_stopped:
            self.messages.put_nowait(self.when_stopped)

    async def receive(self):
        message = await self.messages.get()
        if message in (WorkerLost, WorkerOutOfMemory):
            raise message
        return message

    def kill(self):
        self.killed = True
        if not self.ended.done():
            self.ended.set_result(None)


def answered(monkeypatch, *workers, stopped=False):
    """The reply of a pool of one, which starts these workers in turn."""
    waiting = list(workers)
    seconds = 1000 if stopped else 0.1

    async def start():
        if not waiting:
            await asyncio.Future()  # never done
        worker = waiting.pop(0)
        worker.ended = asyncio.Future()
        return worker

    async def run():
        made = pool.Pool(Limits(workers=1, queue=0, seconds=seconds, megabytes=100))
        await made.start()
        stop = asyncio.Event()
        if stopped:
            asyncio.get_running_loop().call_later(0.01, stop.set)
        return await made.run(Task("", "", "", b"", seconds), lambda step: asyncio.sleep(0), stop)

    monkeypatch.setattr(pool.WorkerProcess, "start", start)
    monkeypatch.setattr(pool, "GRACE_SECONDS", 0.1)
    with ThreadPoolExecutor(1) as thread:  # A browser test may have an event loop in this one.
        return thread.submit(asyncio.run, run()).result()


def test_a_report_whose_curves_outgrow_the_memory_comes_without_them(monkeypatch):
    assert (
        answered(monkeypatch, ScriptedWorker(Fallback(Reply(b"plain")), WorkerOutOfMemory)).content
        == b"plain"
    )


def test_a_report_whose_curves_overrun_comes_without_them(monkeypatch):
    worker = ScriptedWorker(Signal.TAKEN, Fallback(Reply(b"plain")))
    assert answered(monkeypatch, worker).content == b"plain"
    assert worker.killed


def test_a_worker_that_died_idle_costs_no_request(monkeypatch):
    assert (
        answered(
            monkeypatch, ScriptedWorker(WorkerLost, WorkerLost), ScriptedWorker(Signal.TAKEN, Reply(b"done"))
        ).content
        == b"done"
    )


def test_the_wait_for_a_worker_has_an_end(monkeypatch):
    with pytest.raises(Refusal) as raised:
        answered(monkeypatch, ScriptedWorker(WorkerLost, WorkerLost))
    assert raised.value.reply.status == 503


@pytest.mark.parametrize(("growth", "replaced"), [(0.1, False), (0.9, True)])
def test_a_worker_that_a_request_left_swollen_is_replaced(monkeypatch, growth, replaced):
    worker = ScriptedWorker(Reply(b"done"), growth=growth)
    assert (answered(monkeypatch, worker).content, worker.killed) == (b"done", replaced)


def test_a_request_that_is_stopped_gives_its_best_so_far(monkeypatch):
    worker = ScriptedWorker(Signal.TAKEN, when_stopped=Reply(b"best"))
    assert (answered(monkeypatch, worker, stopped=True).content, worker.killed) == (b"best", False)


@pytest.mark.parametrize("messages", [[WorkerLost, WorkerLost], [Signal.TAKEN]], ids=["queued", "deaf"])
def test_a_request_that_is_stopped_before_any_answer_says_so(monkeypatch, messages):
    with pytest.raises(Refusal) as raised:
        answered(monkeypatch, ScriptedWorker(*messages), stopped=True)
    assert raised.value.reply.status == 409
