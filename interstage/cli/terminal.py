"""Results to standard output, and everything else to standard error."""

import errno
import json
import logging
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from typer import Exit

from interstage.presenting.table import Table, printable
from optimizer.errors import InfeasibleError
from scenarios.errors import InputError

_WIDEST = 110
_READER_GONE = {errno.EPIPE, errno.EINVAL} if os.name == "nt" else {errno.EPIPE}  # of a write to a pipe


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
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    width = min(shutil.get_terminal_size().columns, _WIDEST) if sys.stdout.isatty() else _WIDEST
    console = Console(width=width, markup=False, emoji=False, highlight=False)

    def paragraph(text: str, style: str = "") -> None:
        for line in Text(printable(text), style).wrap(console, width) if text else ():
            line.rstrip()
            console.print(line)

    paragraph(" ".join(opening))
    for table in tables:
        console.print()
        paragraph(table.heading, "bold")
        grid = Grid(
            box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style=""
        )
        for k, (title, numbers) in enumerate(zip(table.columns, table.numeric, strict=True)):
            widest = max(len(str(row[k])) for row in table.rows)
            grid.add_column(
                Text(title),
                justify="right" if numbers else "left",
                overflow="fold",
                min_width=widest if numbers else None,
            )
        for row in table.rows:
            grid.add_row(*(Text(printable(str(cell))) for cell in row))
        console.print(grid, crop=False)
        paragraph(table.note, "dim")
    if closing:
        console.print()
        paragraph(" ".join(closing))
