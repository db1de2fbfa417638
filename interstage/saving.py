"""Writing a file whole or not at all, and never over an input."""

import os
import secrets
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from scenarios.errors import InputError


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
    except (OSError, ValueError, RuntimeError) as error:
        problem = str(getattr(error, "strerror", None) or error)
    if problem:
        raise InputError(f"Cannot write {path}: {problem}.")
    return target


def save(path: Path, content: bytes) -> None:
    """An earlier file stays as it was unless the new one is complete."""
    target = path.resolve()
    draft = target.with_name(f".interstage-{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Any earlier file is unchanged. Close it if it is "
            "open in another program, or choose another place."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
