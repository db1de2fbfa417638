"""Where the work runs, and stopping it."""

import os
import pickle
import threading
import time
from functools import partial

import pytest
from distributed import LocalCluster

import interstage
from optimizer import workers
from optimizer.cluster import Cluster
from optimizer.searches.study_storage import opened_study, shared_with_cluster
from optimizer.watch import Watch, receive_signal
from tests.cases import plan

A = {"rate": 1.1, "mttf": 30, "mttr": 4}
B = {"rate": 1, "mttf": 45, "mttr": 5}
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
    spread = Cluster.run
    rounds = []

    def fatal_once(call):
        answer = call()
        try:
            (tmp_path / "lost").touch(exist_ok=False)
        except FileExistsError:
            return answer
        os._exit(1)

    def on_cluster(self, calls):
        """In the plant's second round, the first task to finish takes its process with it."""
        rounds.append(ask)
        if rounds.count(QUESTIONS[-1]) == 2:
            calls = [partial(fatal_once, call) for call in calls]
        return spread(self, calls)

    monkeypatch.setattr(Cluster, "run", on_cluster)
    for ask in QUESTIONS:
        alone = ask(jobs=1).model_dump()
        assert ask(jobs=2).model_dump() == alone
        assert ask(scheduler=cluster.scheduler_address).model_dump() == alone
    assert set(rounds) == set(QUESTIONS) and (tmp_path / "lost").exists()


PATIENCE = 60  # seconds, after which a task that was never stopped ends by its time limit, and its test fails


def until_stopped():
    """Return a task that runs until it is stopped. Workers cannot import this file, so it is a closure."""

    def task(mark, watch):
        mark.write_text("running")
        while not watch.stopped:
            time.sleep(0.01)
        mark.write_text(watch.stopped)
        return watch.stopped

    return task


def wait_until(condition):
    watch = Watch(PATIENCE * 2)
    while not condition() and not watch.stopped:
        time.sleep(0.01)


def test_a_request_to_stop_reaches_tasks_that_run_or_wait_on_a_cluster(cluster, tmp_path):
    stop = threading.Event()
    watch = Watch(PATIENCE, stop=stop)

    def stop_once_a_task_runs():
        wait_until(lambda: any(tmp_path.iterdir()))
        stop.set()

    threading.Thread(target=stop_once_a_task_runs, daemon=True).start()
    with workers.workers(scheduler=cluster.scheduler_address, watch=watch) as pool:
        tasks = [(tmp_path / name,) for name in "abcde"]
        assert pool.each(until_stopped(), tasks, watch, "") == ["interrupted"] * 5


def test_ctrl_c_leaves_no_task_running_on_a_cluster(cluster, tmp_path, monkeypatch):
    def interrupted_wait(self, future):
        wait_until(lambda: any(tmp_path.iterdir()))
        raise KeyboardInterrupt

    monkeypatch.setattr(Cluster, "_wait_for", interrupted_wait)
    watch = Watch(PATIENCE)
    with pytest.raises(KeyboardInterrupt), workers.workers(None, cluster.scheduler_address, watch) as pool:
        pool.each(until_stopped(), [(tmp_path / "a",), (tmp_path / "b",)], watch, "")
    wait_until(lambda: all(mark.read_text() in ("interrupted", "time limit") for mark in tmp_path.iterdir()))
    assert {mark.read_text() for mark in tmp_path.iterdir()} == {"interrupted"}


def test_a_signal_stops_the_copies_of_its_own_watch_and_no_others():
    watch = Watch()
    copies = [pickle.loads(pickle.dumps(each)) for each in (watch, watch.part(0, 1).quiet(), Watch())]
    receive_signal(watch.signal.name, is_set=True)
    assert [copy.stopped for copy in copies] == ["interrupted", "interrupted", None]


def test_a_study_in_a_file_is_kept_on_this_computer(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # The workers stay in their own folder.
    keywords = {"search": "optuna", "method": "decomposition", "trials": 3, "sensitivity": False}
    size = partial(interstage.size, total=40, scheduler=cluster.scheduler_address, **keywords)
    size(LINE, storage="line.db")
    size(PLANT, storage="plant.db")
    size(PLANT, storage="sqlite:///url.db")
    assert shared_with_cluster(":memory:") == ":memory:"
    assert {path.name for path in tmp_path.iterdir()} == {"line.db", "plant.db", "url.db"}
    assert all(path.stat().st_size for path in tmp_path.iterdir())


@pytest.mark.parametrize("prefix", ["", "sqlite:///"])
def test_a_worker_that_does_not_see_the_file_makes_none_of_its_own(prefix, tmp_path, monkeypatch):
    monkeypatch.setattr("optimizer.searches.study_storage.on_a_worker", lambda: True)
    with (
        pytest.raises(interstage.InputError, match="each would write a file of its own") as refusal,
        opened_study("A", f"{prefix}{tmp_path / 'absent.db'}"),
    ):
        pass
    assert refusal.value.problems[0].place == ("storage",)
    assert not any(tmp_path.iterdir())


def test_a_worker_logs_no_password_of_a_database(cluster):
    url = "nosuchdatabase://alice:Hunter2@127.0.0.1/studies"
    with pytest.raises(interstage.InputError, match=r"\*\*\*@127.0.0.1/studies"):
        interstage.size(
            PLANT,
            total=40,
            search="optuna",
            method="decomposition",
            storage=url,
            scheduler=cluster.scheduler_address,
        )
    logs = str(cluster.get_logs())
    assert "The study cannot be kept" in logs and "Hunter2" not in logs


def test_no_wait_for_a_thread_is_endless(monkeypatch):
    """Windows does not break one off for Ctrl-C."""
    waits = []
    wait = threading.Condition.wait
    released = threading.Event()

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
    stop = threading.Event()
    shares = []

    def progress(share, doing):
        shares.append(share)
        if doing == "Running trials":
            stop.set()

    result = interstage.size(LINE, total=600, search="optuna", trials=1_000_000, progress=progress, stop=stop)
    assert result.stopped == "interrupted" and shares == sorted(shares)
