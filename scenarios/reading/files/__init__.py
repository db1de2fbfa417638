"""Input files, from the disk or from memory."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.files.frames import Frame, frame_rows

ZIP = b"PK\x03\x04"  # how an xlsx or ods file begins
_COMPOUND = b"\xd0\xcf\x11\xe0"  # and an xls file


class Upload(NamedTuple):
    """A file held in memory. `name` is for messages and hints at the format; it is never opened."""

    name: str
    content: bytes

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].casefold()

    @property
    def is_workbook(self) -> bool:
        return self.content.startswith((ZIP, _COMPOUND))


class FrameUpload(Upload):
    """A data frame, which has rows in place of content. The first row holds its column names."""

    rows: list[Sequence[Any]]


File = str | os.PathLike[str] | Upload | Frame


def opened(file: File) -> Upload:
    """Return the rows of a data frame, or the content of a file that is neither empty nor too large."""
    if rows := frame_rows(file):
        file = FrameUpload("the data frame", b"")
        file.rows = rows
    if isinstance(file, FrameUpload):
        return file
    if isinstance(file, str | os.PathLike):
        file = _from_disk(Path(file))
    if not isinstance(file, Upload):
        raise InputError(f"Give a file's path or a DataFrame, not a value of type {type(file).__name__}.")
    with named(file.name):
        check_size(len(file.content), limits.MAX_FILE_BYTES)
        if not file.content or file.content.isspace():
            raise InputError("the file is empty. Save or export it again.")
    return file


def paths(*files: object) -> tuple[Path, ...]:
    """The files among these that are on the disk."""
    return tuple(dict.fromkeys(Path(file) for file in files if isinstance(file, str | os.PathLike)))


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"the file is larger than the limit of {limit // limits.MEGABYTE} MB. Split it.")


@contextmanager
def named(name: str) -> Iterator[None]:
    """Put `name` before each line of an `InputError` that is raised inside."""
    try:
        yield
    except InputError as error:
        lines = [f"{name}: {line}" for line in str(error).split("\n")]
        problems = error.problems
        if not any(problem.place for problem in problems):
            problems = ()
        raise InputError("\n".join(lines), problems=problems, questions=error.questions) from None


def _from_disk(path: Path) -> Upload:
    with named(str(path)[:300]):
        try:
            if path.is_dir():
                raise InputError("this is a folder. Name a file in it.")
            check_size(path.stat().st_size, limits.MAX_FILE_BYTES)
            with path.open("rb") as stream:  # A pipe has no size to check beforehand.
                blocks = iter(partial(stream.read, limits.MEGABYTE), b"")
                content = b"".join(islice(blocks, limits.MAX_FILE_BYTES // limits.MEGABYTE + 1))
            return Upload(str(path), content)
        except InputError:
            raise
        except FileNotFoundError:
            raise InputError("there is no such file. Check the name and the folder.") from None
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"the file cannot be read ({cause}).") from None
