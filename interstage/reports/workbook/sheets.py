"""Text, figures and tables on the sheets of a workbook."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from interstage.presenting.figures import Figure
from interstage.presenting.table import Cell, Table, printable

BLUE = "#2F6FB3"
CREATED = datetime(2000, 1, 1)  # of every workbook, so that a result always gives the same bytes

# The widths of a column, in characters.
_NARROWEST = 11
_WIDEST = 60
_UNDER_WRAPPED_HEADER = 15
_MARGIN = 2  # beside the text
_CHARACTERS_IN_PARAGRAPH_ROW = 95  # that surely fit across the summary's three columns
_ROW_HEIGHT = 15  # points
_LONGEST_UNIT = 40  # a number format may have 255 characters, and holds it up to three times
_A4 = 9  # XlsxWriter's codes
_ON_SCREEN_AND_PAPER = 2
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
_INPUT_STYLE = {"font_color": "#0000FF", "bg_color": "#FFF9E5", "border": 1, "border_color": "#D9D9D9"}


class _SheetColumn(NamedTuple):
    header: str
    cells: Sequence[Cell]
    header_style: str = "number header"


class ReportSheet:
    """A worksheet that is filled from the top down. Whatever a text holds, it is stored as text.

    `row` is the row that is being filled, from 0. The methods named `add_...` move on to the next row, and those
    named `set_...` do not.
    """

    def __init__(self, book: Any, name: str) -> None:
        self.name = name
        self.row = 0
        self.worksheet = book.add_worksheet(name)
        self.worksheet.hide_gridlines(_ON_SCREEN_AND_PAPER)
        self.worksheet.set_paper(_A4)
        self.worksheet.fit_to_pages(1, 0)  # one page wide, and as long as it takes
        self._book = book
        self._formats: dict[str, Any] = {}
        self._widths: dict[int, int] = {}

    @property
    def row_number(self) -> int:
        """The row that is being filled, as a formula names it."""
        return self.row + 1

    def next_row(self) -> None:
        self.row += 1

    def add_text(self, words: str, style: str = "text") -> None:
        """Add a text that runs on across the columns."""
        if style == "title":
            self.worksheet.set_row(self.row, 2 * _ROW_HEIGHT)
        self._set_text(0, words, style)
        self.next_row()

    def add_paragraph(self, words: str, style: str = "wrapped") -> None:
        """Add a text that is wrapped over the first three columns, in a row that is high enough for it."""
        self.worksheet.merge_range(self.row, 0, self.row, 2, "", self._text_format(style))
        self.worksheet.set_row(self.row, _ROW_HEIGHT * math.ceil(len(words) / _CHARACTERS_IN_PARAGRAPH_ROW))
        self._set_text(0, words, style)
        self.next_row()

    def add_table(self, table: Table) -> None:
        """Add a table under its heading, and leave a row free after it."""
        columns = list(_sheet_columns(table))
        self.add_text(table.heading, "heading")
        self.add_headers([(column.header, column.header_style) for column in columns])
        for k in range(len(table.rows)):
            self.add_row([column.cells[k] for column in columns])
        if table.note:
            self.add_text(table.note, "note")
        self.next_row()

    def add_headers(self, headers: Sequence[tuple[str, str]]) -> None:
        """Add a row of headers, each given with its style."""
        for column, (header, style) in enumerate(headers):
            self._set_text(column, header, style)
            if style == "wrapped header":
                self.widen(column, _UNDER_WRAPPED_HEADER)
            else:
                self._widen_for(column, header)
        self.next_row()

    def add_row(self, values: Sequence[Cell | float | None]) -> None:
        for column, value in enumerate(values):
            shown = ""
            if isinstance(value, str):
                self._set_text(column, value, "wrapped")
                shown = value
            elif isinstance(value, Figure):
                self.set_number(column, value)
                shown = value.bare
            elif value is not None:
                self.worksheet.write(self.row, column, value)
            self._widen_for(column, shown)
        self.next_row()

    def set_labels(self, *labels: str) -> None:
        """Write the first cells of the row."""
        for column, label in enumerate(labels):
            self._set_text(column, label, "text")
            self._widen_for(column, label)

    def set_number(self, column: int, figure: Figure) -> None:
        """Write a figure. A number format can hide decimals but not tens or hundreds, so those are rounded away."""
        value = figure.value
        if value is None:
            return
        if figure.word:
            self._set_text(column, figure.word, "text")
            return
        if figure.decimals < 0:
            value = round(value, figure.decimals)
        self.worksheet.write_number(self.row, column, value, self._number_format(_pattern(figure)))

    def set_formula(self, column: int, formula: str, result: Figure | str) -> None:
        """Write a formula with its result, for readers that do not calculate. It must hold no text of a user's."""
        if isinstance(result, Figure):
            self.worksheet.write_formula(
                self.row, column, formula, self._number_format(_pattern(result)), result.value
            )
        else:  # It may yet turn into a number, when the reader changes an input.
            self.worksheet.write_formula(self.row, column, formula, self._number_format("0.0"), result)

    def set_input(self, column: int, figure: Figure) -> None:
        """Write a shaded number that the reader may change. The cell is empty if there is none yet."""
        pattern = _pattern(figure)
        cell_format = self._format(f"input {pattern}", _INPUT_STYLE | {"num_format": pattern})
        self.worksheet.write(self.row, column, figure.value, cell_format)

    def widen(self, column: int, least: int) -> None:
        width = min(max(least, _NARROWEST), _WIDEST)
        if width > self._widths.get(column, 0):
            self._widths[column] = width
            self.worksheet.set_column(column, column, width)

    def _widen_for(self, column: int, words: str) -> None:
        self.widen(column, len(words) + _MARGIN)

    def _set_text(self, column: int, words: str, style: str) -> None:
        if words or "header" in style:  # An empty header still has its underline.
            self.worksheet.write_string(self.row, column, cell_text(words), self._text_format(style))

    def _text_format(self, style: str) -> Any:
        return self._format(style, {"valign": "top"} | _STYLES[style])

    def _number_format(self, pattern: str) -> Any:
        return self._format(pattern, {"valign": "top", "num_format": pattern})

    def _format(self, key: str, properties: dict[str, Any]) -> Any:
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]


def cell_text(words: str) -> str:
    """Prepare a text for `write_string`."""
    words = printable(words)
    if words.endswith("</r>"):  # XlsxWriter would take "<r>...</r>" for its own markup of rich text.
        words += " "
    return words


def _pattern(figure: Figure) -> str:
    """Excel's number format for a figure. Its unit is quoted, so that it can be nothing but text."""
    pattern = "#,##0"
    if figure.decimals > 0:
        pattern += "." + "0" * figure.decimals
    if figure.percent:
        pattern += "%"
    if figure.unit:
        unit = printable(figure.unit).replace('"', "'").replace("\n", " ")
        pattern += f'" {unit[:_LONGEST_UNIT]}"'
    if figure.signed:
        return f"+{pattern};-{pattern};{pattern}"
    return pattern


def _sheet_columns(table: Table) -> Iterator[_SheetColumn]:
    """The columns of a table on a sheet, where intervals and the ends of ranges get columns of their own."""
    for k, (header, is_numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
        cells = table.column(k)
        if not is_numeric:
            yield _SheetColumn(header, cells, "header")
            continue
        yield _SheetColumn(header, cells)
        intervals = [_interval(cell) for cell in cells]
        if any(intervals):
            yield _SheetColumn(f"{header} \N{PLUS-MINUS SIGN} 95%", intervals)
        lows, highs = zip(*map(_range_ends, cells), strict=True)
        if any(lows):
            yield _SheetColumn(f"{header}, from".lstrip(", "), lows)
            yield _SheetColumn(f"{header}, to".lstrip(", "), highs)


def _interval(cell: Cell) -> Cell:
    if isinstance(cell, Figure) and cell.interval:
        return cell.interval
    return ""


def _range_ends(cell: Cell) -> Sequence[Cell]:
    if isinstance(cell, Figure) and cell.range_ends:
        return cell.range_ends
    return "", ""
