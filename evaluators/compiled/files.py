"""The files in which machine code is kept between runs.

They are only a cache. A file that is missing or damaged is compiled anew, and one that cannot be written is done
without. A file is the SHA-256 of its content and then the content, since LLVM crashes on damaged machine code.
"""

import hashlib
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import numba
import platformdirs

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_PATIENCE_SECONDS = 180.0  # for another process to compile a kernel. It may have been suspended.
_UNUSED_SECONDS = 180 * 86400  # after which a file is taken to be of an earlier version, and deleted


def folders() -> list[Path]:
    """Return the folders in which machine code is looked for. It is written to the first that takes it."""
    found = []
    if numba.config.CACHE_DIR:
        found.append(Path(numba.config.CACHE_DIR, "interstage"))
    with suppress(RuntimeError):  # A user with no home gets this, or a path that is not absolute.
        users_cache = platformdirs.user_cache_path("interstage", appauthor=False, opinion=False)
        if users_cache.is_absolute():
            found.append(users_cache / "kernels")
    found.append(Path(__file__).parent / "__pycache__" / "kernels")
    return found


@cache
def writable_folder() -> Path | None:
    """Return the first of the folders that can be written to, cleared of files that are long unused.

    Each folder is tried once. `tempfile` would try a protected one on Windows two billion times.
    """
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            probe = _temporary_path(folder)
            probe.write_bytes(b"")
            probe.unlink()
            _delete_unused(folder)
            return folder
    return None


def read(name: str) -> bytes | None:
    """Return the content of the first undamaged file of that name, or None if there is none."""
    for folder in folders():
        with suppress(OSError):
            whole = (folder / name).read_bytes()
            content = whole[_CHECKSUM_BYTES:]
            if hashlib.sha256(content).digest() == whole[:_CHECKSUM_BYTES]:
                return content
    return None


def write(name: str, content: bytes) -> None:
    """Write a file if that is possible. No other process sees it until it is whole."""
    folder = writable_folder()
    if folder is None:
        return
    temporary = _temporary_path(folder)
    try:
        temporary.write_bytes(hashlib.sha256(content).digest() + content)
        temporary.replace(folder / name)
    except OSError:
        _delete(temporary)


@contextmanager
def lock_if_missing(name: str) -> Iterator[None]:
    """Hold the sole right to make a file that is missing. The system takes it back from a process that is killed."""
    exists = any(os.path.exists(folder / name) for folder in folders())
    if exists or not (folder := writable_folder()):
        yield
        return
    from filelock import FileLock

    lock_file = folder / f"{name}.lock"
    with ExitStack() as held:
        held.callback(_delete, lock_file)
        # If the wait times out, or the file system has no locks, compile without the lock.
        with suppress(OSError, NotImplementedError):
            held.enter_context(FileLock(lock_file, timeout=_PATIENCE_SECONDS))
        yield


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _temporary_path(folder: Path) -> Path:
    return folder / f"{secrets.token_hex(8)}.part"


def _delete_unused(folder: Path) -> None:
    for path in folder.iterdir():
        if path.suffix in (".kernel", ".lock", ".part"):
            with suppress(OSError):
                status = path.stat()
                if time.time() - max(status.st_atime, status.st_mtime) > _UNUSED_SECONDS:
                    path.unlink()
