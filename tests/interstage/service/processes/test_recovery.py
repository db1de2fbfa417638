import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx
import psutil
import pytest

from benchmarks.service_load import CLIENTS, questions, serving
from tests.interstage.service.samples import ENDLESS, QUEUE, QUICK, WORKERS, refusal, under_way


def until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.03)
    pytest.fail("It never happened.")


def rested(client):
    return client.get("/healthz").json().items() >= {"workers": WORKERS, "requests": 0}.items()


def ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_twenty_clients_get_their_own_answers_or_503(client):
    asked = questions(effort=0.01, bottleneck=False)
    with ThreadPoolExecutor(CLIENTS) as threads:
        replies = list(threads.map(lambda each: client.post("/v1/evaluate", json=each[0]), asked))
    for reply, (_, expected) in zip(replies, asked, strict=True):
        assert reply.status_code == 503 or reply.json() == expected
    assert sum(reply.status_code == 200 for reply in replies) >= WORKERS + QUEUE


def test_a_full_queue_is_refused_until_its_clients_hang_up(client):
    with ExitStack() as stack:
        for _ in range(WORKERS + QUEUE):
            stack.enter_context(under_way(client))
        reply = client.post("/v1/evaluate", json=QUICK)
        assert refusal(reply) == (503, "busy", None) and reply.headers["Retry-After"]
        assert client.get("/healthz").json()["requests"] == WORKERS + QUEUE
    until(lambda: rested(client))
    assert client.post("/v1/evaluate", json=QUICK).status_code == 200


def test_the_time_limit_returns_the_best_so_far(client):
    assert client.post("/v1/size", json=ENDLESS | {"time_limit": 0.2}).json()["stopped"] == "time limit"


@pytest.mark.slow
def test_workers_that_overrun_or_ignore_a_hang_up_are_killed_and_replaced(client, server):
    until(lambda: rested(client))
    workers = server.process.children()
    with under_way(client, time_limit=1) as events:
        with under_way(client):
            for worker in workers:
                worker.suspend()  # like a kernel that does not return
        *_, last = events
    assert (last["status"], last["body"]["field"]) == (504, "time_limit")
    until(lambda: all(map(ended, workers)) and rested(client))
    assert client.post("/v1/evaluate", json=QUICK).status_code == 200


@pytest.mark.slow
def test_a_killed_or_swollen_worker_is_replaced_and_a_busy_one_ends_with_the_server():
    with (
        serving("--workers", "1", "--memory", "150") as server,
        httpx.Client(base_url=server.url, timeout=90, trust_env=False) as client,
    ):
        with under_way(client) as events:
            server.process.children()[0].kill()
            *_, last = events
        assert (last["status"], last["body"]["error"]) == (503, "worker_lost")
        swelling = b'{"scenario": [' + b"[[[]]]," * 1_400_000 + b"0]}"  # 350 MB as Python's lists
        reply = client.post("/v1/evaluate", content=swelling, headers={"Content-Type": "application/json"})
        assert refusal(reply) == (413, "memory_limit", None) and "150 MB" in reply.json()["message"]
        assert client.post("/v1/evaluate", json=QUICK).status_code == 200
        (worker,) = server.process.children()
        with under_way(client):
            server.process.kill()
            until(lambda: ended(worker))
