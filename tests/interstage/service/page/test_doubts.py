"""Settling the doubts about a plant's files."""

import json

from playwright.sync_api import expect

import interstage
from scenarios.reading.files import Upload
from scenarios.writing import to_yaml
from tests.interstage.service.page.plants import stop_log
from tests.interstage.service.page.steps import (
    answer_in,
    cell,
    downloaded,
    field,
    press,
    scenario_on,
    seen,
    send,
)
from tests.interstage.service.page.test_files import read

SHEET = Upload("line.csv", b"Station,Rate (pcs/min),Buffer after\nSaw,10,20\nMill,9,\n")
STOPS = {"Saw": {"Jam": (60, 4), "X7": (90, 9)}, "Mill": {"Fault": (50, 3), "Q2": (80, 8)}}
LOG = Upload("stops.csv", stop_log(STOPS).encode())


def open_files(page):
    read(page, lambda: send(page, "sheet", *SHEET))
    read(page, lambda: send(page, "log", *LOG))


def evaluate(page):
    page.get_by_label("The line as it is").check()
    press(page, "Calculate")
    return answer_in(page, "final")


def test_one_click_answers_a_doubt_and_another_accepts_the_rest(page):
    open_files(page)
    as_read = interstage.load(SHEET, stops=LOG)
    assert scenario_on(page) == as_read
    page.reload()
    shown = evaluate(page)
    expect(shown.locator(".open-doubts li")).to_have_count(len(as_read.doubts))
    expect(shown.locator(".answer")).to_contain_text("Provisional")
    expect(page.locator("#status .latest .state")).to_have_text("Provisional")
    seen(page, "doubts")

    doubt = next(doubt for doubt in as_read.doubts if "X7" in doubt.question)
    planned = next(answer for answer in doubt.answers if "planned" in answer.keywords)
    read(page, shown.get_by_role("group", name=doubt.question).get_by_text(planned.meaning).click)
    answered = interstage.load(SHEET, stops=LOG, planned=["X7"])
    assert scenario_on(page) == answered

    read(page, lambda: press(page, "Accept all as taken"))
    expect(page.locator(".open-doubts li")).to_have_count(0)
    expect(shown.locator(".answer")).not_to_contain_text("Provisional")
    saved = downloaded(page, "Save these choices")
    assert scenario_on(page) == interstage.load(SHEET, stops=LOG, choices=saved) == answered.with_doubts(())


def test_accepting_keeps_what_was_typed(page):
    open_files(page)
    cell(page, "MTTR", "Saw").fill("77")
    typed = scenario_on(page)
    read(page, lambda: press(page, "Accept all as taken"))
    assert typed.doubts and scenario_on(page) == typed.with_doubts(())
    assert "X7" in json.loads(downloaded(page, "Save these choices").content)["log"]["failure"]
    expect(evaluate(page)).to_contain_text("changed on the page")


def test_a_scenario_without_its_files_can_only_have_its_doubts_accepted(page):
    stored = interstage.load(SHEET, stops=LOG)
    read(page, lambda: send(page, "sheet", "line.yaml", to_yaml(stored)))
    doubts = page.locator(".open-doubts").first
    expect(doubts.locator("button:enabled")).to_have_count(len(stored.doubts) + 1)
    seen(page, "stored-doubts")
    press(page, "Accept all as taken")
    assert scenario_on(page) == stored.with_doubts(())
    press(page, "Undo accepting")
    expect(doubts.locator("li")).to_have_count(len(stored.doubts))


def test_a_log_without_a_line_has_its_doubts_settled_by_a_click(page):
    read(page, lambda: send(page, "log", *LOG))
    doubts = page.locator(".open-doubts").first
    report = page.locator("#log-report")
    expect(doubts.locator("li")).to_have_count(len(interstage.fit(LOG).doubts))
    expect(report.locator(".answer")).to_contain_text("Provisional")
    seen(page, "doubts-of-a-log")
    read(page, doubts.get_by_title("--planned X7", exact=True).click)
    expect(report.get_by_role("row", name="X7 Planned")).to_be_visible()
    read(page, lambda: press(page, "Accept all as taken"))
    expect(report.locator(".answer")).not_to_contain_text("Provisional")
    expect(doubts.locator("li")).to_have_count(0)


def test_a_log_of_one_station_leaves_the_doubts_about_the_others_open(page):
    stored = interstage.load(SHEET, stops=LOG)
    read(page, lambda: send(page, "sheet", "line.yaml", to_yaml(stored)))
    read(page, lambda: send(page, "log", "saw.csv", stop_log({"Saw": {"Jam": (50, 4)}})))
    assert scenario_on(page).doubts[: len(stored.doubts)] == stored.doubts
    read(page, lambda: send(page, "log", *LOG))
    assert scenario_on(page).doubts == stored.doubts
    expect(page.locator(".open-doubts").first.locator("button:disabled")).to_have_count(0)


def test_an_answer_that_is_refused_gives_way_to_the_next(page):
    sheet = "Station,Rate (pcs/min),Link\nA,10,C\nB,9,D\nC,9,\nD,9,\n"  # By its links it has two ends.
    read(page, lambda: send(page, "sheet", "line.csv", sheet))
    doubts = page.locator(".open-doubts").first
    read(page, doubts.get_by_role("button").first.click)
    expect(doubts).to_contain_text("was refused")
    read(page, lambda: press(page, "Accept all as taken"))
    assert scenario_on(page) == interstage.load(Upload("line.csv", sheet.encode()), accept=True)
    assert "to" not in json.loads(downloaded(page, "Save these choices").content)["table"]["columns"]


def test_the_time_zone_is_one_of_the_choices(page):
    open_files(page)
    field(page, "Time zone").fill("Europe/Berlin")
    read(page, lambda: page.keyboard.press("Enter"))
    assert json.loads(downloaded(page, "Save these choices").content)["log"]["time_zone"] == "Europe/Berlin"


def test_a_choice_that_stays_from_the_last_log_can_be_taken_back(page):
    open_files(page)
    field(page, "Logged at one station").fill("Mill")
    read(page, lambda: page.keyboard.press("Enter"))
    read(page, lambda: send(page, "log", "next month.csv", LOG.content))
    assert scenario_on(page).lines[0].stations[0].logged_at == "Mill"
    field(page, "Logged at one station").fill("")
    read(page, lambda: page.keyboard.press("Enter"))
    assert scenario_on(page).lines[0].stations[0].logged_at is None
