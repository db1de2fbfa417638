"""Text, figures and tables on the sheets of a workbook."""

import math
from collections.abc import Sequence
from typing import Any

from interstage.presenting.figures import Figure
from interstage.presenting.table import Cell, Table, printable

BLUE = "#2F6FB3"

_WIDEST = 60  # a column, in characters
_ROW = 15  # points
_STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "wrapped": {"text_wrap": True},
    "title": {"bold": True, "font_size": 16},
    "heading": {"bold": True, "font_size": 12, "font_color": BLUE},
    "header": {"bold": True, "bottom": 1},
    "number header": {"bold": True, "bottom": 1, "align": "right"},
    "note": {"italic": True, "font_color": "#595959"},
    "warning": {"text_wrap": True, "bold": True, "bg_color": "#FDE9C4"},
}


class Sheet:
    """Filled from the top down. Whatever text holds, it is stored as text."""

    def __init__(self, book: Any, name: str) -> None:
        self.name, self.row = name, 0
        self.cells = book.add_worksheet(name)
        self.cells.hide_gridlines(2)
        self.cells.set_paper(9)  # A4
        self.cells.fit_to_pages(1, 0)
        self._book = book
        self._formats: dict[str, Any] = {}
        self._widths: dict[int, int] = {}

    def say(self, words: str, style: str = "text", width: int | None = None) -> None:
        """A row of its own. With `width`, it is wrapped over the first three columns, which are that wide."""
        if width:
            self.cells.merge_range(self.row, 0, self.row, 2, "", self._format(style))
            self.cells.set_row(self.row, _ROW * math.ceil(len(words) / width))
        elif style == "title":
            self.cells.set_row(self.row, 2 * _ROW)
        self._text(0, words, style)
        self.row += 1

    def table(self, table: Table) -> None:
        """A column of figures with intervals is followed by a column of those."""
        columns: list[tuple[str, bool, Sequence[Cell]]] = []
        for k, (title, numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
            cells = [row[k] for row in table.rows]
            intervals: list[Cell] = [(isinstance(cell, Figure) and cell.interval) or "" for cell in cells]
            columns.append((title, numeric, cells))
            if any(intervals):
                columns.append((f"{title} \N{PLUS-MINUS SIGN} 95%", True, intervals))
        self.say(table.heading, "heading")
        self.put(
            [title for title, *_ in columns], ["number " * numeric + "header" for _, numeric, _ in columns]
        )
        for row in zip(*(cells for *_, cells in columns), strict=True):
            self.put(row)
        if table.note:
            self.say(table.note, "note")
        self.row += 1

    def put(self, values: Sequence[Cell | float | None], styles: Sequence[str] = ()) -> None:
        for column, value in enumerate(values):
            if isinstance(value, str):
                self._text(column, value, styles[column] if styles else "wrapped")
            elif isinstance(value, Figure):
                self._figure(column, value)
            elif value is not None:
                self.cells.write(self.row, column, value)
            shown = value.bare if isinstance(value, Figure) else value if isinstance(value, str) else ""
            self.widen(column, len(shown) + 2)
        self.row += 1

    def widen(self, column: int, least: int) -> None:
        width = min(max(least, 11), _WIDEST)
        if width > self._widths.get(column, 0):
            self._widths[column] = width
            self.cells.set_column(column, column, width)

    def _text(self, column: int, words: str, style: str) -> None:
        # XlsxWriter would take "<r>...</r>" for its own markup of rich text.
        words = printable(words) + " " * words.endswith("</r>")
        if words or "header" in style:
            self.cells.write_string(self.row, column, words, self._format(style))

    def _figure(self, column: int, figure: Figure) -> None:
        """A number format can hide decimals but not tens or hundreds, so those are rounded away."""
        if figure.value is None:
            return
        digits = "#,##0" + f".{'0' * figure.decimals}" * (figure.decimals > 0) + "%" * figure.percent
        pattern = f"+{digits};-{digits};{digits}" if figure.signed else digits
        value = round(figure.value, figure.decimals) if figure.decimals < 0 else figure.value
        self.cells.write_number(self.row, column, value, self._format(pattern))

    def _format(self, key: str) -> Any:
        if key not in self._formats:
            self._formats[key] = self._book.add_format(
                {"valign": "top"} | _STYLES.get(key, {"num_format": key})
            )
        return self._formats[key]
