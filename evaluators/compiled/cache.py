"""Machine code kept between runs: one file for each kernel and signature, named by its fingerprint.

It is only a cache. A file that is missing or damaged is compiled anew, and one that cannot be written is done
without. A file is the SHA-256 of a pickle and then the pickle, since LLVM crashes on damaged machine code.
"""

import hashlib
import os
import pickle
import secrets
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.dispatcher import Dispatcher
from numba.core.serialize import dumps

from evaluators.compiled.fingerprint import fingerprint

_NAME_LETTERS = 20  # of the kernel's name, and again of its fingerprint: a path on Windows holds only 260
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_PATIENCE_SECONDS = 180.0  # for another process to compile a kernel. It may have been suspended.
_UNUSED_SECONDS = 180 * 86400  # after which a file is taken to be of an earlier version, and deleted


def folders() -> list[Path]:
    """Where machine code is looked for. It is written to the first that takes it."""
    found = [Path(numba.config.CACHE_DIR, "interstage")] if numba.config.CACHE_DIR else []
    with suppress(RuntimeError):  # A user with no home gets this, or a path that is not absolute.
        users = platformdirs.user_cache_path("interstage", appauthor=False, opinion=False)
        if users.is_absolute():
            found.append(users / "kernels")
    return [*found, Path(__file__).parent / "__pycache__" / "kernels"]


@cache
def writable_folder() -> Path | None:
    """Tries each folder once. `tempfile` would try a protected one on Windows two billion times."""
    for folder in folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            probe = _draft(folder)
            probe.write_bytes(b"")
            probe.unlink()
            _tidy(folder)
            return folder
    return None


class KernelCache(NullCache):
    """Stands in for Numba's own cache of one kernel."""

    def __init__(self, kernel: Dispatcher) -> None:
        self._kernel, self._load_or_compile = kernel, kernel.compile
        self._names: dict[Any, str] = {}

    @classmethod
    def attach(cls, kernel: Any) -> None:
        kernel._cache = cls(kernel)
        kernel.compile = kernel._cache.compile

    def compile(self, signature: Any) -> Any:
        """Of the processes that need the same code at once, one compiles it and the others load that.

        A kernel's turn is taken before those of its callees, so no two processes wait for each other.
        """
        with global_compiler_lock, _turn(self._name(signature)):
            return self._load_or_compile(signature)

    def load_overload(self, signature: Any, context: Any) -> CompileResult | None:
        context.refresh()
        for folder in folders():
            with suppress(Exception):  # Unpickling can raise anything.
                content = (folder / self._name(signature)).read_bytes()
                checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
                if hashlib.sha256(payload).digest() == checksum:
                    return CompileResult._rebuild(context, *pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, result: CompileResult) -> None:
        folder = writable_folder()
        if folder is None or result.library.has_dynamic_globals:  # These are addresses in this process.
            return
        payload, draft = dumps(result._reduce()), _draft(folder)
        try:
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(folder / self._name(signature))
        except OSError:
            _delete(draft)

    def _name(self, signature: Any) -> str:
        if signature not in self._names:
            parts = (self._kernel.py_func.__name__.strip("_<>"), fingerprint(self._kernel, signature))
            self._names[signature] = "-".join(part[:_NAME_LETTERS] for part in parts) + ".kernel"
        return self._names[signature]


@contextmanager
def _turn(name: str) -> Iterator[None]:
    """The sole right to make a file that is missing. The system takes it back from a process that is killed."""
    if any(os.path.exists(folder / name) for folder in folders()) or not (folder := writable_folder()):
        yield
        return
    from filelock import FileLock

    lock = folder / f"{name}.lock"
    with ExitStack() as held:
        held.callback(_delete, lock)
        with suppress(OSError, NotImplementedError):  # Out of patience, or a file system without locks.
            held.enter_context(FileLock(lock, timeout=_PATIENCE_SECONDS))
        yield


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _draft(folder: Path) -> Path:
    return folder / f"{secrets.token_hex(8)}.part"


def _tidy(folder: Path) -> None:
    for path in folder.iterdir():
        if path.suffix in (".kernel", ".lock", ".part"):
            with suppress(OSError):
                status = path.stat()
                if time.time() - max(status.st_atime, status.st_mtime) > _UNUSED_SECONDS:
                    path.unlink()
