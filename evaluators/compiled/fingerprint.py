"""A digest of all that a kernel's machine code depends on, and of nothing else.

That is its own code, the code of each kernel that it calls however indirectly, the value of each constant that
they read, the types of its arguments, the compiler and the processor. Numba's own key, the path and date of
one file, misses an edit to a callee in another file, and is lost by reinstalling.

The code is read from memory, so a file that is edited while a program runs cannot mislabel what it compiles.
"""

import dis
import hashlib
import inspect
import sys
from collections.abc import Iterator
from enum import Enum, EnumMeta
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.dispatcher import Dispatcher

# Their versions stand for their content.
_LIBRARIES = sys.stdlib_module_names | {"llvmlite", "numba", "numpy"}


def fingerprint(kernel: Dispatcher, signature: Any) -> str:
    versions = (sys.implementation.cache_tag, llvmlite.__version__, numba.__version__, np.__version__)
    settings = (numba.config.BOUNDSCHECK, numba.config.OPT, kernel.targetctx.codegen().magic_tuple())
    words = _Description().of((versions, settings, kernel, signature))
    return hashlib.sha256("\0".join(words).encode()).hexdigest()


class _Description:
    """Spells out a value and all that it refers to, in words that are the same in every process."""

    def __init__(self) -> None:
        self._met: dict[FunctionType, int] = {}

    def of(self, value: Any) -> Iterator[str]:
        yield type(value).__name__
        if isinstance(value, Dispatcher):
            yield from self.of(value.targetoptions)
            yield from self._function(value.py_func)
        elif isinstance(value, numba.types.Type):
            yield from self._argument(value)
        elif isinstance(value, dict):
            yield from self.of(tuple(value.items()))
        elif isinstance(value, set | frozenset):
            yield from sorted(map(repr, value))
        elif isinstance(value, tuple | list):
            yield repr((len(value), getattr(value, "_fields", ())))
            for item in value:
                yield from self.of(item)
        elif isinstance(value, np.ndarray):
            yield repr((value.dtype, value.shape, value.strides, value.tobytes()))
        elif isinstance(value, CodeType):
            yield repr((value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames))
            yield from self.of(value.co_consts)
        elif isinstance(value, ModuleType):
            yield value.__name__
        elif callable(value):
            yield from self._callable(value)
        else:
            yield repr((value.name, value.value) if isinstance(value, Enum) else value)

    def _callable(self, value: Any) -> Iterator[str]:
        value = inspect.unwrap(value)  # An intrinsic wraps the function that writes its code.
        home = getattr(value, "__module__", None) or "numpy"  # A ufunc may name no module.
        yield f"{home}.{getattr(value, '__name__', '')}"
        if _is_library(home):
            return
        if isinstance(value, EnumMeta):
            yield from self.of(tuple(value))
        elif isinstance(value, FunctionType):
            # What is compiled in its place may be an overload beside it, to which it does not refer.
            yield inspect.getsource(sys.modules[home])
            yield from self._function(value)
        else:
            yield from self.of((getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})))

    def _function(self, function: FunctionType) -> Iterator[str]:
        if function in self._met:
            yield str(self._met[function])
            return
        self._met[function] = len(self._met)
        yield f"{function.__module__}.{function.__qualname__}"
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        read = [_looked_up(path, function.__globals__) for path in _globals_read(function.__code__)]
        yield from self.of((function.__code__, function.__defaults__, function.__kwdefaults__, cells, read))

    def _argument(self, kind: numba.types.Type) -> Iterator[str]:
        """A type's name leaves out the names of a tuple's fields, and gives a kernel by its address."""
        if isinstance(kind, numba.types.Dispatcher):
            yield from self.of(kind.dispatcher)
        elif isinstance(kind, numba.types.BaseTuple):
            yield from self.of((getattr(kind, "instance_class", None), kind.types))
        else:
            yield kind.name


@cache
def _globals_read(code: CodeType) -> tuple[tuple[str, ...], ...]:
    """Each global name that the code reads, with the attributes that follow it: `a.b` is ("a", "b")."""
    paths: list[tuple[str, ...]] = []
    following = False
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL":
            paths.append((instruction.argval,))
            following = True
        elif following and instruction.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            paths[-1] += (instruction.argval,)
        elif instruction.opname != "EXTENDED_ARG":
            following = False
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            paths += _globals_read(inner)
    return tuple(dict.fromkeys(paths))


def _looked_up(path: tuple[str, ...], names: dict[str, Any]) -> Any:
    """The value that a path leads to through the project's modules. None for a built-in name."""
    value = names.get(path[0])
    for attribute in path[1:]:
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            value = getattr(value, attribute, None)
    return value


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
