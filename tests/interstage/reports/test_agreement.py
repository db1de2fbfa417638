"""Every medium shows the same numbers."""

import json
import re

import pytest
import yaml
from typer.testing import CliRunner

from interstage.cli.app import app
from tests.interstage.reports.documents import AWKWARD, NAMES, Page, book_of, rows_of

NUMBER = re.compile(r"[+-]?[\d,]*\.?\d+%?")
FIGURE = re.compile(r"#( ± #| \(# to #\))?".replace("#", NUMBER.pattern))
COMMANDS = {
    "evaluate": ["--precision", "0.02"],
    "size": ["--method", "decomposition", "--budget", "3000"],
    "tradeoff": ["--method", "decomposition", "--points", "3"],
    "compare": ["--precision", "0.02"],
}


@pytest.fixture(scope="module", params=COMMANDS)
def outputs(request, tmp_path_factory):
    """What one command prints and writes, by medium."""
    folder = tmp_path_factory.mktemp(request.param)
    (folder / "line.yaml").write_text(yaml.safe_dump(AWKWARD))

    def run(format, *flags):
        report = folder / f"report.{format}"
        words = [request.param, str(folder / "line.yaml"), *COMMANDS[request.param], "--report", str(report)]
        done = CliRunner().invoke(app, [*words, *flags])
        assert done.exit_code == 0, done.output
        return done.stdout, report.read_bytes()

    (terminal, html), (printed, xlsx), (_, csv) = run("html"), run("xlsx", "--json"), run("csv")
    return {
        "terminal": terminal,
        "json": json.loads(printed),
        "html": Page(html),
        "figures": Page(html.partition(b"<h2>The figures</h2>")[2].partition(b"<h2>Inputs</h2>")[0]),
        "xlsx": book_of(xlsx),
        "csv": rows_of(csv),
    }


def displayed(cell):
    """As a spreadsheet shows a number."""
    digits = cell.number_format.split(";")[0]
    decimals = len(digits.rstrip("%").partition(".")[2])
    value = round(cell.value * (100 if "%" in digits else 1), decimals) + 0.0
    sign = "+" if digits[0] == "+" and value else ""
    text = f"{value:{sign},.{decimals}f}"
    if "%" in digits:
        text += "%"
    return text


def figure_rows(page):
    """The figures in each row of the tables, each followed by its interval or the ends of its range."""
    rows = [
        [part for cell in row if FIGURE.fullmatch(cell) for part in NUMBER.findall(cell)] for row in page.rows
    ]
    return [row for row in rows if row]


@pytest.mark.slow
def test_the_workbook_has_the_pages_figures_as_numbers(outputs):
    rows = [
        [displayed(cell) for cell in row if isinstance(cell.value, int | float)]
        for row in outputs["xlsx"]["The figures"].iter_rows()
    ]
    assert [row for row in rows if row] == figure_rows(outputs["figures"])


def test_the_page_has_the_terminals_answer_and_figures(outputs):
    opening, _, tables = outputs["terminal"].partition("\n\n")
    assert " ".join(opening.split()) in outputs["html"].prose
    rows = figure_rows(outputs["figures"])
    stations_and_buffers_on_the_page_alone = (
        0 if outputs["json"]["kind"] == "evaluate" else 2 * len(NAMES) - 1
    )
    remaining = iter(NUMBER.findall(tables))
    assert all(
        figure in remaining
        for row in rows[: len(rows) - stations_and_buffers_on_the_page_alone]
        for figure in row
    )


def test_throughput_is_the_jsons_rounded_on_the_page_and_whole_in_the_rows(outputs):
    data = outputs["json"]
    made = {
        "tradeoff": data.get("points"),
        "compare": [data, *data.get("what_ifs", ())],
    }.get(data["kind"], data["lines"] * len(NAMES))
    expected = [each["throughput"] for each in made]
    assert [float(row["throughput"]) for row in outputs["csv"]] == expected
    assert {row["time_unit"] for row in outputs["csv"]} == {data["time_unit"]}

    header, *rows = outputs["xlsx"]["Data"].values
    assert [row[header.index("throughput (/min)")] for row in rows] == pytest.approx(expected, rel=1e-14)

    shown = {figure for row in figure_rows(outputs["figures"]) for figure in row}
    for value in expected[data["kind"] == "compare" :]:
        assert shown & {f"{value:.{decimals}f}" for decimals in range(2, 7)}


def test_names_stay_text(outputs):
    page, book = outputs["html"], outputs["xlsx"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not page.tags & {"b", "script"}
    assert not any(cell.hyperlink for cell in cells)
    formulas = [cell for cell in cells if cell.data_type == "f"]
    assert not [cell.value for cell in formulas if cell.value in ("=1+1", "=2+2") or not cell.column > 1]
    assert set(NAMES) <= set(page.texts) & {cell.value for cell in cells}

    texts = [text for row in outputs["csv"] for text in (*row, *row.values())]
    assert not [text for text in texts if text.startswith(("=", "@"))]
    kind = outputs["json"]["kind"]
    named = {"compare": ["=2+2", "<i>Too dear</i>"], "evaluate": NAMES}.get(kind, NAMES[:2])
    assert all(name in outputs["terminal"] and name in " ".join(texts) for name in named)
