"""Input files, from the disk or from memory."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from scenarios import limits
from scenarios.errors import InputError


class Upload(NamedTuple):
    """A file held in memory. `name` is for messages and hints at the format; it is never opened."""

    name: str
    content: bytes

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].casefold()


File = str | os.PathLike[str] | Upload


def opened(file: File) -> Upload:
    """The content of `file`, which is neither empty nor past the limit on size."""
    if not isinstance(file, str | os.PathLike | Upload):
        raise InputError(f"Give the path of a file, not a value of type {type(file).__name__}.")
    upload = file if isinstance(file, Upload) else _from_disk(Path(file))
    with named(upload.name):
        check_size(len(upload.content), limits.MAX_FILE_BYTES)
        if not upload.content or upload.content.isspace():
            raise InputError("the file is empty. Save or export it again.")
    return upload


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
        placed = any(problem.place for problem in error.problems)
        problems = error.problems if placed else ()
        raise InputError("\n".join(lines), problems=problems, questions=error.questions) from None


def _from_disk(path: Path) -> Upload:
    with named(str(path)[:300]):
        try:
            if path.is_dir():
                raise InputError("this is a folder. Name a file in it.")
            check_size(path.stat().st_size, limits.MAX_FILE_BYTES)
            with path.open("rb") as stream:  # A pipe has no size to check beforehand.
                blocks = iter(partial(stream.read, limits.MEGABYTE), b"")
                return Upload(
                    str(path), b"".join(islice(blocks, limits.MAX_FILE_BYTES // limits.MEGABYTE + 1))
                )
        except InputError:
            raise
        except FileNotFoundError:
            raise InputError("there is no such file. Check the name and the folder.") from None
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"the file cannot be read ({cause}).") from None
