"""Keeping a kernel's machine code between runs: one file for each signature, named by its fingerprint.

This leans on parts of Numba that any release may change. So each of them is imported and used under a guard, and
where one fails, the kernel is compiled as if there were no cache.
"""

import inspect
import pickle
from contextlib import ExitStack
from typing import Any

from evaluators.compiled import files
from evaluators.compiled.fingerprint import fingerprint
from evaluators.compiled.notices import without_cache_on_error

_NAME_LETTERS = 20  # of the kernel's name, and again of its fingerprint: a path on Windows holds only 260


def attach_cache(kernel: Any) -> None:
    """Give one of Numba's dispatchers a `KernelCache`, if this version of Numba allows it."""
    with without_cache_on_error():
        cache = KernelCache(kernel)
        kernel._cache = cache
        kernel.compile = cache.compile


class KernelCache:
    """Stands in for Numba's own cache of one kernel. Numba calls `load_overload` and `save_overload`."""

    def __init__(self, kernel: Any) -> None:
        from numba.core.compiler_lock import global_compiler_lock

        self._kernel = kernel
        self._compiler_lock = global_compiler_lock
        self._replaced_cache = kernel._cache  # which keeps nothing
        self._load_or_compile = kernel.compile
        self._file_names: dict[Any, str] = {}
        _require_same_arguments(self.compile, kernel.compile)
        _require_same_arguments(self.load_overload, kernel._cache.load_overload)
        _require_same_arguments(self.save_overload, kernel._cache.save_overload)

    def __getattr__(self, name: str) -> Any:
        """Leave all else that Numba asks of a cache to the one that was replaced."""
        return getattr(self._replaced_cache, name)

    def compile(self, signature: Any) -> Any:
        """Load or compile the code. Of the processes that need it at once, one compiles it and the others load that.

        A kernel's lock is taken before those of its callees, so no two processes wait for each other.
        """
        with ExitStack() as locks:
            with without_cache_on_error():
                locks.enter_context(self._compiler_lock)
                locks.enter_context(files.lock_if_missing(self._file_name(signature)))
            return self._load_or_compile(signature)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the code that is kept for these argument types, or None if it must be compiled."""
        with without_cache_on_error():
            from numba.core.compiler import CompileResult

            context.refresh()
            if content := files.read(self._file_name(signature)):
                return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep the code that was just compiled for these argument types."""
        with without_cache_on_error():
            from numba.core.serialize import dumps

            holds_addresses_of_this_process = result.library.has_dynamic_globals
            if not holds_addresses_of_this_process:
                files.write(self._file_name(signature), dumps(result._reduce()))

    def _file_name(self, signature: Any) -> str:
        if signature not in self._file_names:
            name = self._kernel.py_func.__name__.strip("_<>")[:_NAME_LETTERS]
            digest = fingerprint(self._kernel, signature)[:_NAME_LETTERS]
            self._file_names[signature] = f"{name}-{digest}.kernel"
        return self._file_names[signature]


def _require_same_arguments(ours: Any, numbas: Any) -> None:
    if len(inspect.signature(ours).parameters) != len(inspect.signature(numbas).parameters):
        raise TypeError(f"{ours.__name__} takes {inspect.signature(numbas)}")
