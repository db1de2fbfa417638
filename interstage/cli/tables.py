"""Prints an answer's paragraphs and tables so that they fit the screen."""

import shutil
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from interstage.presenting.table import Cell, Table, printable

# All widths are in characters.
_WIDEST_SCREEN = 110  # longer lines are hard to read
_COLUMN_GAP = 2
_LONGEST_WHOLE_WORD = 20  # a longer word may be broken


class _WantedWidths(NamedTuple):
    """The widths that would each improve a column, in the order in which spare room goes to them."""

    cells_on_one_row: int
    header_on_two_rows: int
    header_on_one_row: int


def screen_width() -> int:
    if sys.stdout.isatty():
        return min(shutil.get_terminal_size().columns, _WIDEST_SCREEN)
    return _WIDEST_SCREEN


def show(opening: Sequence[str], tables: Sequence[Table], closing: Sequence[str] = ()) -> None:
    """Print the paragraphs of `opening`, the tables, and the sentences of `closing`."""
    width = screen_width()
    # Without a height too, rich takes a dumb terminal to be 80 wide.
    console = Console(width=width, height=1, markup=False, emoji=False, highlight=False)

    for number, text in enumerate(opening):
        if number > 0:
            console.print()
        _print_paragraph(console, width, text)
    for table in tables:
        console.print()
        _print_table(console, width, table)
    if closing:
        console.print()
        _print_paragraph(console, width, " ".join(closing))


def _print_paragraph(console: Console, width: int, text: str, style: str = "") -> None:
    if not text:
        return
    for line in Text(printable(text), style).wrap(console, width):
        line.rstrip()
        console.print(line)


def _print_table(console: Console, width: int, table: Table) -> None:
    """Print a table, in several parts below one another if it is too wide for the screen."""
    _print_paragraph(console, width, table.heading, "bold")
    least = _least_widths(table)
    for part, columns in enumerate(_column_groups(least, width)):
        wanted = [_wanted_widths(table, column) for column in columns]
        widths = _share_out([least[column] for column in columns], wanted, width)
        if part > 0:
            console.print()
        console.print(_grid(table, columns, widths), crop=False)
    _print_paragraph(console, width, table.note, "dim")


def _grid(table: Table, columns: list[int], widths: list[int]) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style="")
    for column, width in zip(columns, widths, strict=True):
        justify: Literal["left", "right"] = "left"
        if table.numeric[column]:
            justify = "right"
        grid.add_column(Text(printable(table.columns[column])), justify=justify, overflow="fold", width=width)
    for row in table.rows:
        cells = [Text(printable(str(row[column]))) for column in columns]
        grid.add_row(*cells)
    return grid


def _least_widths(table: Table) -> list[int]:
    """Return the width of each column at which no figure is broken, and no word but a very long one."""
    columns = zip(table.columns, *table.rows, strict=True)
    return [max(map(_least_width, cells)) for cells in columns]


def _least_width(cell: Cell) -> int:
    if not isinstance(cell, str):
        return cell_len(printable(str(cell)))
    longest_word = max(map(cell_len, printable(cell).split()), default=1)
    return min(longest_word, _LONGEST_WHOLE_WORD)


def _wanted_widths(table: Table, column: int) -> _WantedWidths:
    words = printable(table.columns[column]).split()
    on_two_rows = []
    for split in range(len(words) + 1):
        upper = " ".join(words[:split])
        lower = " ".join(words[split:])
        on_two_rows.append(max(cell_len(upper), cell_len(lower)))
    return _WantedWidths(
        cells_on_one_row=max(cell_len(printable(str(row[column]))) for row in table.rows),
        header_on_two_rows=min(on_two_rows),
        header_on_one_row=cell_len(" ".join(words)),
    )


def _column_groups(least: list[int], width: int) -> list[list[int]]:
    """Put the columns in as few groups as fit the screen. Each starts with the first, which names the rows."""
    groups = [[0]]
    for column in range(1, len(least)):
        group = groups[-1]
        taken = sum(least[other] + _COLUMN_GAP for other in group)
        if len(group) > 1 and taken + least[column] > width:
            groups.append([0, column])
        else:
            group.append(column)
    return groups


def _share_out(least: list[int], wanted: list[_WantedWidths], width: int) -> list[int]:
    """Give spare room to the cells that need it, evenly, and then to each header that it can save a row."""
    widths = list(least)
    spare = width - sum(least) - _COLUMN_GAP * (len(least) - 1)

    short = _shortfalls([each.cells_on_one_row for each in wanted], widths)
    for served, (lacking, column) in enumerate(short):
        even_share = max(spare, 0) // (len(short) - served)
        added = min(lacking, even_share)
        widths[column] += added
        spare -= added

    two_rows = [each.header_on_two_rows for each in wanted]
    one_row = [each.header_on_one_row for each in wanted]
    for header_widths in (two_rows, one_row):
        for lacking, column in _shortfalls(header_widths, widths):
            if lacking <= spare:
                widths[column] += lacking
                spare -= lacking
    return widths


def _shortfalls(wanted: list[int], widths: list[int]) -> list[tuple[int, int]]:
    """Return (what it lacks, its index) for each column that is narrower than wanted, the least first."""
    lacking = [(want - widths[column], column) for column, want in enumerate(wanted) if want > widths[column]]
    return sorted(lacking)
