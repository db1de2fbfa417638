"""A result as the content of a report."""

from importlib.resources import files
from typing import Literal

from markupsafe import Markup

from interstage.calls.background import Background
from interstage.presenting.sentences import answer
from interstage.presenting.tables import tables
from interstage.results.base import Result
from scenarios.model import Scenario

Format = Literal["html", "xlsx", "csv"]


def render(result: Result, scenario: Scenario, format: Format, background: Background | None) -> bytes:
    return f"<!doctype html><meta charset=utf-8>{body(result, scenario, background)}".encode()


def body(result: Result, scenario: Scenario, background: Background | None) -> str:
    parts = [Markup("<p>{}</p>").format(" ".join(answer(result)))]
    for table in tables(result):
        rows = (
            Markup().join(Markup("<td>{}</td>").format(str(c)) for c in row)
            for row in (table.columns, *table.rows)
        )
        parts.append(
            Markup("<h3>{}</h3><table><tr>{}</table>").format(table.title, Markup("<tr>").join(rows))
        )
    return f'<div class="interstage">{"".join(parts)}</div>'


def stylesheet() -> str:
    return files("interstage.reports").joinpath("templates/report.css").read_text("utf-8")
