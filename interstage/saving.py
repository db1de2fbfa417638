"""Writes a file whole or not at all, and never over an input."""

import os
import secrets
import time
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from scenarios.errors import InputError

_IF_HELD = "Close it if it is open in another program, such as Excel, or choose another place"
# Seconds between tries to replace a file. On Windows a virus scanner or a syncing folder holds a new one briefly.
_WAITS = (0.05, 0.2, 0.75)


def destination(path: str | os.PathLike[str], suffixes: Collection[str], inputs: Iterable[Path] = ()) -> Path:
    """Refuse, before any work, a path that could not or should not be written."""
    target = Path(path)
    try:
        problem = _reason_to_refuse(target, suffixes, inputs)
        if problem is None:
            _try_writing(target.resolve())
    except PermissionError as error:
        problem = f"{error.strerror}. {_IF_HELD}"
    except (OSError, ValueError, RuntimeError) as error:
        problem = str(getattr(error, "strerror", None) or error)
    if problem:
        raise InputError(f"Cannot write {path}: {problem}.")
    return target


def _reason_to_refuse(target: Path, suffixes: Collection[str], inputs: Iterable[Path]) -> str | None:
    if any(target.exists() and source.exists() and target.samefile(source) for source in inputs):
        return "it is an input of this command. Choose another name"
    if target.suffix.casefold() not in suffixes:
        return f"its name must end in {' or '.join(suffixes)}"
    if target.exists() and not target.is_file():
        return "it is not an ordinary file. Choose another name"
    folder = target.resolve().parent
    if not folder.is_dir():
        return "its folder does not exist. Make the folder first"
    written_to = folder
    if target.exists():
        written_to = target
    if not os.access(written_to, os.W_OK):
        return "it is read-only. Choose another place"
    return None


def save(path: Path, content: bytes) -> None:
    """Write a file through a temporary one, so that an earlier file stays as it was unless the new one is complete."""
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
            f"Cannot write {path}: {error.strerror or error}. Any earlier file is unchanged. {_IF_HELD}."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _draft(target: Path) -> Path:
    return target.with_name(f".interstage-{secrets.token_hex(4)}.part")


def _try_writing(target: Path) -> None:
    """Try a write. On Windows `os.access` sees neither a protected folder nor a file that a program holds."""
    if target.exists():
        target.open("r+b").close()
    draft = _draft(target)
    draft.open("xb").close()
    with suppress(OSError):
        draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Move the draft into place, waiting a little if another program holds either file."""
    for seconds in _WAITS:
        with suppress(PermissionError):
            os.replace(draft, target)
            return
        time.sleep(seconds)
    os.replace(draft, target)
