"""Writing a file whole or not at all, and never over an input."""

import os
import secrets
import time
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from scenarios.errors import InputError

_HELD = "Close it if it is open in another program, such as Excel, or choose another place"
_WAITS = (
    0.05,
    0.2,
    0.75,
)  # seconds. On Windows a virus scanner or a syncing folder holds a new file briefly.


def destination(path: str | os.PathLike[str], suffixes: Collection[str], inputs: Iterable[Path] = ()) -> Path:
    """Refuse, before any work, a path that could not or should not be written."""
    target, problem = Path(path), None
    try:
        if any(target.exists() and source.exists() and target.samefile(source) for source in inputs):
            problem = "it is an input of this command. Choose another name"
        elif target.suffix.casefold() not in suffixes:
            problem = f"its name must end in {' or '.join(suffixes)}"
        elif target.exists() and not target.is_file():
            problem = "it is not an ordinary file. Choose another name"
        elif not target.resolve().parent.is_dir():
            problem = "its folder does not exist. Make the folder first"
        elif not os.access(target if target.exists() else target.resolve().parent, os.W_OK):
            problem = "it is read-only. Choose another place"
        else:
            _try_writing(target.resolve())
    except PermissionError as error:
        problem = f"{error.strerror}. {_HELD}"
    except (OSError, ValueError, RuntimeError) as error:
        problem = str(getattr(error, "strerror", None) or error)
    if problem:
        raise InputError(f"Cannot write {path}: {problem}.")
    return target


def save(path: Path, content: bytes) -> None:
    """An earlier file stays as it was unless the new one is complete."""
    target = path.resolve()
    draft = _draft(target)
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        _replace(draft, target)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Any earlier file is unchanged. {_HELD}."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _draft(target: Path) -> Path:
    return target.with_name(f".interstage-{secrets.token_hex(4)}.part")


def _try_writing(target: Path) -> None:
    """On Windows `os.access` sees neither a protected folder nor a file that another program holds."""
    if target.exists():
        target.open("r+b").close()
    draft = _draft(target)
    draft.open("xb").close()
    with suppress(OSError):
        draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    for seconds in _WAITS:
        with suppress(PermissionError):
            os.replace(draft, target)
            return
        time.sleep(seconds)
    os.replace(draft, target)
