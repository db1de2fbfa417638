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

_TEMPLATES = Environment(
    loader=PackageLoader("interstage.reports.html"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
)
_TEMPLATES.globals.update(track_svg=track_svg, time_svg=time_svg)
_TEMPLATES.globals.update(bars_svg=bars_svg, line_svgs=line_svgs, plot_svg=plot_svg, legend=legend, zip=zip)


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
