"""How kernels are compiled. `cache` keeps the machine code between runs, under the name that `fingerprint` gives."""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numba
from numba.core import event

from evaluators.compiled.cache import KernelCache, writable_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# An array of records, and one of its records. Compiled code reads their fields as attributes.
Table = Any
Record = Any


def _compile(function: Function, **options: Any) -> Function:
    compiled = numba.njit(nogil=True, error_model="numpy", _nrt=False, **options)(function)
    if not numba.config.DISABLE_JIT:
        KernelCache.attach(compiled)
    return compiled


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
                if writable_folder()
                else "Compiling the models. Set NUMBA_CACHE_DIR to a writable folder to do so only once."
            )

    def on_end(self, ended: Any) -> None:
        """Nothing to add."""


event.register("numba:compile", _Notice())
