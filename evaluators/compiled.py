"""How kernels are compiled, and where the machine code is kept between runs."""

import hashlib
import logging
import os
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, TypeVar

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# An array of records, and one of its records. Compiled code reads their fields as attributes.
Table = Any
Record = Any

_PACKAGE = Path(__file__).parent


@cache
def _cache_folder() -> str | None:
    """The first writable place for machine code.

    Its name holds a digest of every file with kernels, since numba alone misses an edit to a callee in
    another file.
    """
    sources = (path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py")))
    digest = hashlib.sha256(b"".join(text for text in sources if b"evaluators.compiled" in text))
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for base in (numba.config.CACHE_DIR, _PACKAGE / "__pycache__", Path(home, "interstage")):
        if base:
            folder = Path(base, f"kernels-{digest.hexdigest()[:12]}")
            try:
                folder.mkdir(parents=True, exist_ok=True)
                TemporaryFile(dir=folder).close()
            except OSError:
                continue
            return str(folder)
    return None


def _compile(function: Function, **options: Any) -> Function:
    folder, before = _cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = folder or before
    try:
        return numba.njit(cache=bool(folder), nogil=True, error_model="numpy", _nrt=False, **options)(
            function
        )
    finally:
        numba.config.CACHE_DIR = before


def kernel(function: Function) -> Function:
    """Compile `function`. It releases the GIL and cannot allocate: its caller brings every array."""
    return _compile(function)


_inner = partial(_compile, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def inlined(function: Function) -> Function:
    """Compile a piece of a kernel, which only compiled code may call."""
    return _inner(function, forceinline=True)


def summing(function: Function) -> Function:
    """Compile a piece of a kernel whose sums may be reordered, so that they run in vector registers."""
    return _inner(function, fastmath={"reassoc", "nnan", "nsz"})


class _Notice(event.Listener):
    """Says once why the first run is slow."""

    said = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if not self.said and module.startswith(("evaluators.", "optimizer.")):
            self.said = True
            logging.getLogger("interstage").warning(
                "First run: compiling the models for this computer. Later runs skip this."
                if _cache_folder()
                else "Compiling the models. Set NUMBA_CACHE_DIR to a writable folder to do so only once."
            )

    def on_end(self, ended: Any) -> None:
        """Nothing to add."""


event.register("numba:compile", _Notice())
