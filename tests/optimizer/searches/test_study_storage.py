"""Studies that are kept in a file."""

import multiprocessing
import os
import signal

import optuna
import pytest
from sqlalchemy import Engine, event

import interstage
from optimizer.searches.study_storage import opened_study
from tests.cases import plan

A = {"rate": 1.1, "mttf": 30, "mttr": 4}
B = {"rate": 1, "mttf": 45, "mttr": 5}
QUICK = {
    "search": "optuna",
    "method": "decomposition",
    "trials": 3,
    "bottleneck": False,
    "sensitivity": False,
}


def size(path, **keywords):
    return interstage.size(plan(A, B, A, B), total=40, storage=path, **QUICK | {"jobs": 1} | keywords)


def trials(path):
    """How many each study has finished."""
    url = f"sqlite:///{path}"
    studies = [optuna.load_study(study_name=name, storage=url) for name in optuna.get_all_study_names(url)]
    return [sum(trial.state.is_finished() for trial in study.trials) for study in studies]


@pytest.mark.slow
def test_the_lines_of_a_plant_share_a_new_file(tmp_path):
    lines = [plan(A, B, A, name=name)["lines"][0] for name in "XYZ"]
    interstage.size({"lines": lines}, total=12, storage=tmp_path / "new.db", jobs=3, **QUICK)
    assert trials(tmp_path / "new.db") == [3, 3, 3]


@pytest.mark.slow
def test_another_process_may_create_a_table_first(tmp_path):
    forestalled = []

    def forestall(connection, cursor, statement, *_):
        if "CREATE TABLE" in statement and len(forestalled) < 2:
            forestalled.append(cursor.execute(statement))

    event.listen(Engine, "before_cursor_execute", forestall)
    try:
        with opened_study("raced", str(tmp_path / "new.db")) as study:
            assert (study.trials, len(forestalled)) == ([], 2)
    finally:
        event.remove(Engine, "before_cursor_execute", forestall)


def killed(path, after, times):
    seen = []

    @event.listens_for(Engine, "after_cursor_execute")
    def die(connection, cursor, statement, *_):
        if after in statement:
            seen.append(statement)
        if len(seen) == times:
            os.kill(os.getpid(), signal.SIGKILL)

    size(path)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize(
    ("earlier", "after", "times", "finished"),
    [(0, "CREATE TABLE", 4, 3), (1, "INSERT INTO trial_values", 2, 7)],
    ids=["while it is made", "between a trial's value and its state"],
)
@pytest.mark.slow
def test_a_study_resumes_after_a_run_was_killed(tmp_path, earlier, after, times, finished):
    path = tmp_path / "study.db"
    first = size(path if earlier else None)
    run = multiprocessing.get_context("fork").Process(target=killed, args=(path, after, times))
    run.start()
    run.join()
    assert run.exitcode == -signal.SIGKILL
    assert size(path).lines[0].throughput >= first.lines[0].throughput
    assert trials(path) == [finished]


def test_a_path_is_not_read_as_a_url(tmp_path):
    size(tmp_path / "50% {more}#1.db")
    assert [path.name for path in tmp_path.iterdir()] == ["50% {more}#1.db"]


def test_a_file_that_is_no_database_is_refused_and_left_alone(tmp_path, monkeypatch):
    monkeypatch.setattr("optimizer.searches.study_storage._PAUSE_SECONDS", 0)
    (tmp_path / "notes.db").write_text("Notes that matter. " * 20)
    with pytest.raises(interstage.InputError, match="not a database"):
        size(tmp_path / "notes.db")
    assert (tmp_path / "notes.db").read_text() == "Notes that matter. " * 20


def test_a_study_that_the_first_release_kept_is_found_by_its_name(tmp_path):
    first = A | {"name": "A", "repair": {"lognormal": 2}, "buffer": {"size": 3, "cost": 5}}
    second = {
        "name": "B",
        "cycle_time": 1,
        "failure_modes": [{"name": "jam", "mttf": 45, "mttr": 5}],
        "buffer": 2,
    }
    third = {"name": "C", "machines": [{"rate": 0.6, "mttf": 50, "mttr": 2}, {"rate": 0.5}]}
    scenario = plan(first, second, third, economics={"margin": 1, "hours_per_year": 100, "years": 3})
    interstage.size(scenario, total=6, storage=tmp_path / "study.db", **QUICK)
    assert optuna.get_all_study_names(f"sqlite:///{tmp_path}/study.db") == ["Line total 42250aa20efb"]
