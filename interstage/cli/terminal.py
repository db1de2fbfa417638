"""Sends results to standard output, and everything else to standard error."""

import errno
import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from typer import Exit

from interstage.presenting.table import printable
from optimizer.errors import InfeasibleError
from scenarios.errors import InputError

_WRONG_INPUT = 2  # an exit status
_OUT_OF_REACH = 3

# The errors of a write to a pipe whose reader has ended, as `head` does.
_READER_GONE = {errno.EPIPE}
if os.name == "nt":
    _READER_GONE.add(errno.EINVAL)


def tell(*texts: str) -> None:
    """Print each text on standard error."""
    for text in texts:
        print(printable(text), file=sys.stderr)


def warn(*texts: str) -> None:
    for text in texts:
        tell(f"Warning: {text}")


class _NoticePrinter(logging.Handler):
    """Prints what the library logs."""

    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def errors_as_messages() -> Iterator[None]:
    """Print the library's notices, and turn its errors into a message and an exit status."""
    logger = logging.getLogger("interstage")
    printer = _NoticePrinter()
    logger.addHandler(printer)
    try:
        yield
        sys.stdout.flush()
    except InputError as error:
        tell(f"Error: {error}")
        raise Exit(_WRONG_INPUT) from None
    except InfeasibleError as error:
        tell(f"Out of reach: {error}")
        raise Exit(_OUT_OF_REACH) from None
    except OSError as error:
        if error.errno not in _READER_GONE:
            raise
        # Python flushes standard output as it ends, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    finally:
        logger.removeHandler(printer)


def show_file(text: str) -> None:
    """Print a file's content in UTF-8. Redirected output would take the Windows code page, or the locale's."""
    if not sys.stdout.isatty() and hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write(text)


def show_json(data: Any) -> None:
    show_file(json.dumps(data, indent=2, allow_nan=False) + "\n")
