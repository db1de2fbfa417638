"""Text, figures and tables on the sheets of a workbook."""

import math
from collections.abc import Sequence
from typing import Any

from interstage.presenting.figures import Figure
from interstage.presenting.table import Cell, Table, printable

BLUE = "#2F6FB3"

_WIDEST = 60  # a column, in characters
_LONGEST_UNIT = 40  # a number format may have 255 characters, and holds it up to three times
_WRAPPED = 15  # under a header that wraps
_ROW = 15  # points
_STYLES: dict[str, dict[str, Any]] = {
    "text": {},
    "wrapped": {"text_wrap": True},
    "title": {"bold": True, "font_size": 16},
    "heading": {"bold": True, "font_size": 12, "font_color": BLUE},
    "header": {"bold": True, "bottom": 1},
    "number header": {"bold": True, "bottom": 1, "align": "right"},
    "wrapped header": {"bold": True, "bottom": 1, "align": "right", "text_wrap": True, "valign": "bottom"},
    "strong": {"bold": True, "text_wrap": True},
    "note": {"italic": True, "font_color": "#595959"},
    "warning": {"text_wrap": True, "bold": True, "bg_color": "#FDE9C4"},
}
_ENTRY = {"font_color": "#0000FF", "bg_color": "#FFF9E5", "border": 1, "border_color": "#D9D9D9"}


def _pattern(figure: Figure) -> str:
    """A number format. Its unit is quoted, so that it can be nothing but text."""
    digits = "#,##0" + f".{'0' * figure.decimals}" * (figure.decimals > 0) + "%" * figure.percent
    unit = printable(figure.unit).replace('"', "'").replace("\n", " ")[:_LONGEST_UNIT]
    digits += f'" {unit}"' * bool(unit)
    return f"+{digits};-{digits};{digits}" if figure.signed else digits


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

    def label(self, *words: str) -> None:
        """The first cells of a row that is still being filled."""
        for column, text in enumerate(words):
            self._text(column, text, "text")
            self.widen(column, len(text) + 2)

    def table(self, table: Table) -> None:
        """A column of figures is followed by columns for their intervals and ranges, if they have any."""
        columns: list[tuple[str, bool, Sequence[Cell]]] = []
        for k, (title, numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
            cells = [row[k] for row in table.rows]
            intervals: list[Cell] = [(isinstance(cell, Figure) and cell.interval) or "" for cell in cells]
            columns.append((title, numeric, cells))
            if any(intervals):
                columns.append((f"{title} \N{PLUS-MINUS SIGN} 95%", True, intervals))
            ends = [cell.ends if isinstance(cell, Figure) else [] for cell in cells]
            for end, word in enumerate(("from", "to") if any(ends) else ()):
                columns.append((f"{title}, {word}".lstrip(", "), True, [e[end] if e else "" for e in ends]))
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
                self.number(column, value)
            elif value is not None:
                self.cells.write(self.row, column, value)
            shown = value.bare if isinstance(value, Figure) else value if isinstance(value, str) else ""
            wraps = bool(styles) and styles[column] == "wrapped header"
            self.widen(column, _WRAPPED if wraps else len(shown) + 2)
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

    def number(self, column: int, figure: Figure) -> None:
        """A number format can hide decimals but not tens or hundreds, so those are rounded away."""
        if figure.value is None:
            return
        value = round(figure.value, figure.decimals) if figure.decimals < 0 else figure.value
        self.cells.write_number(self.row, column, value, self._format(_pattern(figure)))

    def formula(self, column: int, formula: str, result: Figure | str) -> None:
        """With its result stored, for readers that do not calculate. It must hold nothing that a user wrote."""
        pattern, value = (_pattern(result), result.value) if isinstance(result, Figure) else ("0.0", result)
        self.cells.write_formula(self.row, column, formula, self._format(pattern), value)

    def entry(self, column: int, figure: Figure) -> None:
        """A number that the reader may change. It is empty if there is none yet."""
        key = f"entry {_pattern(figure)}"
        if key not in self._formats:
            self._formats[key] = self._book.add_format(_ENTRY | {"num_format": _pattern(figure)})
        self.cells.write(self.row, column, figure.value, self._formats[key])

    def _format(self, key: str) -> Any:
        if key not in self._formats:
            self._formats[key] = self._book.add_format(
                {"valign": "top"} | _STYLES.get(key, {"num_format": key})
            )
        return self._formats[key]
