"""The event table as a file. The logs are invented."""

import json
from datetime import datetime
from itertools import repeat
from pathlib import Path

import pytest

import interstage
from tests.interstage.cli.test_app import run
from tests.interstage.reports.documents import book_of, rows_of

EXPORTS = Path(__file__).parent.parent / "data" / "exports"
LOGS = [
    name for name, case in json.loads((EXPORTS / "expected.json").read_bytes()).items() if "machines" in case
]
LOG = """Machine,Start,End,Reason
=Füller,2026-03-02 07:10:05,2026-03-02 07:25:30,@Jam
=Füller,2026-03-03 12:00:00,2026-03-03 12:40:00,Changeover
Capper,2026-03-05 15:30:00,2026-03-05 15:38:00,2026-01-01
"""


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text(LOG, "utf-8")
    return path


def figures(result):
    return {
        (machine.name, key): getattr(machine, key)
        for machine in result.machines
        for key in ("stops", "mttr", "repair_cv", "mttf")
    }


@pytest.mark.parametrize(
    ("file", "form"),
    [
        ("events.csv", "comma"),
        pytest.param("events.csv", "semicolon", marks=pytest.mark.slow),
        pytest.param("events.xlsx", "comma", marks=pytest.mark.slow),
    ],
)
@pytest.mark.parametrize("name", LOGS)
def test_the_events_of_an_export_read_back_to_the_same_figures(tmp_path, name, file, form):
    result = interstage.fit(EXPORTS / name)
    again = interstage.fit(interstage.write_events(result, tmp_path / file, csv=form))
    assert figures(again) == pytest.approx(figures(result))


@pytest.mark.parametrize("file", ["events.csv", "events.xlsx"])
def test_text_that_looks_like_a_formula_reads_back(log, tmp_path, file):
    result = interstage.fit(log)
    again = interstage.fit(interstage.write_events(result, tmp_path / file))
    assert list(again.events.rows()) == list(result.events.rows())


def test_a_cell_that_is_mended_changes_the_figures(log, tmp_path):
    path = interstage.write_events(interstage.fit(log), tmp_path / "e.xlsx")
    book = book_of(path.read_bytes())
    assert [cell.value for cell in book.active["D"]] == ["Counts as", "failure", "planned", "failure"]
    book.active["D3"] = "failure"
    book.active["C2"] = datetime(2026, 3, 2, 7, 30, 5)
    book.save(path)
    assert figures(interstage.fit(path))["=Füller", "mttr"] == pytest.approx((20 + 40) / 2)


def test_a_workbook_has_dates_and_text_under_a_frozen_filter(log, tmp_path):
    sheet = book_of(interstage.write_events(interstage.fit(log), tmp_path / "e.xlsx").read_bytes()).active
    cells = {cell.value: cell for row in sheet.iter_rows() for cell in row}
    assert cells[datetime(2026, 3, 2, 7, 10, 5)].number_format == "yyyy-mm-dd hh:mm:ss"
    assert [cells[text].data_type for text in ("=Füller", "@Jam", "2026-01-01")] == ["s", "s", "s"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)


def test_a_time_with_an_offset_stays_text(log, tmp_path):
    path = interstage.write_events(interstage.fit(log, time_zone="Europe/Berlin"), tmp_path / "e.xlsx")
    assert book_of(path.read_bytes()).active["B2"].value == "2026-03-02 07:10:05+01:00"


def test_a_csv_opens_in_excel_as_text(log, tmp_path):
    content = interstage.write_events(interstage.fit(log), tmp_path / "e.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    assert {"'=Füller", "'@Jam"} <= {cell for row in rows_of(content) for cell in row.values()}


def test_more_events_than_excel_has_rows_are_refused(log, tmp_path):
    result = interstage.fit(log)
    result.events.rows = lambda: repeat(["Saw"], 2**20)
    with pytest.raises(interstage.InputError, match=r"1,048,575 events.*as CSV"):
        interstage.write_events(result, tmp_path / "e.xlsx")
    assert list(tmp_path.iterdir()) == [log]


def test_what_cannot_be_written_is_refused(log, tmp_path):
    result = interstage.fit(log)
    stored = interstage.FitResult.model_validate_json(result.model_dump_json())
    for given, path, why in [
        (result, log, "it is an input"),
        (result, tmp_path / "e.html", "must end in .csv or .xlsx"),
        (stored, tmp_path / "e.csv", "holds no events"),
        (result.events, tmp_path / "e.csv", "a result of fit"),
    ]:
        with pytest.raises(interstage.InputError, match=why):
            interstage.write_events(given, path)
    assert log.read_text("utf-8") == LOG


def test_the_command_writes_what_python_writes(log, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("fit", log, "--report", "a.html", "--title", "Hall 4", "--events", "a.csv", "--csv", "semicolon")
    result = interstage.fit(log)
    assert Path("a.html").read_bytes() == interstage.report(result, "b.html", title="Hall 4").read_bytes()
    assert (
        Path("a.csv").read_bytes() == interstage.write_events(result, "b.csv", csv="semicolon").read_bytes()
    )


@pytest.mark.parametrize(
    ("flags", "why"),
    [
        (["--report", "r.html", "--events", "stops.csv"], "it is an input"),
        (["--report", "stops.csv"], "it is an input"),
        (["--report", "r.csv", "--events", "./r.csv"], "both name"),
        (["--events", "e.csv", "--title", "Hall 4"], "--title is for a report"),
        (["--csv", "semicolon"], "--csv is for a report"),
    ],
)
def test_the_command_refuses_before_it_reads(log, tmp_path, monkeypatch, flags, why):
    monkeypatch.chdir(tmp_path)
    outcome = run("fit", log, *flags)
    assert (outcome.exit_code, outcome.stdout, list(tmp_path.iterdir())) == (2, "", [log])
    assert why in outcome.stderr


def test_csv_has_no_decimals_in_a_rows_number(log, tmp_path):
    path = interstage.write_events(interstage.fit(log), tmp_path / "events.csv")
    assert [row["Source row"] for row in rows_of(path.read_bytes())] == ["2", "3", "4"]


def test_events_that_rest_on_open_guesses_come_with_a_warning(log, tmp_path):
    words = ["fit", log, "--events", tmp_path / "events.csv"]
    assert "does not ask again" in run(*words).stderr
    assert "does not ask again" not in run(*words, "--accept").stderr
