from playwright.sync_api import expect

import interstage
from scenarios.reading.files import Upload
from tests.interstage.reports.documents import book_of
from tests.interstage.service.page.plants import BOTTLING, stop_log
from tests.interstage.service.page.steps import downloaded, press, seen, send, unfold
from tests.interstage.service.page.test_files import choose, read

LOG = Upload("march.csv", stop_log({"Filler": {"Jam": (45, 2), "X7": (400, 20)}}).encode())


def test_the_report_follows_the_choices_and_its_files_download(page, tmp_path):
    report = page.locator("#log-report")
    read(page, lambda: send(page, "sheet", "hall.csv", BOTTLING))
    expect(report).to_be_hidden()
    read(page, lambda: send(page, "log", *LOG))
    expect(report.get_by_role("row", name="X7 Failure")).to_be_visible()
    unfold(page, "Labels in the log")
    choose(page, "Kind of X7", "A planned stop")
    expect(report.get_by_role("row", name="X7 Planned")).to_be_visible()
    seen(page, "log-report")

    result = interstage.fit(LOG, planned=["X7"])
    html = interstage.report(result, tmp_path / "log.html").read_bytes()
    assert downloaded(page, "Download the log's report").content == html
    events = interstage.write_events(result, tmp_path / "events.csv", csv="semicolon").read_bytes()
    assert downloaded(page, "Events with semicolons").content == events
    assert book_of(downloaded(page, "Events for Excel").content).sheetnames == ["Events"]
    press(page, "Start over")
    expect(report).to_be_hidden()


def test_a_log_is_shown_without_a_table_and_beside_one_that_is_refused(page):
    lane = page.locator("#log-report").get_by_role("img", name="Filler: in failure").first
    read(page, lambda: send(page, "log", *LOG))
    expect(lane).to_be_visible()
    read(page, lambda: send(page, "sheet", "wrong.csv", "Station,Colour\nFiller,red\n"))
    expect(lane).to_be_hidden()
    read(page, lambda: send(page, "log", *LOG))
    expect(lane).to_be_visible()
    seen(page, "log-report-alone")
    read(page, lambda: send(page, "log", "notes.csv", "nothing,here\n1,2\n"))
    expect(page.locator("#log-report")).to_be_hidden()
