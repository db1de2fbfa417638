"""A digest of all that a kernel's machine code depends on, and of nothing else.

That is its own code, the code of each kernel that it calls however indirectly, the value of each constant that
they read, the types of its arguments, the compiler and the processor. Numba's own key, the path and date of
one file, misses an edit to a callee in another file, and is lost by reinstalling.

All code is read from memory, so a file that is edited while a program runs cannot mislabel what it compiles.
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

_LIBRARIES = sys.stdlib_module_names | {
    "llvmlite",
    "numba",
    "numpy",
}  # Their versions stand for their content.
_EXTENSIONS: dict[str, CodeType] = {}  # by a module's name, the code that ran when it was imported


def extends_numba() -> None:
    """Declare that the calling module gives Numba new types, operators or intrinsics. Call it at the top level.

    A kernel does not refer to such definitions by name. So if it calls any function of the module, all of the
    module's code goes into its fingerprint. Python drops that code after the import, which is why it is taken here.
    """
    module_frame = sys._getframe(1)
    _EXTENSIONS[module_frame.f_globals["__name__"]] = module_frame.f_code


def fingerprint(kernel: Any, signature: Any) -> str:
    """Return the digest of one of Numba's dispatchers, as it would be compiled for these argument types."""
    versions = (sys.implementation.cache_tag, llvmlite.__version__, numba.__version__, np.__version__)
    processor = kernel.targetctx.codegen().magic_tuple()
    settings = (numba.config.BOUNDSCHECK, numba.config.OPT, processor)
    words = _Description().of((versions, settings, kernel, signature))
    return hashlib.sha256("\0".join(words).encode()).hexdigest()


class _Description:
    """Spells out a value and all that it refers to, in words that are the same in every process."""

    def __init__(self) -> None:
        self._numbers: dict[FunctionType, int] = {}  # A function that is met again is given by its number.
        self._described_modules: set[str] = set()

    def of(self, value: Any) -> Iterator[str]:
        yield type(value).__name__
        if numba.extending.is_jitted(value):
            yield from self.of(value.targetoptions)
            yield from self._function(value.py_func)
        elif isinstance(value, numba.types.Type):
            yield from self._argument_type(value)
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
        elif isinstance(value, Enum):
            yield repr((value.name, value.value))
        else:
            yield repr(value)

    def _callable(self, value: Any) -> Iterator[str]:
        """Describe a class, or a function that is not a kernel."""
        value = inspect.unwrap(value)  # An intrinsic wraps the function that writes its code.
        module = getattr(value, "__module__", None) or "numpy"  # A ufunc may name no module.
        yield f"{module}.{getattr(value, '__name__', '')}"
        if _is_library(module):
            return
        if isinstance(value, EnumMeta):
            yield from self.of(tuple(value))
        elif isinstance(value, FunctionType):
            yield from self._extension(module)
            yield from self._function(value)
        else:
            yield from self.of((getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})))

    def _extension(self, module: str) -> Iterator[str]:
        """Describe the module of a plain function that a kernel calls, since Numba compiles something in its place."""
        if module not in _EXTENSIONS:
            raise LookupError(
                f"a kernel calls a plain function of {module}, which does not call extends_numba()"
            )
        if module not in self._described_modules:
            self._described_modules.add(module)
            yield from self.of(_EXTENSIONS[module])

    def _function(self, function: FunctionType) -> Iterator[str]:
        """Describe a function's code, and every value that the code reads from outside."""
        if function in self._numbers:
            yield str(self._numbers[function])
            return
        self._numbers[function] = len(self._numbers)
        yield f"{function.__module__}.{function.__qualname__}"
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        read = [_look_up(path, function.__globals__) for path in _globals_read(function.__code__)]
        yield from self.of(
            (function.__code__, function.__defaults__, function.__kwdefaults__, enclosed, read)
        )

    def _argument_type(self, kind: numba.types.Type) -> Iterator[str]:
        """Describe a type by its name, unless that would leave out a tuple's fields or give a kernel by its address."""
        if isinstance(kind, numba.types.Dispatcher):
            yield from self.of(kind.dispatcher)
        elif isinstance(kind, numba.types.BaseTuple):
            yield from self.of((getattr(kind, "instance_class", None), kind.types))
        else:
            yield kind.name


@cache
def _globals_read(code: CodeType) -> tuple[tuple[str, ...], ...]:
    """Return each global name that the code reads, with the attributes that follow it: `a.b` is ("a", "b")."""
    paths: list[tuple[str, ...]] = []
    in_a_path = False
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL":
            paths.append((instruction.argval,))
            in_a_path = True
        elif in_a_path and instruction.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            paths[-1] += (instruction.argval,)
        elif instruction.opname != "EXTENDED_ARG":
            in_a_path = False
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            paths += _globals_read(inner)
    return tuple(dict.fromkeys(paths))


def _look_up(path: tuple[str, ...], names: dict[str, Any]) -> Any:
    """Return the value that a path leads to through the project's modules, or None for a built-in name."""
    value = names.get(path[0])
    for attribute in path[1:]:
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            value = getattr(value, attribute, None)
    return value


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
