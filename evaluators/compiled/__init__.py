"""The decorators that compile kernels.

`cache` keeps the machine code between runs, in `files` that are named by a `fingerprint`. With NUMBA_DISABLE_JIT=1
nothing is compiled, and `interpreted` runs the kernels as Python, so that a debugger can step through them.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba

from evaluators.compiled.cache import attach_cache
from evaluators.compiled.interpreted import interpreted
from evaluators.compiled.notices import announce_compiling

Function = TypeVar("Function", bound=Callable[..., Any])

# An array of records, and one of its records. Compiled code reads their fields as attributes.
Table = Any
Record = Any

COMPILER_IS_OFF = bool(numba.config.DISABLE_JIT)

# Python cannot call a piece of a kernel, which saves compiling the code for that.
_PIECE_OPTIONS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile `function`. It releases the GIL and cannot allocate: its caller brings every array."""
    if COMPILER_IS_OFF:
        return interpreted(function)
    return _compile(function)


def inlined(function: Function) -> Function:
    """Compile a piece of a kernel, which only compiled code may call."""
    return _compile(function, **_PIECE_OPTIONS, forceinline=True)


def summing(function: Function) -> Function:
    """Compile a piece of a kernel whose sums may be reordered, so that they run in vector registers."""
    return _compile(function, **_PIECE_OPTIONS, fastmath={"reassoc", "nnan", "nsz"})


def _compile(function: Function, **options: Any) -> Function:
    if COMPILER_IS_OFF:
        return function
    compiled = numba.njit(nogil=True, error_model="numpy", **_without_reference_counts(), **options)(function)
    attach_cache(compiled)
    return compiled


def _without_reference_counts() -> dict[str, bool]:
    """Return Numba's private option not to count references to arrays, if it has one. Kernels run faster with it."""
    with suppress(ImportError):
        from numba.core.cpu import CPUTargetOptions

        if hasattr(CPUTargetOptions, "_nrt"):
            return {"_nrt": False}
    return {}


announce_compiling()
