"""The page in a real browser. With INTERSTAGE_SCREENSHOTS set to a folder, each step's picture goes there."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import interstage
from interstage.presenting.words.sentences import answer
from interstage.reports.formats import stylesheet
from scenarios.reading.files import Upload
from tests.interstage.service.samples import INPUTS, TOKEN

expect.set_options(timeout=60_000)

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def page(browser, server):
    """Fails on a script's error, a blocked resource, or a request to anywhere else."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "console", lambda message: "Content Security Policy" in message.text and faults.append(message.text)
    )
    page.on("request", lambda request: server.url in request.url or faults.append(request.url))
    page.goto(server.url)
    page.get_by_label("Token", exact=True).fill(TOKEN)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Use example")).to_be_enabled()
    yield page
    page.close()
    assert not faults


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.press("Enter")


def cell(page, column, station):
    return page.get_by_label(re.compile(rf"^{column} \(.*\), {re.escape(station)}$"))


def downloaded(page, name):
    with page.expect_download() as waiting:
        press(page, name)
    return Upload(waiting.value.suggested_filename, waiting.value.path().read_bytes())


def seen(page, step):
    """Nothing makes the page scroll sideways, on a desk or on a phone."""
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        if folder := os.environ.get("INTERSTAGE_SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{step}-{width}.png"), full_page=True)


def test_from_an_example_to_the_report(page):
    seen(page, "start")
    press(page, "Use example")
    cell(page, "MTTR", "Filler").fill("4,5")
    page.get_by_text("How it is computed").press("Enter")
    page.get_by_label("Method").select_option("decomposition")
    press(page, "Calculate")
    expect(cell(page, "MTTR", "Filler")).to_be_focused()
    expect(cell(page, "MTTR", "Filler")).to_have_accessible_description(
        re.compile("^'4,5' can be read in two")
    )
    seen(page, "error")

    page.reload()
    expect(cell(page, "MTTR", "Filler")).to_have_value("4,5")
    cell(page, "MTTR", "Rinser").press("Enter")
    page.keyboard.type("270 s")
    changed = interstage.example("bottling").to_dict()
    changed["lines"][0]["stations"][2]["mttr"] = 4.5
    assert interstage.load(downloaded(page, "Download the scenario")) == interstage.load(changed)

    press(page, "Calculate")
    shown, result = page.locator("#answer"), interstage.size(changed, method="decomposition")
    expect(shown).to_contain_text(answer(result)[0])
    expect(shown.locator(".drawing")).to_contain_text("Palletiser")
    expect(shown.locator("svg.plot").first).to_be_visible()
    assert b"Palletiser" in downloaded(page, "Download the report").content
    assert downloaded(page, "For Excel").content.startswith(b"PK")
    seen(page, "recommendation")

    page.get_by_role("combobox", name="Station").select_option("Filler")
    page.get_by_label("By how many %").fill("20")
    press(page, "Compare")
    expect(page.locator("#comparison")).to_contain_text("Filler: shorter stops by 20%")
    seen(page, "what-if")
    stale = shown.get_by_text("The entries have changed")
    expect(stale).to_be_hidden()
    cell(page, "Speed", "Rinser").fill("550")
    expect(stale).to_be_visible()


def test_pasted_rows_are_asked_for_units_and_their_names_stay_text(page):
    press(page, "Paste from Excel")
    page.keyboard.insert_text(
        f"Station\tCycle time\tMTBF (h)\tMTTR (min)\n{MARKUP}\t45\t3\t10\nMill\t48\t2\t6\n"
    )
    press(page, "Read the rows")
    page.get_by_label("Unit of “Cycle time”").select_option("s")
    seen(page, "units")
    press(page, "Read again")
    expect(cell(page, "Cycle time", "Mill")).to_have_value("48 s")

    page.get_by_label("Reach an output").check()
    page.get_by_label("Target output").fill("900/h")
    press(page, "Calculate")
    expect(page.get_by_role("alert")).to_contain_text("out of reach")
    page.get_by_label("The line as it is").check()
    press(page, "Calculate")
    expect(page.locator("#answer .interstage")).to_contain_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)


def test_a_workbook_a_pasted_block_and_a_stop_log(page):
    page.locator("#sheet-file").set_input_files(INPUTS / "stations_availability.xlsx")
    expect(page.get_by_text("Read 4 stations")).to_be_visible()
    press(page, "Start over")
    press(page, "Undo starting over")
    page.get_by_label("Name of station 4").evaluate(
        """(input, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        "Cartoner\t2\t\r\nLabeller\t3\t\r\n",
    )
    expect(cell(page, "Speed", "Labeller")).to_have_value("3")

    page.locator("#log-file").set_input_files(INPUTS / "stops_overlapping.csv")
    expect(page.get_by_text("Running time was assumed")).to_be_visible()
    seen(page, "stop-log")
    page.get_by_label("Running time").fill("100 h")
    page.keyboard.press("Enter")
    expect(cell(page, "MTBF", "Labeller")).to_have_value("150")


def test_an_error_brings_up_its_line(page):
    page.get_by_label("Example").select_option("plant")
    press(page, "Use example")
    cell(page, "Speed", "Pasteuriser").fill("-1")
    page.get_by_label("Line shown").select_option("Glass")
    press(page, "Calculate")
    expect(cell(page, "Speed", "Pasteuriser")).to_have_attribute("aria-invalid", "true")


def test_cancelling_hangs_up(page):
    press(page, "Use example")
    expect(cell(page, "Speed", "Filler")).to_be_visible()
    page.get_by_text("How it is computed").click()
    page.get_by_label("Precision").fill("0.0001%")
    page.get_by_label("Effort").fill("1000")
    with page.expect_response("**/view"):
        press(page, "Calculate")
    expect(page.get_by_role("progressbar")).to_be_visible()
    seen(page, "progress")
    with page.expect_event("requestfailed"):
        press(page, "Cancel")
    expect(page.get_by_role("button", name="Calculate")).to_be_focused()


def test_the_page_and_the_report_share_no_class(client):
    def classes(css):
        return set(re.findall(r"\.([a-z][\w-]*)", css))

    own = classes(client.get("/page/styles/page.css").text)
    assert own & classes(stylesheet()) == {"interstage"}


def test_changing_the_time_unit_keeps_the_meaning_of_a_file(page):
    table = b"Machine,Rate (pcs/min),MTBF (h),MTTR (min),Buffer\nA,2,3,12,5\nB,3,2,6,\n"
    page.locator("#sheet-file").set_input_files({"name": "line.csv", "mimeType": "text/csv", "buffer": table})
    expect(page.get_by_text("Read 2 stations")).to_be_visible()
    page.get_by_label("Plain numbers and results in").select_option("h")
    kept = page.evaluate("async () => (await import('./page/entries/entries.js')).scenarioToSend()")
    first = interstage.load(kept).lines[0].stations[0]
    assert (kept["time_unit"], first.rate, first.mttf, first.mttr) == ("h", 120, 3, pytest.approx(0.2))
