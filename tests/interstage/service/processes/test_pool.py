"""The pool's decisions, on stand-ins for workers."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from interstage.service.api.replies import Refusal, Reply
from interstage.service.limits import Limits
from interstage.service.processes import pool
from interstage.service.processes.child import Lost
from interstage.service.processes.wire import Fallback, Signal, Task


class Scripted:
    """Says it is ready, then each of its messages, and then nothing."""

    def __init__(self, *messages):
        self.messages, self.killed = [Signal.READY, *messages], False

    def send(self, message):
        """It does not listen."""

    async def receive(self):
        message = self.messages.pop(0) if self.messages else await asyncio.Future()
        if message is Lost:
            raise Lost
        return message

    def kill(self):
        self.killed = True
        if not self.ended.done():
            self.ended.set_result(None)


def answered(monkeypatch, *workers):
    waiting = list(workers)

    async def start():
        worker = waiting.pop(0) if waiting else await asyncio.Future()
        worker.ended = asyncio.Future()
        return worker

    async def run():
        made = pool.Pool(Limits(workers=1, queue=0, seconds=0.1))
        await made.start()
        return await made.run(Task("", "", "", b"", 0.1), lambda step: asyncio.sleep(0))

    monkeypatch.setattr(pool.Child, "start", start)
    monkeypatch.setattr(pool, "GRACE_SECONDS", 0.1)
    with ThreadPoolExecutor(1) as thread:  # A browser test may have an event loop in this one.
        return thread.submit(asyncio.run, run()).result()


def test_a_report_whose_curves_overrun_comes_without_them(monkeypatch):
    worker = Scripted(Signal.TAKEN, Fallback(Reply(b"plain")))
    assert answered(monkeypatch, worker).content == b"plain"
    assert worker.killed


def test_a_worker_that_died_idle_costs_no_request(monkeypatch):
    assert (
        answered(monkeypatch, Scripted(Lost, Lost), Scripted(Signal.TAKEN, Reply(b"done"))).content == b"done"
    )


def test_the_wait_for_a_worker_has_an_end(monkeypatch):
    with pytest.raises(Refusal) as raised:
        answered(monkeypatch, Scripted(Lost, Lost))
    assert raised.value.reply.status == 503
