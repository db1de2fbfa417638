import json
import os
import signal
import subprocess
import sys

import pytest
import yaml
from typer.testing import CliRunner

import interstage
from interstage.cli.app import app
from tests.cases import plan

A, B = {"rate": 1.1, "mttf": 30, "mttr": 4}, {"rate": 1, "mttf": 45, "mttr": 5}
COMMAND = [sys.executable, "-m", "interstage"]


def run(*words, **keywords):
    return CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False, **keywords)


@pytest.fixture
def saved(tmp_path):
    def save(scenario, name="line.yaml"):
        (tmp_path / name).write_text(scenario if isinstance(scenario, str) else yaml.safe_dump(scenario))
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("command", "model"),
    [("evaluate", "Evaluate"), ("size", "Size"), ("tradeoff", "Tradeoff"), ("compare", "Compare")],
)
def test_json_is_the_python_result_and_reads_back_whole(saved, command, model):
    path = saved(run("example", "two-machines").stdout)
    printed, result = run(command, path, "--json").stdout, getattr(interstage, command)(path)
    assert json.loads(printed) == result.model_dump(mode="json")
    assert getattr(interstage, f"{model}Result").model_validate_json(printed) == result


def test_the_table_sets_installed_against_recommended(saved):
    shown = run(
        "size", saved(run("example", "three-machines").stdout), "--method", "equivalent", "--total", 20
    ).stdout
    assert ["M1", "40", "10", "-30"] in [row.split()[:4] for row in shown.splitlines()]
    assert "0.72304" in shown and "proven" in shown


def test_what_a_method_cannot_give_is_null():
    (line,) = json.loads(
        run("evaluate", "-", "--json", "--method", "equivalent", input=yaml.safe_dump(plan(B, B))).stdout
    )["lines"]
    assert line["ci95"] is line["buffers"][0]["mean_level"] is line["stations"][0]["starved"] is None


def test_states_lists_probabilities_that_add_up(saved):
    path = saved(run("example", "two-machines").stdout)
    states = json.loads(run("evaluate", path, "--states", "--json").stdout)["lines"][0]["chain"]["states"]
    assert sum(map(sum, states["probability"])) == pytest.approx(1) == sum(states["level_distribution"])


@pytest.mark.parametrize(
    ("scenario", "words", "status", "told"),
    [
        ("", ["evaluate"], 2, "empty"),
        (plan(A | {"mttr": -1}), ["evaluate"], 2, "station 'S1', mttr"),
        (plan(A, B, A), ["evaluate", "--method", "exact"], 2, "--method simulation"),
        (plan(A, B), ["evaluate", "--states"], 2, "two stations of parts"),
        (plan(A, B), ["evaluate", "--jobs", 0], 2, "--jobs"),
        (plan(A, B), ["evaluate", "--precision", "fine"], 2, "--precision"),
        (plan(A, B), ["compare"], 2, "what_if"),
        (plan(A, B), ["size", "--target", 2], 3, "at most 0.9/min"),
    ],
)
def test_errors_go_to_standard_error_with_their_status(saved, scenario, words, status, told):
    done = run(words[0], saved(scenario), *words[1:])
    assert (done.exit_code, done.stdout) == (status, "") and told in done.stderr


def test_names_cannot_steer_the_terminal(saved):
    shown = run("evaluate", saved(plan(A | {"name": "[red]:fire:\x1b[2J"}, B))).stdout
    assert "[red]:fire:\\x1b[2J" in shown and "\x1b" not in shown


def test_a_table_is_sized_with_economics_from_flags_and_converts_to_the_same(saved, tmp_path):
    table = saved("Machine,Speed,MTBF (min),MTTR (min)\nA,66,30,4\nB,60,45,5\n", "line.csv")
    flags = [
        "--column",
        "rate=Speed (pcs/h)",
        "--margin",
        1,
        "--hours-per-year",
        2000,
        "--years",
        5,
        "--cost",
        50,
    ]
    direct = run("size", table, *flags, "--json")
    assert "Speed" in direct.stderr and json.loads(direct.stdout)["goal"] == "profit"
    assert run("convert", table, *flags, "-o", tmp_path / "out.yaml").exit_code == 0
    assert (
        json.loads(run("size", tmp_path / "out.yaml", "--json").stdout)["lines"]
        == json.loads(direct.stdout)["lines"]
    )


def test_convert_never_overwrites_its_input(saved):
    path = saved(plan(A, B))
    before = path.read_bytes()
    assert run("convert", path, "-o", path).exit_code == 2 and path.read_bytes() == before


def test_help_imports_nothing_heavy():
    imported = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    names = {row.rpartition("|")[2].strip() for row in imported.stderr.splitlines()}
    assert "tradeoff" in imported.stdout and not names & {"numpy", "pydantic", "numba"}


@pytest.mark.slow
def test_a_terminal_shows_progress_and_ctrl_c_returns_the_best_so_far(saved):
    words = [
        "size",
        saved(plan(A, B, A, B)),
        "--total",
        "90",
        "--search",
        "optuna",
        "--trials",
        "1000000",
        "--json",
    ]
    screen, terminal = pytest.importorskip("pty").openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        [*COMMAND, *words], stdout=subprocess.PIPE, stderr=terminal, env=environment
    ) as process:
        os.close(terminal)
        shown = b""
        while b"Running trials" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, result["stopped"]) == (0, "interrupted")
    assert sum(buffer["size"] for buffer in result["lines"][0]["buffers"]) == 90
