"""Open doubts about the files lead every form of an answer, and make it provisional."""

import json

import pytest
import yaml

import interstage
from interstage.reports.formats import render
from scenarios.reading.files import Upload
from scenarios.what_ifs.variants import variants
from scenarios.writing import to_yaml
from tests.cases import plan
from tests.interstage.cli.test_app import run
from tests.interstage.reports.documents import MONEY, Page, book_of, rows_of

DOUBT = {
    "about": "log",
    "question": "=Is <b>Film\x1b[2J break</b> a failure?",
    "taken": "It was counted as one.",
    "effect": "Without it: 3%, not 5%. # of stops: 12",
    "answers": [
        {
            "meaning": "no",
            "flag": "--column rate= --rows 010",
            "keywords": {"columns": {"rate": ""}, "rows": "010"},
        },
        {"meaning": "A failure", "flag": '--failure "Film, 1"', "keywords": {"failure": ["Film, 1", "1e3"]}},
    ],
}
SHOWN = r"=Is <b>Film\x1b[2J break</b> a failure?"
SAW = {"name": "Saw", "rate": 1.1, "mttf": 30, "mttr": 4, "buffer": 1}
MILL = {"name": "Mill", "rate": 1, "mttf": 45, "mttr": 5}
WHAT_IF = {"name": "Quicker repairs", "scale": {"Mill.mttr": 0.5}}
SETTLED = plan(SAW, MILL, what_if=[WHAT_IF], **MONEY)
DOUBTED = SETTLED | {"doubts": [DOUBT]}
# Nothing tells how long the machines ran, which is always a doubt.
LOG = "Machine,Start,Minutes\n" + "".join(
    f"{name},2025-03-{day} {hour + day % 3}:{day + 7},{day % 5 + 2}\n"
    for day in range(10, 15)
    for name, hour in (("Saw", 10), ("Mill", 12), ("Saw", 15), ("Mill", 18))
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "line.json").write_text(json.dumps(DOUBTED))
    return tmp_path / "line.json"


@pytest.mark.parametrize("question", ["evaluate", "size", "tradeoff", "compare"])
def test_every_result_has_the_doubts_and_the_same_figures(question):
    ask = getattr(interstage, question)
    doubted = ask(DOUBTED)
    settled = ask(SETTLED)
    assert (doubted.provisional, doubted.model_dump(mode="json")["doubts"]) == (True, [DOUBT])
    assert (settled.provisional, settled.doubts) == (False, [])
    assert doubted.lines == settled.lines
    assert type(doubted).model_validate_json(doubted.model_dump_json()) == doubted
    stored_earlier = settled.model_dump_json(exclude={"doubts", "provisional"})
    assert type(settled).model_validate_json(stored_earlier) == settled


def test_no_change_to_a_scenario_loses_them():
    scenario = interstage.load(DOUBTED)
    scrapping = {"name": "Scrap", "set": {"Mill.scrap": 0.1}}  # It has the line's rules written out.
    on_scheduled_time = plan(SAW | {"mttf_basis": "scheduled"}, MILL) | {"doubts": [DOUBT]}
    changed = [
        interstage.load(scenario, economics={"margin": 3}),
        interstage.load(on_scheduled_time),
        interstage.compare(scenario, what_if=[WHAT_IF | {"name": "Another"}]),
        *(variant.scenario for variant in variants(interstage.load(DOUBTED | {"what_if": [scrapping]}))),
    ]
    assert [each.model_dump(mode="json")["doubts"] for each in changed] == [[DOUBT]] * 4


def test_yaml_keeps_them_and_says_so_in_its_first_line():
    scenario = interstage.load(DOUBTED)
    text = to_yaml(scenario)
    assert text.startswith("# Provisional")
    assert yaml.safe_load(text)["doubts"] == [DOUBT]
    assert interstage.load(Upload("standard input", text.encode())) == scenario
    assert "doubts" not in to_yaml(interstage.load(scenario, accept=True))


def test_they_lead_a_text_answer_until_they_are_accepted(path):
    doubted = run("size", path)
    accepted = run("size", path, "--accept")
    doubts, answer = doubted.stdout.split("\n\n", 1)
    assert doubted.exit_code == 0
    assert all(text in doubts for text in (SHOWN, DOUBT["taken"], '--failure "Film, 1"', "original files"))
    assert answer.startswith("Provisional: It pays")
    assert "Provisional" in doubted.stderr
    assert accepted.stdout.startswith("It pays")
    assert "Provisional" not in accepted.output


@pytest.mark.parametrize("words", [["evaluate", "--json"], ["convert"]])
def test_beside_data_they_go_to_standard_error(path, words):
    printed = run(*words, path)
    assert yaml.safe_load(printed.stdout)["doubts"] == [DOUBT]
    assert SHOWN in printed.stderr


def test_a_goal_that_is_out_of_reach_comes_with_them(path):
    printed = run("size", path, "--target", 5)
    assert (printed.exit_code, printed.stdout) == (3, "")
    assert printed.stderr.index(SHOWN) < printed.stderr.index("Out of reach")


def test_a_log_that_was_just_read_is_settled_by_the_flags_of_the_same_command(tmp_path):
    log = tmp_path / "stops.csv"
    line = tmp_path / "line.json"
    log.write_text(LOG)
    line.write_text(json.dumps(SETTLED))
    fitted = run("fit", log).stdout
    assert fitted.startswith("Provisional") and "Provisional: Stops" in fitted
    for printed in (fitted, run("convert", line, "--stops", log).stderr):
        assert "--save-choices" in printed and "original files" not in printed


def test_a_report_leads_with_them_and_cannot_be_signed():
    doubted = interstage.size(DOUBTED)
    settled = interstage.size(SETTLED)
    report = render(doubted, doubted.scenario, "html", None)
    for page in (Page(report), Page(doubted._repr_html_())):
        assert page.prose.index(SHOWN) < page.prose.index("Provisional: It pays")
        assert "Approved by" not in page.prose
    assert "Approved by" in Page(render(settled, settled.scenario, "html", None)).prose

    summary = book_of(render(doubted, doubted.scenario, "xlsx", None))["Summary"]
    texts = " ".join(cell.value for cell in summary["A"] if cell.data_type == "s")
    assert texts.index(SHOWN) < texts.index("Provisional: It pays")


def test_csv_and_the_data_sheet_gain_two_last_columns():
    doubted = interstage.evaluate(DOUBTED)
    settled = interstage.evaluate(SETTLED)
    marked = rows_of(render(doubted, doubted.scenario, "csv", None))
    data = book_of(render(doubted, doubted.scenario, "xlsx", None))["Data"]
    assert list(marked[0])[-2:] == [cell.value for cell in data[1][-2:]] == ["provisional", "doubts"]
    assert data[2][-2].value is True
    assert [row.pop("provisional") for row in marked] == ["True", "True"]
    assert [row.pop("doubts") for row in marked] == [f"'{SHOWN} {DOUBT['taken']} {DOUBT['effect']}", ""]
    assert marked == rows_of(render(settled, settled.scenario, "csv", None))
