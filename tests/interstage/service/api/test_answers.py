import base64
import json

import pytest
from typer.testing import CliRunner

import interstage
from interstage.cli.app import app
from scenarios.examples import EXAMPLES
from scenarios.reading.files import Upload
from tests.cases import plan
from tests.interstage.service.samples import INPUTS, LINE, QUICK, refusal


def printed(*arguments):
    run = CliRunner().invoke(app, list(map(str, arguments)))
    assert run.exit_code == 0, run.output
    return run.stdout


@pytest.fixture
def file(tmp_path):
    (tmp_path / "line.json").write_text(json.dumps(LINE))
    return tmp_path / "line.json"


@pytest.mark.parametrize(
    ("call", "keywords"),
    [
        ("evaluate", {"seed": 3, "jobs": 1, "shift": "1 h", "quota": 400}),
        ("size", {"total": 60, "precision": "1%"}),
        ("size", {"target": "450/h", "method": "decomposition"}),
        ("tradeoff", {"points": 3, "method": "decomposition"}),
        ("compare", {"precision": 0.01}),
    ],
)
def test_the_numbers_are_those_of_the_command_line(client, file, call, keywords):
    flags = [f"--{key}={value}" for key, value in keywords.items()]
    reply = client.post(f"/v1/{call}", json={"scenario": LINE, **keywords})
    assert reply.json() == json.loads(printed(call, file, "--json", *flags))


def test_an_unlimited_buffer_travels_as_strict_json(client):
    scenario = plan({"rate": 1.2, "mttf": 50, "mttr": 5, "buffer": "inf"}, {"rate": 1, "mttf": 50, "mttr": 5})
    reply = client.post("/v1/evaluate", json={"scenario": scenario, "precision": 0.01})
    (buffer,) = json.loads(reply.text, parse_constant=pytest.fail)["lines"][0]["buffers"]
    assert (buffer["size"], buffer["unlimited"], buffer["mean_level"]) == (1e12, True, None)


def test_progress_comes_before_the_same_answer(client):
    reply = client.post("/v1/size", json=QUICK, headers={"Accept": "application/x-ndjson"})
    *steps, last = map(json.loads, reply.iter_lines())
    assert steps and all(0 <= step["progress"] <= 1 and step["doing"] for step in steps)
    assert last == {"status": 200, "body": client.post("/v1/size", json=QUICK).json()}


@pytest.mark.parametrize("format", ["html", "xlsx", "csv"])
@pytest.mark.slow
def test_reports_are_those_of_the_library(client, tmp_path, format):
    path = interstage.report(interstage.size(**QUICK), tmp_path / f"report.{format}")
    reply = client.post("/v1/size/report", params={"format": format}, json=QUICK)
    assert reply.headers["Content-Disposition"] == f'attachment; filename="size.{format}"'
    assert reply.content == path.read_bytes()
    assert (
        base64.b64decode(client.post("/v1/size/view", json=QUICK).json()["reports"][format]) == reply.content
    )


def test_examples_and_downloaded_scenarios_load_back(client):
    assert [each["name"] for each in client.get("/v1/examples").json()] == list(EXAMPLES)
    for name in EXAMPLES:
        scenario = client.get(f"/v1/examples/{name}").json()["scenario"]
        text = client.post("/v1/scenario", json={"scenario": scenario}).content
        assert interstage.load(Upload("scenario.yaml", text)) == interstage.example(name)


def test_an_upload_asks_for_units_and_takes_the_answer(client):
    path = INPUTS / "stations_no_units.csv"
    columns = {"cycle_time": "B [s]", "mttf": "C [h]", "mttr": "D [min]"}
    files = {"file": (path.name, path.read_bytes())}
    assert refusal(client.post("/v1/load", files=files)) == (422, "input", "file")
    reply = client.post("/v1/load", files=files, data={"columns": json.dumps(columns)})
    assert interstage.load(reply.json()["scenario"]) == interstage.load(path, columns=columns)


def test_a_stop_log_is_fitted_and_fills_a_scenario(client):
    path = INPUTS / "stops_overlapping.csv"
    log = Upload(path.name, path.read_bytes())
    keywords = {"scheduled_time": "100 h", "failure": ["Planned"]}
    fitted = client.post("/v1/fit", files={"log": tuple(log)}, data=keywords).json()
    assert fitted == interstage.fit(log, **keywords).model_dump(mode="json")
    line = plan({"name": "Cartoner", "rate": 5}, {"name": "Labeller", "rate": 5})
    files = {"file": ("line.json", json.dumps(line)), "stops": tuple(log)}
    filled = client.post("/v1/load", files=files, data=keywords).json()["scenario"]
    assert interstage.load(filled) == interstage.load(line, stops=log, **keywords)


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        (
            "evaluate",
            {"scenario": plan({"rate": 1, "mttf": 5, "mttr": -1})},
            "scenario.lines.0.stations.0.mttr",
        ),
        ("evaluate", {"scenario": LINE | {"seed": 1}}, "scenario.seed"),
        ("evaluate", {"scenario": LINE, "method": "exact"}, "method"),
        ("evaluate", {"scenario": LINE, "sed": 1}, "sed"),
        ("evaluate", {}, "scenario"),
        ("evaluate", [], "body"),
        ("size", {"scenario": LINE, "total": 5, "budget": 5}, "budget"),
        ("size", {"scenario": LINE, "target": "fast"}, "target"),
        ("size", {"scenario": LINE | {"economics": None}, "profit": True}, "scenario.economics"),
        ("size", {"scenario": LINE | {"buffer_defaults": None}}, "scenario.buffer_defaults.cost"),
        ("size/report?format=pdf", QUICK, "format"),
        ("compare", {"scenario": LINE | {"what_if": []}}, "scenario.what_if"),
        (
            "compare",
            {"scenario": LINE, "what_if": [{"name": "x", "add_machine": "S9"}]},
            "what_if.0.add_machine",
        ),
    ],
)
def test_wrong_input_names_its_field(client, path, body, field):
    assert refusal(client.post(f"/v1/{path}", json=body)) == (422, "input", field)


@pytest.mark.parametrize(
    "text", [b"", b"{", b'{"seed": NaN}', b'{"a": 1, "a": 2}', b"[" * 100_000, b"\xff\xfe\x00"], ids=len
)
def test_broken_json_is_wrong_input(client, text):
    reply = client.post("/v1/evaluate", content=text, headers={"Content-Type": "application/json"})
    assert refusal(reply) == (422, "input", "body")


def test_a_goal_out_of_reach_says_what_can_be_reached(client):
    reply = client.post("/v1/size", json=QUICK | {"target": 100})
    assert refusal(reply) == (422, "infeasible", "target")
    assert reply.json()["best"] == pytest.approx(9 * 40 / 43)
