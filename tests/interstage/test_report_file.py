import csv
import datetime
import errno
import io
import os

import pytest

import interstage
from tests.interstage.reports.documents import Page, book_of, line_named

TABLE = "Station,Rate (/min),MTTF (min),MTTR (min),Buffer\nA,2,40,3,5\nB,2,50,4,\n"


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "stations.csv"
    path.write_text(TABLE)
    return path


def test_a_report_tells_how_its_input_was_read(table, tmp_path):
    result = interstage.evaluate(table)
    html = interstage.report(result, tmp_path / "REPORT.HTML").read_text("utf-8")
    told = {text.strip().replace(str(table), table.name) for text in result.scenario.source.reading}
    assert told <= set(Page(html).texts)
    assert table.name in html and str(table.parent) not in html


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_a_report_never_overwrites_its_input(table, tmp_path, link):
    target = tmp_path / "other.csv" if link else table
    if link:
        link(table, target)
    with pytest.raises(interstage.InputError, match="it is an input"):
        interstage.report(interstage.evaluate(table), target)
    assert table.read_text() == TABLE


def test_nor_when_the_scenario_is_given_again_as_plain_data(table):
    result = interstage.evaluate(table)
    with pytest.raises(interstage.InputError, match="it is an input"):
        interstage.report(result, table, scenario=result.scenario.to_dict())


@pytest.mark.parametrize("name", ["report.html", "report.xlsx", "report.csv"])
def test_a_failed_write_leaves_the_earlier_report_whole(table, tmp_path, monkeypatch, name):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = interstage.report(interstage.evaluate(table), tmp_path / name)
    earlier = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(interstage.InputError, match="No space left"):
        interstage.report(interstage.evaluate(line_named("XY")), path)
    assert path.read_bytes() == earlier
    assert set(tmp_path.iterdir()) == {table, path}


@pytest.mark.parametrize(("name", "why"), [("report.pdf", "must end in"), ("none/report.html", "folder")])
def test_a_path_that_cannot_be_a_report(table, tmp_path, name, why):
    with pytest.raises(interstage.InputError, match=why):
        interstage.report(interstage.evaluate(table), tmp_path / name)


def test_a_result_read_back_from_json_needs_its_own_scenario(table, tmp_path):
    result, path = interstage.size(table, total=8), tmp_path / "report.html"
    copy = interstage.SizeResult.model_validate_json(result.model_dump_json())
    with pytest.raises(interstage.InputError, match="scenario="):
        interstage.report(copy, path)
    with pytest.raises(interstage.InputError, match="other lines"):
        interstage.report(copy, path, scenario=line_named("XY"))
    assert (
        interstage.report(copy, path, scenario=table).read_bytes()
        == interstage.report(result, path).read_bytes()
    )


def test_only_a_result_makes_a_report(table, tmp_path):
    with pytest.raises(interstage.InputError, match="not Scenario"):
        interstage.report(interstage.load(table), tmp_path / "report.html")


def test_a_title_an_author_and_a_date_stay_text(table, tmp_path):
    result = interstage.evaluate(table)
    about = {"title": "=Request <b>7</b>", "author": "Line & Co", "date": datetime.date(2026, 3, 2)}
    page = Page(interstage.report(result, tmp_path / "report.html", **about).read_bytes())
    sheet = book_of(interstage.report(result, tmp_path / "report.xlsx", **about).read_bytes())["Summary"]
    shown = ["=Request <b>7</b>", "Line & Co, 2026-03-02"]
    assert set(shown) <= set(page.texts) and "b" not in page.tags
    assert [(cell.value, cell.data_type) for cell in sheet["A"][:2]] == [(text, "s") for text in shown]


def test_a_semicolon_csv_has_the_same_cells_with_decimal_commas(tmp_path):
    result = interstage.evaluate(line_named(["No. 1; left", "B"]))
    plain, european = (
        list(csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=mark))
        for form, mark in (("comma", ","), ("semicolon", ";"))
        for path in [interstage.report(result, tmp_path / f"{form}.csv", csv=form)]
    )
    column = plain[0].index("throughput")
    assert european[0] == plain[0] and "No. 1; left" in european[1]
    assert european[1][column] == repr(result.lines[0].throughput).replace(".", ",")
    with pytest.raises(interstage.InputError, match="--csv"):
        interstage.report(result, tmp_path / "tabs.csv", csv="tab")
