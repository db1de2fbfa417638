"""Asking, following a change, cancelling, and coming back to an answer."""

from playwright.sync_api import expect

import interstage
from interstage.presenting.words.headlines import headlines
from tests.interstage.service.page.steps import (
    answer_in,
    cell,
    downloaded,
    field,
    fill_in,
    press,
    scenario_on,
    seen,
    send,
    unfold,
)

MARKUP = "<img src=x onerror=alert(1)>"
SHEET = f"Station,Rate (pcs/min),MTBF (min),MTTR (min),Buffer\n{MARKUP},10,50,5,20\nMill,9,40,3,\n"
MONEY = {"Cost per place": "$100", "Margin": "0,1", "Hours a year": "4000", "Years": "5"}


def with_line(page):
    send(page, "sheet", "line.csv", SHEET)
    expect(cell(page, "Rate", "Mill")).to_have_value("9")


def shows(page, result):
    expect(page.locator("#status .latest dd")).to_have_text([str(figure) for _, figure in headlines(result)])


def test_the_default_goal_is_the_commands_and_an_answer_follows_each_change(page):
    with_line(page)
    expect(page.get_by_label("Best split")).to_be_checked()
    fill_in(page.locator("#money"), MONEY)
    expect(page.get_by_label("Most profit")).to_be_checked()
    page.keyboard.press("Control+Enter")
    expect(answer_in(page, "final")).to_contain_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)
    shows(page, interstage.size(scenario_on(page)))

    held = []
    page.route("**/view?*", lambda route: held.append(route))
    with page.expect_request("**/view?*"):
        cell(page, "MTTR", "Mill").fill("6")
    expect(answer_in(page, "estimate")).to_contain_text("First estimate")
    expect(page.get_by_role("button", name="Download the report")).to_have_count(0)
    seen(page, "estimate")
    held[0].continue_()
    answer_in(page, "final")
    expect(cell(page, "MTTR", "Mill")).to_be_focused()
    changed = interstage.size(scenario_on(page))
    shows(page, changed)

    page.reload()
    answer_in(page, "final")
    shows(page, changed)
    assert b";" in downloaded(page, "CSV with semicolons").content.splitlines()[0]
    assert len(held) == 1

    page.get_by_label("Then follow each change").uncheck()
    cell(page, "MTTR", "Mill").fill("7")
    expect(answer_in(page, "stale")).to_contain_text("The entries have changed")
    cell(page, "MTTR", "Mill").fill("6")
    answer_in(page, "final")


def test_each_goal_takes_its_own_figures(page):
    with_line(page)
    press(page, "Calculate")
    answer_in(page, "final")
    shows(page, interstage.size(scenario_on(page)))
    page.get_by_label("Most profit").check()
    expect(field(page.locator("#money"), "Margin")).to_have_accessible_description("Needed for profit.")
    fill_in(page.locator("#money"), MONEY)

    page.get_by_label("Reach an output").check()
    fill_in(page, {"Target output": "900/h"})
    expect(page.get_by_role("alert")).to_contain_text("Lower “Target output”")
    seen(page, "out-of-reach")

    page.get_by_label("The whole curve").check()
    fill_in(page, {"Up to a budget of": "6k", "Points": "3"})
    answer_in(page, "final")
    curve = interstage.tradeoff(scenario_on(page), budget=6000, points=3)
    assert len(downloaded(page, "As CSV").content.splitlines()) == 1 + len(curve.rows())
    shows(page, curve)

    fill_in(page.locator("#what-if"), {"Where": "Mill", "By how many %": "20", "What it costs": "500"})
    press(page, "Compare")
    expect(answer_in(page, "final", "comparison")).to_contain_text("Mill: shorter stops by 20%")
    shows(page, interstage.compare(scenario_on(page)))
    answer_in(page, "final")
    seen(page, "what-if")


def test_a_buffer_can_be_typed_as_unlimited(page):
    send(page, "sheet", "line.csv", SHEET.replace(MARKUP, "Saw"))
    cell(page, "Buffer after", "Saw").fill("\N{INFINITY}")
    press(page, "Calculate")
    expect(answer_in(page, "final")).to_contain_text("unlimited")
    assert scenario_on(page).lines[0].buffers[0].unlimited


def test_cancel_returns_the_best_so_far(page):
    with_line(page)
    fill_in(page.locator("#money"), MONEY)
    unfold(page, "How it is computed")
    fill_in(page.locator("#computing"), {"Search": "Optuna", "Optuna's trials": "1,000,000"})
    with page.expect_response("**/view?*"):
        press(page, "Calculate")
    seen(page, "progress")
    press(page, "Cancel")
    expect(answer_in(page, "stopped")).to_contain_text("stopped on request")
    assert downloaded(page, "For Excel").content.startswith(b"PK")
