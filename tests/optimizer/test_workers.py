"""Where the work runs, and stopping it."""

import os
import threading
from functools import partial

import pytest
from distributed import LocalCluster

import interstage
from optimizer import workers
from tests.cases import plan

A, B = {"rate": 1.1, "mttf": 30, "mttr": 4}, {"rate": 1, "mttf": 45, "mttr": 5}
LINE = plan(A, B, A, B)
PLANT = {
    "lines": [
        plan(*stations, name=name)["lines"][0] for name, stations in {"X": (A, B, A), "Y": (B, A, B)}.items()
    ],
    "buffer_defaults": {"cost": 10},
}
WHAT_IFS = [{"name": "Quicker", "scale": {"*.mttr": 0.8}}, {"name": "Anew", "resize": "total"}]
COARSE = {"precision": 0.01, "effort": 0.1}
QUESTIONS = [
    partial(interstage.size, plan(A, B, A), total=30, seed=3, **COARSE),
    partial(interstage.size, LINE, total=150, method="decomposition", search="grid"),
    partial(interstage.compare, plan(A | {"buffer": 9}, B, A), what_if=WHAT_IFS, **COARSE),
    partial(interstage.size, PLANT, budget=400, sensitivity=False, **COARSE),
]


@pytest.fixture(scope="module")
def cluster():
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(
        n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", scheduler_kwargs=quiet
    ) as cluster:
        yield cluster


def test_the_answer_is_the_same_with_one_job_two_jobs_and_dask_even_if_a_worker_is_lost(
    cluster, monkeypatch, tmp_path
):
    spread, rounds = workers._on_cluster, []

    def fatal_once(call):
        answer = call()
        try:
            (tmp_path / "lost").touch(exist_ok=False)
        except FileExistsError:
            return answer
        os._exit(1)

    def on_cluster(client, calls):
        """In the plant's second round, the first task to finish takes its process with it."""
        rounds.append(ask)
        fatal = rounds.count(QUESTIONS[-1]) == 2
        return spread(client, [partial(fatal_once, call) for call in calls] if fatal else calls)

    monkeypatch.setattr(workers, "_on_cluster", on_cluster)
    for ask in QUESTIONS:
        alone = ask(jobs=1).model_dump()
        assert ask(jobs=2).model_dump() == alone
        assert ask(scheduler=cluster.scheduler_address).model_dump() == alone
    assert set(rounds) == set(QUESTIONS) and (tmp_path / "lost").exists()


def test_no_wait_for_a_thread_is_endless(monkeypatch):
    """Windows does not break one off for Ctrl-C."""
    waits, wait, released = [], threading.Condition.wait, threading.Event()

    def watched(condition, timeout=None):
        if threading.current_thread() is threading.main_thread():
            waits.append(timeout)
            released.set()
        return wait(condition, timeout)

    with workers.workers(jobs=2) as pool:
        pool.map(abs, [(1,), (2,)])  # which starts the threads
        monkeypatch.setattr(threading.Condition, "wait", watched)
        assert pool.map(released.wait, [(), ()]) == [True, True]
    assert waits and None not in waits


def test_another_seed_gives_another_run():
    first, second = (interstage.evaluate(LINE, seed=seed).lines[0].throughput for seed in (0, 1))
    assert first != second and first == pytest.approx(second, rel=0.003)


@pytest.mark.parametrize("search", ["auto", "marginal", "optuna"])
@pytest.mark.parametrize("scenario", [LINE, interstage.example("plant")], ids=["line", "plant"])
def test_the_time_limit_returns_a_whole_answer_marked_as_stopped(scenario, search):
    result = interstage.size(scenario, total=600, search=search, time_limit=1e-6)
    assert (result.stopped, result.optimality) == ("time limit", "heuristic")
    assert sum(buffer.size for line in result.lines for buffer in line.buffers) == 600
    assert "stopped by the time limit" in result.warnings[-1]


def test_a_request_to_stop_is_heard_in_the_middle_of_the_work():
    stop, shares = threading.Event(), []

    def progress(share, doing):
        shares.append(share)
        if doing == "Running trials":
            stop.set()

    result = interstage.size(LINE, total=600, search="optuna", trials=1_000_000, progress=progress, stop=stop)
    assert result.stopped == "interrupted" and shares == sorted(shares)
