"""Results to standard output, and everything else to standard error."""

import errno
import json
import logging
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

from typer import Exit

from interstage.presenting.table import Cell, Table, printable
from optimizer.errors import InfeasibleError
from scenarios.errors import InputError

_WIDEST = 110
_READER_GONE = {errno.EPIPE, errno.EINVAL} if os.name == "nt" else {errno.EPIPE}  # of a write to a pipe
_BETWEEN = 2  # characters between two columns
_LONGEST_WORD = 20  # that is never broken


def tell(*texts: str) -> None:
    for text in texts:
        print(printable(text), file=sys.stderr)


def warn(*texts: str) -> None:
    tell(*(f"Warning: {text}" for text in texts))


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def explained() -> Iterator[None]:
    """Show notices, and turn errors into a message and an exit status."""
    logger, notices = logging.getLogger("interstage"), _Notices()
    logger.addHandler(notices)
    try:
        yield
        sys.stdout.flush()
    except InputError as error:
        tell(f"Error: {error}")
        raise Exit(2) from None
    except InfeasibleError as error:
        tell(f"Out of reach: {error}")
        raise Exit(3) from None
    except OSError as error:
        if error.errno not in _READER_GONE:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finally:
        logger.removeHandler(notices)


def show_file(text: str) -> None:
    """A file format is UTF-8. Redirected output would take the code page on Windows, or the locale's elsewhere."""
    if not sys.stdout.isatty() and hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write(text)


def show_json(data: Any) -> None:
    show_file(json.dumps(data, indent=2, allow_nan=False) + "\n")


def show(opening: Sequence[str], tables: Sequence[Table], closing: Sequence[str] = ()) -> None:
    """The paragraphs of `opening`, the tables, and the sentences of `closing`."""
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    width = min(shutil.get_terminal_size().columns, _WIDEST) if sys.stdout.isatty() else _WIDEST
    # Without a height too, rich takes a dumb terminal to be 80 wide.
    console = Console(width=width, height=1, markup=False, emoji=False, highlight=False)

    def paragraph(text: str, style: str = "") -> None:
        for line in Text(printable(text), style).wrap(console, width) if text else ():
            line.rstrip()
            console.print(line)

    for k, text in enumerate(opening):
        if k:
            console.print()
        paragraph(text)
    for table in tables:
        console.print()
        paragraph(table.heading, "bold")
        least = _least_widths(table)
        for part, columns in enumerate(_side_by_side(least, width)):
            grid = Grid(
                box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style=""
            )
            widths = _shared_out(
                [least[k] for k in columns], [_wanted_widths(table, k) for k in columns], width
            )
            for k, own in zip(columns, widths, strict=True):
                justify: Literal["left", "right"] = "right" if table.numeric[k] else "left"
                grid.add_column(
                    Text(printable(table.columns[k])), justify=justify, overflow="fold", width=own
                )
            for row in table.rows:
                grid.add_row(*(Text(printable(str(row[k]))) for k in columns))
            console.print(*[""] * bool(part), grid, crop=False)
        paragraph(table.note, "dim")
    if closing:
        console.print()
        paragraph(" ".join(closing))


def _least_widths(table: Table) -> list[int]:
    """Of each column, so that no figure is broken, and no word but a very long one."""
    from rich.cells import cell_len

    def least(cell: Cell) -> int:
        if not isinstance(cell, str):
            return cell_len(printable(str(cell)))
        return min(max(map(cell_len, printable(cell).split()), default=1), _LONGEST_WORD)

    return [max(map(least, column)) for column in zip(table.columns, *table.rows, strict=True)]


def _wanted_widths(table: Table, column: int) -> tuple[int, int, int]:
    """What a column needs for each cell on one row, for its header on two rows, and for its header on one."""
    from rich.cells import cell_len

    words = printable(table.columns[column]).split()
    halves = [max(cell_len(" ".join(half)) for half in (words[:k], words[k:])) for k in range(len(words) + 1)]
    return max(cell_len(printable(str(row[column]))) for row in table.rows), min(halves), halves[0]


def _side_by_side(least: list[int], width: int) -> list[list[int]]:
    """The columns in as few groups as fit the screen. Each group starts with the first, which names the rows."""
    groups = [[0]]
    for k in range(1, len(least)):
        if len(groups[-1]) > 1 and sum(least[j] + _BETWEEN for j in groups[-1]) + least[k] > width:
            groups.append([0])
        groups[-1].append(k)
    return groups


def _shared_out(least: list[int], wanted: list[tuple[int, int, int]], width: int) -> list[int]:
    """Spare room goes to the cells that need it, evenly, and then to each header that it can save a row."""
    widths, spare = list(least), width - sum(least) - _BETWEEN * (len(least) - 1)
    cells, *headers = zip(*wanted, strict=True)
    short = sorted((own - widths[k], k) for k, own in enumerate(cells) if own > widths[k])
    for done, (lacking, k) in enumerate(short):
        more = min(lacking, max(spare, 0) // (len(short) - done))
        widths[k], spare = widths[k] + more, spare - more
    for header in headers:
        for lacking, k in sorted((own - widths[k], k) for k, own in enumerate(header)):
            if 0 < lacking <= spare:
                widths[k], spare = widths[k] + lacking, spare - lacking
    return widths
