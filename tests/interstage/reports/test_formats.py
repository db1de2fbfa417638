import io
import re
import zipfile
from threading import Event

import pytest

import interstage
from interstage.calls.report_data import report_data
from interstage.presenting.key_figures import yearly_profit_gain
from interstage.reports.formats import body, line_drawing, render, stylesheet
from tests.cases import plan
from tests.interstage.reports.documents import (
    AWKWARD,
    MONEY,
    Page,
    answered,
    book_of,
    line_named,
    rendered,
    rows_of,
)

FORMATS = ("html", "xlsx", "csv")


def in_every_format(result):
    curves = report_data(result, result.scenario)
    html, xlsx, csv = (render(result, result.scenario, format, curves) for format in FORMATS)
    return Page(html), book_of(xlsx), rows_of(csv)


def test_the_verdict_and_the_money_come_first_and_the_method_last():
    result, _ = answered("two stations")
    texts = [text for text in Page(body(result, result.scenario, None)).texts if text]
    assert texts[0] == "It pays."
    assert f"{result.capital:,.0f} of capital" in texts[1].split(". ")[0]
    assert f"Interstage {interstage.__version__} with method auto, seed 0" in texts[-1]
    assert texts.index("Inputs") < texts.index("Assumptions") < texts.index("Method")


def test_the_curves_are_marked_with_the_results_own_figures():
    result, _ = answered("two stations")
    texts = Page(rendered("two stations", "html")).texts
    texts = texts[texts.index("What storage buys") :]
    marks = [texts[k : k + 2] for k, text in enumerate(texts) if text in ("Installed", "Recommended")]
    assert marks[:4] == [
        ["Installed", f"{result.baseline.lines[0].throughput:.3f}"],
        ["Recommended", f"{result.lines[0].throughput:.3f}"],
        ["Installed", "0"],
        ["Recommended", yearly_profit_gain(result).bare],
    ]


@pytest.mark.parametrize(
    ("question", "axes"),
    [
        (
            "two stations",
            ["Capital (money)", "Throughput (/min)", "Profit gain (money a year)", "Share of time (%)"],
        ),
        (
            "awkward sizing",
            ["Storage (units)", "Buffer after <b>x</b> (units)", "Availability (%)", "Total 10"],
        ),
        ("what-ifs", ["*.mttr (min)", "Gain (/min)"]),
    ],
)
def test_charts_have_units(question, axes):
    assert set(axes) <= set(Page(rendered(question, "html")).texts)


def test_a_plot_with_more_curves_than_colours_takes_them_again():
    result, data = answered("awkward sizing")
    ((name, curves),) = data.splits.items()
    seven = [curves[0]._replace(total=total) for total in range(1, 8)]
    data = data._replace(splits={name: seven})
    book = book_of(render(result, result.scenario, "xlsx", data))
    assert "Total 7" in [cell.value for cell in book["Chart data"]["A"]]
    used = set(re.findall(r"series-\d+", body(result, result.scenario, data)))
    assert used == set(re.findall(r"series-\d+", stylesheet()))


@pytest.mark.parametrize(("unknown", "known"), [("empty", "full"), ("full", "empty")])
def test_a_buffer_may_lack_either_its_time_empty_or_its_time_full(unknown, known):
    result = interstage.evaluate(line_named("ABC"), "decomposition")
    first, second = result.lines[0].buffers
    buffers = [first.model_copy(update={unknown: None}), second]
    result = result.model_copy(update={"lines": [result.lines[0].model_copy(update={"buffers": buffers})]})
    page, book, rows = in_every_format(result)

    shown = {unknown: "\N{EN DASH}", known: f"{getattr(first, known):.0%}"}
    assert [shown["empty"], shown["full"]] in [row[-2:] for row in page.rows]
    assert "None" not in page.texts

    stored = {unknown: None, known: pytest.approx(getattr(first, known))}
    cells = [row[3:5] for row in book["The figures"].iter_rows(values_only=True)]
    assert (stored["empty"], stored["full"]) in cells
    assert rows[0][f"buffer_{unknown}"] == ""


def test_a_workbooks_charts_refer_only_to_its_own_cells():
    with zipfile.ZipFile(io.BytesIO(rendered("what-ifs", "xlsx"))) as archive:
        charts = [archive.read(name).decode() for name in archive.namelist() if "charts/chart" in name]
    assert len(charts) == 5
    assert "<c:errBars>" in charts[0]
    assert all(
        re.fullmatch(r"'Chart data'![$A-Z\d:]+", f) for f in re.findall("<c:f>(.*?)</c:f>", "".join(charts))
    )


@pytest.mark.parametrize("name", ["<r><t>x</t></r>", "https://example.invalid/", "{=1+1}", "007"])
def test_text_that_a_workbook_could_take_for_something_else(name):
    _, book, _ = in_every_format(interstage.evaluate(line_named([name, "B"])))
    cell = book["Inputs"]["A3"]
    assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (name, "s", None)


def test_a_csv_disarms_formulas_but_not_negative_numbers():
    rows = rows_of(rendered("what-ifs", "csv"))
    assert rows[1]["name"] == "'=2+2"
    assert float(rows[2]["profit_gain"]) < 0


@pytest.mark.parametrize("format", FORMATS)
def test_the_same_result_gives_the_same_bytes(format):
    result, curves = answered("two stations")
    assert render(result, result.scenario, format, curves) == rendered("two stations", format)


def test_a_workbook_holds_no_date_of_writing():
    assert book_of(rendered("two stations", "xlsx")).properties.modified.year == 2000


def test_the_body_suits_a_strict_content_security_policy():
    result, curves = answered("what-ifs")
    html = body(result, result.scenario, curves)
    page = Page(html)
    assert html.startswith('<div class="interstage">') and html.endswith("</div>")
    assert "svg" in page.tags and not page.tags & {"script", "style", "link", "img"}
    assert not page.attributes & {"style", "href", "src", "id"}


def test_the_stylesheet_touches_nothing_outside_a_report():
    rules = re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/|\([^{}]*?\)", "", stylesheet()))
    assert {part.split()[0] for rule in rules for part in rule.split(",")} == {".interstage", "@media"}


def test_a_notebook_shows_a_result_that_was_read_back_from_json():
    result, _ = answered("awkward curve")
    copy = interstage.TradeoffResult.model_validate_json(result.model_dump_json())
    page = Page(copy._repr_html_())
    assert {"Throughput against capital", "<b>x</b>"} <= set(page.texts)
    assert "Inputs" not in page.texts


@pytest.mark.parametrize("call", [interstage.evaluate, interstage.size, interstage.tradeoff])
def test_one_station_alone(call):
    page, book, rows = in_every_format(call(plan({"rate": 2, "mttf": 9, "mttr": 1}, **MONEY)))
    assert "1.80" in page.prose and "What storage buys" not in page.texts
    assert "Summary" in book.sheetnames
    assert float(rows[0]["throughput"]) == pytest.approx(1.8)


def test_a_comparison_that_was_run_as_parts_is_not_said_to_flow():
    what_if = {"name": "Uneven", "set": {"A.processing": "exponential"}}
    written = interstage.load(line_named("AB", what_if=[what_if]))
    result = interstage.compare(written, method="decomposition")
    prose = Page(body(result, written, None)).prose
    assert "Parts move one by one." in prose
    assert "Material flows continuously." not in prose


def test_a_curve_that_is_flat():
    page, _, _ = in_every_format(interstage.tradeoff(plan({"rate": 2}, {"rate": 3}), total=10, points=3))
    assert {"Throughput against storage", "never fails"} <= set(page.texts)


def test_a_csv_of_lines_with_and_without_buffers():
    lines = [*line_named("A", name="Short")["lines"], *line_named("AB", name="Long")["lines"]]
    _, _, rows = in_every_format(interstage.evaluate({"lines": lines}))
    assert [row["buffer_size"] for row in rows] == ["", "5.0", ""]


def test_what_a_method_cannot_give_is_left_out():
    result, data = answered("awkward sizing")
    page = Page(body(result, result.scenario, data._replace(shifts={})))
    assert "Output if never starved or blocked (/min)" in page.texts
    assert not {"Starved", "Mean level", "None", "nan"} & set(page.texts)
    assert {row["starved"] for row in rows_of(rendered("awkward sizing", "csv"))} == {""}


@pytest.mark.parametrize("call", [interstage.size, interstage.tradeoff, interstage.compare])
def test_a_stopped_result_says_so_before_any_picture(call):
    stop = Event()
    stop.set()
    result = call(AWKWARD, method="decomposition", stop=stop)
    page, book, _ = in_every_format(result)
    warning = result.warnings[-1]
    assert "stopped" in warning
    assert page.texts.index(warning) < page.texts.index("bottleneck")
    assert f"Warning: {warning}" in [cell.value for cell in book["Summary"]["A"][:10]]


def test_the_shift_that_is_drawn_is_a_typical_one():
    result, data = answered("two stations")
    (shift,) = data.shifts.values()
    old, new = (run.made.sum() / shift.length for run in (shift.installed, shift.sized))
    assert old == pytest.approx(result.baseline.lines[0].throughput, rel=0.03)
    assert new - old == pytest.approx(result.gain, rel=0.25)
    texts = Page(rendered("two stations", "html")).texts
    assert [text.partition(":")[0] for text in texts if ": made " in text] == ["Installed", "Recommended"]


def test_a_line_is_drawn_from_its_inputs_alone():
    page = Page(line_drawing(interstage.example("assembly").lines[0]))
    assert {"Mill B", "merge", "assembly", "\N{MULTIPLICATION SIGN}2", "6 pallets", "2% scrap"} <= set(
        page.texts
    )


@pytest.mark.parametrize(
    ("question", "shown"),
    [
        (
            "bottling-hall",
            ["15 m", "Conveyors, as installed", "Crews", "Scrap", "Weibull, shape 0.8", "2,400 a metre"],
        ),
        ("assembly", ["1 from Wash and 2 from Shaft lathe", "Pallet loops", "Throughput (gearboxes/min)"]),
    ],
)
def test_a_real_line_shows_its_own_keys_and_units(question, shown):
    page = Page(rendered(question, "html"))
    assert {*shown, "Profit a year (EUR)", "Of which waiting for a crew"} <= set(page.texts)
    assert {row["currency"] for row in rows_of(rendered(question, "csv"))} == {"EUR"}
