"""Twenty clients at once against a server on loopback: python -m benchmarks.service_load"""

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

import httpx
import numpy as np
import psutil

import interstage

CLIENTS = 20
_ROUNDS = 6
_SECONDS = 10.0  # of a round
_PERCENTILES = (50, 95, 100)


class Server(NamedTuple):
    url: str
    process: psutil.Process

    def megabytes(self) -> float:
        """The resident memory of the server and its workers."""
        return sum(p.memory_info().rss for p in (self.process, *self.process.children())) / 1e6


@contextmanager
def serving(*flags: str, token: str = "") -> Iterator[Server]:
    """Run `interstage serve` on a free port of 127.0.0.1."""
    command = [sys.executable, "-m", "interstage", "serve", "--port", "0", *flags]
    environment = os.environ | {"INTERSTAGE_TOKEN": token}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as process:
        log = process.stderr
        assert log
        try:
            url = _announced_url(log)
            threading.Thread(target=_pass_on, args=(log,), daemon=True).start()
            yield Server(url, psutil.Process(process.pid))
        finally:
            process.terminate()


def _announced_url(log: Iterable[str]) -> str:
    """Read the server's log as far as its address."""
    for line in log:
        found = re.search(r"http://\S+", line)
        if found:
            return found[0]
        sys.stderr.write(line)
    raise RuntimeError("The server did not start.")


def _pass_on(log: Iterable[str]) -> None:
    for line in log:
        sys.stderr.write(line)


def questions(**keywords: Any) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    """For each client a simulation with its own seed, and the library's answer to it."""
    scenario = interstage.example("bottling").to_dict()
    bodies = [{"scenario": scenario, "seed": seed, **keywords} for seed in range(CLIENTS)]
    return [(body, interstage.evaluate(**body).model_dump(mode="json")) for body in bodies]


def _outcome(reply: httpx.Response, expected: dict[str, Any]) -> str:
    if reply.status_code == httpx.codes.SERVICE_UNAVAILABLE:
        return "busy"
    if reply.json() == expected:
        return "right"
    return "wrong"


def _round(client: httpx.Client, asked: list[tuple[dict[str, Any], dict[str, Any]]]) -> str:
    """Let every client ask again and again while the health check is timed, and sum up the replies."""
    end = time.perf_counter() + _SECONDS
    times: dict[str, list[float]] = {"right": [], "busy": [], "wrong": [], "health": []}

    def ask(body: dict[str, Any], expected: dict[str, Any]) -> None:
        while time.perf_counter() < end:
            reply = client.post("/v1/evaluate", json=body)
            times[_outcome(reply, expected)].append(reply.elapsed.total_seconds())
            time.sleep(float(reply.headers.get("Retry-After", 0)))

    with ThreadPoolExecutor(CLIENTS) as threads:
        running = [threads.submit(ask, *each) for each in asked]
        while not all(future.done() for future in running):
            times["health"].append(client.get("/healthz").raise_for_status().elapsed.total_seconds())
            time.sleep(0.05)
        for future in running:
            future.result()
    counts = ", ".join(f"{len(times[outcome])} {outcome}" for outcome in ("right", "busy", "wrong"))
    answer = np.percentile(times["right"], _PERCENTILES)
    health = np.percentile(times["health"], _PERCENTILES)
    return f"{counts}; answer {answer.round(2)} s; /healthz {(1000 * health).round()} ms"


def main() -> None:
    asked = questions()
    began = time.perf_counter()
    with (
        serving("--workers", "2") as server,
        httpx.Client(base_url=server.url, timeout=60, trust_env=False) as client,
    ):
        print(f"Ready after {time.perf_counter() - began:.1f} s. Times are [median, 95th percentile, most].")
        for number in range(1, _ROUNDS + 1):
            print(f"Round {number}: {_round(client, asked)}; {server.megabytes():.0f} MB", flush=True)


if __name__ == "__main__":
    main()
