"""The routes and fields that a front end needs: reasons, sources, estimates, drawings and stopping."""

import base64
import json

import pytest

import interstage
from interstage.presenting.words.headlines import headlines
from scenarios.reading.files import Upload
from tests.cases import plan
from tests.interstage.service.page.plants import stop_log
from tests.interstage.service.samples import LINE, QUICK, refusal, under_way

SHEET = Upload("line.csv", b"Station,Rate (pcs/min),MTBF (min),MTTR (min)\nSaw,10,5,50\nMill,9,40,3\n")


def test_a_problem_gives_its_reason_apart_from_its_place(client):
    wrong = plan({"name": "a_b: c", "rate": 1, "cycle_time": 1}, {"rate": 1, "mttr": 2})
    first, second = client.post("/v1/evaluate", json={"scenario": wrong}).json()["problems"]
    assert first["reason"] == ["rate is given too. Keep one of them."]
    assert second["reason"][:2] == ["is missing. Give ", {"key": "mttf", "written": "mttf"}]
    (problem,) = client.post("/v1/size", json=QUICK | {"total": 5, "budget": 5}).json()["problems"]
    assert problem["reason"] == [{"key": "total", "written": "--total"}, " is given too. Choose one goal."]


def test_a_report_carries_the_reading_of_the_file_as_the_commands_does(client, tmp_path):
    loaded = client.post("/v1/load", files={"file": tuple(SHEET)}).json()
    heading = {"title": "Request 7", "author": "Engineering", "date": "1 May"}
    body = {"scenario": loaded["scenario"], "source": loaded["source"], **heading}
    result = interstage.evaluate(SHEET)
    assert loaded["source"]["warnings"] and result.warnings
    path = interstage.report(result, tmp_path / "report.html", **heading)
    assert client.post("/v1/evaluate/report", json=body).content == path.read_bytes()
    path = interstage.report(result, tmp_path / "report.csv", csv="semicolon")
    assert (
        base64.b64decode(client.post("/v1/evaluate/view", json=body).json()["semicolon_csv"])
        == path.read_bytes()
    )


def test_a_warning_about_a_figure_ends_when_the_figure_is_mended(client):
    loaded = client.post("/v1/load", files={"file": tuple(SHEET)}).json()
    assert any("Saw" in warning for warning in loaded["warnings"])
    loaded["scenario"]["lines"][0]["stations"][0] |= {"mttf": 50, "mttr": 5}
    reply = client.post("/v1/evaluate", json={key: loaded[key] for key in ("scenario", "source")})
    assert not any("Saw" in warning for warning in reply.json()["warnings"])


def test_doubts_go_with_the_scenario_to_each_answer_unless_they_are_accepted(client):
    files = {"file": tuple(SHEET), "stops": ("stops.csv", stop_log({"Saw": {"Fault": (60, 5)}}))}
    loaded = client.post("/v1/load", files=files).json()
    assert loaded["provisional"] and loaded["doubts"]
    for path in ("/v1/evaluate", "/v1/evaluate/estimate"):
        answer = client.post(path, json={"scenario": loaded["scenario"]}).json()
        assert (answer["provisional"], answer["doubts"]) == (True, loaded["doubts"])
    accepted = client.post("/v1/load", files=files, data={"accept": "true"}).json()
    assert (accepted["provisional"], accepted["doubts"]) == (False, [])
    assert "doubts" not in accepted["scenario"]


def test_a_first_estimate_is_near_the_answer(client):
    estimate = client.post("/v1/size/estimate", json={"scenario": LINE}).json()
    label, figure = headlines(interstage.size(LINE))[0]
    first = estimate["headlines"][0]
    number = first["figure"].replace(",", "")
    assert (first["label"], float(number)) == (label, pytest.approx(figure.value, rel=0.1))


def test_an_unfinished_line_is_drawn_unless_its_links_are_wrong(client):
    stations = [{"name": "<Saw>", "mttr": "?", "buffer": "3 m"}, {"name": "Mill", "count": 2}]
    html = client.post("/v1/drawing", json={"scenario": {"lines": [{"stations": stations}]}}).json()["html"]
    assert "&lt;Saw&gt;" in html and "2 machines" in html
    stations[0]["to"] = "Mil"
    reply = client.post("/v1/drawing", json={"scenario": {"lines": [{"stations": stations}]}})
    assert refusal(reply) == (422, "input", "scenario.lines.0.stations.0.to")


def test_a_ticket_stops_its_own_request_with_the_best_so_far(client):
    with under_way(client, ticket="mine") as events:
        assert refusal(client.post("/v1/size?ticket=mine", json=QUICK)) == (422, "input", "ticket")
        assert refusal(client.post("/v1/stop/another")) == (404, "not_found", "ticket")
        assert client.post("/v1/stop/mine").json() == {"ticket": "mine"}
        *_, last = events
    assert (last["status"], last["body"]["stopped"]) == (200, "interrupted")
    assert client.post("/v1/size?ticket=mine", json=QUICK).status_code == 200


def test_a_refused_log_is_surveyed_and_its_questions_can_be_answered(client):
    log = b"Machine,Minutes,Reason\nM1,4,Jam\nM1,6,Jam\nM1,30,Changeover\n"
    files = {"file": tuple(SHEET), "stops": ("log.csv", log)}
    keywords = {"run_time": "10 h"}
    found = client.post("/v1/survey", files=files, data=keywords).json()
    assert [column["field"] for column in found["table"]["columns"]] == ["station", "rate", "mttf", "mttr"]
    assert {label["text"]: label["kind"] for label in found["log"]["labels"]} == {
        "Jam": "failure",
        "Changeover": "planned",
    }
    (question,) = client.post("/v1/load", files=files, data=keywords).json()["questions"]
    (machines,) = (
        answer["keywords"]["machines"] for answer in question["answers"] if answer["label"] == "Mill"
    )
    loaded = client.post("/v1/load", files=files, data=keywords | {"machines": json.dumps(machines)}).json()
    assert (loaded["matched"], loaded["scenario"]["lines"][0]["stations"][1]["mttr"]) == ({"M1": "Mill"}, 5)
