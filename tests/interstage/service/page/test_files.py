"""From a plant's own files to the report."""

import json

from playwright.sync_api import expect

import interstage
from interstage.presenting.words.sentences import answer
from scenarios.reading.files import Upload
from tests.interstage.service.page.plants import ASSEMBLY, BOTTLING, stop_log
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
from tests.interstage.service.samples import INPUTS

MONEY = {"margin": "0.4", "hours_per_year": "5000", "years": "6"}
HALL = {
    "FIL-01": {"Crowner jam": (45, 1.2), "Valve": (300, 8)},
    "Labeller": {"Label jam": (22, 1.2), "Glue": (120, 3), "X7": (400, 20)},
    "CP-3": {"Carton jam": (25, 2)},
    "Compressor": {"Trip": (600, 5)},
}


def read(page, step):
    """Take a step that has the files read again, and wait for what they say."""
    with page.expect_response("**/v1/load"):
        step()
    expect(page.locator("#files-notice")).to_have_attribute("aria-busy", "false")


def choose(page, label, option):
    read(page, lambda: page.get_by_label(label, exact=True).select_option(label=option))


def calculate(page):
    fill_in(
        page.locator("#money"), dict(zip(["Margin", "Hours a year", "Years"], MONEY.values(), strict=True))
    )
    unfold(page, "How it is computed")
    fill_in(
        page.locator("#computing"), {"Search": "Quick (by the formula)", "Precision": "1%", "Effort": "0.1"}
    )
    press(page, "Calculate")
    return answer_in(page, "final")


def test_a_bottling_line_from_its_sheet_and_log_and_then_next_months(page):
    sheet = Upload("hall.csv", BOTTLING.encode())
    log = Upload("march.csv", stop_log(HALL).encode())
    read(page, lambda: send(page, "sheet", *sheet))
    expect(cell(page, "Buffer after", "Filler")).to_have_value("10 m")
    read(page, lambda: send(page, "log", *log))
    choose(page, "Station of FIL-01", "Filler")
    choose(page, "Station of CP-3", "Packer")
    choose(page, "Station of Compressor", "Leave it out")
    unfold(page, "Labels in the log")
    choose(page, "Kind of X7", "A planned stop")
    read(page, lambda: fill_in(page, {"Reasons as failure modes": "The largest, and the rest"}))
    field(page, "Shifts").fill("24/7")
    read(page, lambda: page.keyboard.press("Enter"))
    expect(cell(page, "MTTR", "Labeller, Label jam")).to_be_visible()
    unfold(page, "Columns of the log")
    seen(page, "bottling-log")

    unfold(page, "title, author and date")
    fill_in(page.locator("#heading"), {"Title": "Hall 4", "Author": "Engineering"})
    shown = calculate(page)
    saved = downloaded(page, "Save these choices")
    assert json.loads(saved.content)["log"]["machines"] == {
        "FIL-01": "Filler",
        "CP-3": "Packer",
        "Compressor": "",
    }
    by_command = interstage.load(sheet, stops=log, choices=saved, economics=MONEY)
    assert scenario_on(page) == by_command
    expect(shown).to_contain_text(
        answer(interstage.size(by_command, search="quick", precision=0.01, effort=0.1))[1]
    )
    report = downloaded(page, "Download the report").content.decode()
    assert all(text in report for text in ("Hall 4", "Engineering", "hall.csv", "march.csv", "Pasteuriser"))
    seen(page, "bottling-report")

    april = Upload("april.csv", stop_log(HALL, seed=2).encode())
    press(page, "Start over")
    read(page, lambda: send(page, "sheet", *sheet))
    read(page, lambda: send(page, "log", *april))
    read(page, lambda: send(page, "choices", *saved))
    assert scenario_on(page) == interstage.load(sheet, stops=april, choices=saved)
    read(page, lambda: send(page, "choices", "lost.json", ""))
    expect(page.locator("#files-notice")).to_contain_text("lost.json: the file is empty.")


def test_an_assembly_line_keeps_its_edits_while_a_wrong_match_is_mended(page):
    log = stop_log({"M1": {"Fault": (120, 10)}, "M2": {"Fault": (100, 5)}, "M3": {"Fault": (120, 7)}})
    read(page, lambda: send(page, "sheet", "gearboxes.csv", ASSEMBLY))
    expect(page.locator("#picture")).to_contain_text("4 pallets")
    cell(page, "Buffer after", "Mill").fill("6")
    read(page, lambda: send(page, "log", "stops.csv", log))
    seen(page, "assembly-unmatched")
    choose(page, "Station of M1", "Lathe")
    expect(cell(page, "MTTR", "Lathe")).not_to_have_value("")
    page.reload()
    for machine, station in {"M1": "Mill", "M2": "Press", "M3": "Test"}.items():
        choose(page, f"Station of {machine}", station)
    expect(cell(page, "MTTR", "Lathe")).to_have_value("")
    expect(cell(page, "Buffer after", "Mill")).to_have_value("6")

    expect(calculate(page)).to_contain_text("pallets")
    report = downloaded(page, "Download the report").content.decode()
    assert all(
        text in report for text in ("gearboxes.csv", "stops.csv", "changed on the page", "was assumed")
    )
    assert "no station ever stops" not in report
    seen(page, "assembly-report")


def test_what_a_file_leaves_open_is_asked(page):
    press(page, "Paste from Excel")
    page.keyboard.insert_text(
        "Station\tCycle time\tMTBF (h)\tMTTR (min)\tRoom\nSaw\t45\t3\t10\t7\nMill\t48\t2\t6\t\n"
    )
    read(page, lambda: press(page, "Read the rows"))
    seen(page, "units")
    read(page, lambda: page.locator(".asked select").select_option(index=1))
    expect(cell(page, "Cycle time", "Mill")).to_have_value("48 s")
    unfold(page, "Columns of the sheet")
    choose(page, "Meaning of Room in the sheet", "Buffer after it")
    expect(cell(page, "Buffer after", "Saw")).to_have_value("7")

    page.locator("#sheet-file").set_input_files(INPUTS / "stations_availability.xlsx")
    expect(page.get_by_text("Read 4 stations")).to_be_visible()
