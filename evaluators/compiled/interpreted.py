"""Running a kernel as plain Python, where it must meet the same rules as when it is compiled.

Compiled code reads a record's fields as attributes. NumPy's own `recarray` does not serve for that, since its
attributes, such as `mean`, `shape` and `size`, hide the fields of the same name.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np

from evaluators.compiled.notices import announce_interpreting


def interpreted(function: Callable[..., Any]) -> Any:
    """Return a function that calls the kernel with its tables and records made readable by attribute."""

    @wraps(function)
    def call(*arguments: Any) -> Any:
        announce_interpreting()
        try:
            # Compiled code divides by zero, and lets whole numbers wrap around, without a word.
            with np.errstate(all="ignore"):
                return function(*map(_with_attributes, arguments))
        except (ArithmeticError, ValueError) as error:
            error.add_note(
                f"NUMBA_DISABLE_JIT is set, so {function.__name__} ran as Python, which raises an error where "
                "compiled code goes on with inf or NaN. Unset it to get an answer."
            )
            raise

    return call


def _with_attributes(value: Any) -> Any:
    """Wrap a table or a record, or those in a tuple. Leave any other value as it is, but for a float."""
    if isinstance(value, np.ndarray | np.void) and value.dtype.names:
        return _WithAttributes(value)
    if type(value) is float:
        return np.float64(value)  # Python's own float refuses to divide by zero.
    if isinstance(value, tuple):
        items = [_with_attributes(item) for item in value]
        if hasattr(value, "_make"):
            return value._make(items)
        return tuple(items)
    return value


class _WithAttributes:
    """A table or a record, whose fields are attributes. Writing to it writes to the array that it wraps."""

    _wrapped: Any

    def __init__(self, wrapped: Any) -> None:
        object.__setattr__(self, "_wrapped", wrapped)

    def __getattr__(self, name: str) -> Any:
        is_record = isinstance(self._wrapped, np.void)
        if name in self._wrapped.dtype.names and (is_record or not hasattr(np.ndarray, name)):
            return _with_attributes(self._wrapped[name])
        return getattr(self._wrapped, name)  # a table's `shape`, for instance

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __getitem__(self, index: Any) -> Any:
        return _with_attributes(self._wrapped[index])

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(value, _WithAttributes):
            value = value._wrapped
        self._wrapped[index] = value

    def __len__(self) -> int:
        return len(self._wrapped)

    def __repr__(self) -> str:
        return repr({name: self._wrapped[name] for name in self._wrapped.dtype.names})
