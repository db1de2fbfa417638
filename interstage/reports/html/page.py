"""An outline as HTML."""

from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from interstage.presenting.table import printable
from interstage.reports.charts.kinds import Sketch
from interstage.reports.outline import Outline
from interstage.reports.pictures.bars import bars_svg
from interstage.reports.pictures.line import line_svgs
from interstage.reports.pictures.plot import legend, plot_svg
from interstage.reports.pictures.shift import time_svg, track_svg

_LONGEST_WORD = 20  # that a printed table keeps whole
_ROW = 110  # characters across a sheet of A4
_ROWS = 40  # of text and tables that fit on the first page, beside its title, key figures and signatures


def _has_long_word(cell: object) -> bool:
    return any(len(word) > _LONGEST_WORD for word in str(cell).split())


def _is_crowded(report: Outline) -> bool:
    """Whether the first page needs smaller type to stay one page."""
    paragraphs = [" ".join(report.answer), report.description or "", *report.warnings]
    paragraphs += [" ".join([topic.question, *topic.sentences]) for topic in report.topics]
    tables = sum(len(topic.table.rows) + 2 for topic in report.topics if topic.table and topic.table.rows)
    return tables + sum(len(text) // _ROW + 1 for text in paragraphs) > _ROWS


_TEMPLATES = Environment(
    loader=PackageLoader("interstage.reports.html"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
)
_TEMPLATES.globals.update(
    bars_svg=bars_svg,
    has_long_word=_has_long_word,
    is_crowded=_is_crowded,
    legend=legend,
    line_svgs=line_svgs,
    plot_svg=plot_svg,
    time_svg=time_svg,
    track_svg=track_svg,
    zip=zip,
)


@cache
def css(name: str) -> str:
    return files("interstage.reports.html").joinpath("templates", f"{name}.css").read_text("utf-8")


def division(report: Outline) -> str:
    """One `div`, which `css("body")` styles."""
    return _TEMPLATES.get_template("body.html").render(report=report)


def drawing(sketch: Sketch) -> str:
    """One `div` of the same kind, that holds only a line's layout."""
    return _TEMPLATES.get_template("drawing.html").render(sketch=sketch)


def document(report: Outline) -> str:
    """A whole file that needs nothing else."""
    return _TEMPLATES.get_template("document.html").render(
        report=report, styles=Markup(css("body") + css("document"))
    )
