"""A report's outline as HTML, by the templates in this folder."""

from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from interstage.presenting.table import printable
from interstage.presenting.words.doubts import HOW_TO_SETTLE_REPORT, doubt_answers, doubts_heading
from interstage.reports.charts.chart_types import LineDiagram
from interstage.reports.outline import Outline
from interstage.reports.pictures.bars import drawn_bars
from interstage.reports.pictures.diagram import diagram_svgs
from interstage.reports.pictures.plot import plot_legend, plot_svg
from interstage.reports.pictures.shift import time_axis_svg, timeline_svg
from interstage.reports.pictures.states import calendar_axis_svg, state_lane_svg, state_legend

_LONGEST_WORD = 20  # that a printed table keeps whole
_CHARACTERS_IN_ROW = 110  # across a sheet of A4
_ROWS_ON_FIRST_PAGE = 40  # of text and tables, beside its title, key figures and signatures
_ROWS_AROUND_TABLE = 2  # for its header and its note


def _has_long_word(cell: object) -> bool:
    return any(len(word) > _LONGEST_WORD for word in str(cell).split())


def _is_crowded(report: Outline) -> bool:
    """Whether the first page needs smaller type to stay one page."""
    paragraphs = [" ".join(report.answer), report.description or "", *report.warnings]
    rows = 0
    for topic in report.topics:
        paragraphs.append(" ".join([topic.question, *topic.sentences]))
        if topic.table and topic.table.rows:
            rows += len(topic.table.rows) + _ROWS_AROUND_TABLE
    rows += sum(len(paragraph) // _CHARACTERS_IN_ROW + 1 for paragraph in paragraphs)
    return rows > _ROWS_ON_FIRST_PAGE


def _without_controls(value: object) -> str:
    """Spell out the control characters in whatever a template prints, but for markup that was made here."""
    if isinstance(value, Markup):
        return value
    return printable(str(value))


_TEMPLATES = Environment(
    loader=PackageLoader("interstage.reports.html"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=_without_controls,
)
_TEMPLATES.globals.update(
    calendar_axis_svg=calendar_axis_svg,
    diagram_svgs=diagram_svgs,
    doubt_answers=doubt_answers,
    doubts_heading=doubts_heading,
    drawn_bars=drawn_bars,
    has_long_word=_has_long_word,
    how_to_settle=HOW_TO_SETTLE_REPORT,
    is_crowded=_is_crowded,
    plot_legend=plot_legend,
    plot_svg=plot_svg,
    state_lane_svg=state_lane_svg,
    state_legend=state_legend,
    time_axis_svg=time_axis_svg,
    timeline_svg=timeline_svg,
    zip=zip,
)


@cache
def css(name: str) -> str:
    return files("interstage.reports.html").joinpath("templates", f"{name}.css").read_text("utf-8")


def body(report: Outline) -> str:
    """The report as one `div`, which `css("body")` styles."""
    return _TEMPLATES.get_template("body.html").render(report=report)


def drawing(diagram: LineDiagram) -> str:
    """A line's layout alone, in the same kind of `div`."""
    return _TEMPLATES.get_template("drawing.html").render(diagram=diagram)


def document(report: Outline) -> str:
    """The report as a whole file that needs nothing else."""
    styles = Markup(css("body") + css("document"))
    return _TEMPLATES.get_template("document.html").render(report=report, styles=styles)
