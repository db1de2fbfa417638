"""The data frames of pandas and polars. They are known by their methods, so neither library is imported."""

from collections.abc import Sequence
from typing import Any, Protocol


class Frame(Protocol):
    @property
    def columns(self) -> Any: ...


def frame_rows(frame: Any) -> list[Sequence[Any]]:
    """Return the column names and then each row, as Python's own values. What is no frame has no rows."""
    if hasattr(frame, "iter_rows") and hasattr(frame, "schema"):  # polars
        return [frame.columns, *frame.iter_rows()]
    if not hasattr(frame, "itertuples"):
        return []
    index = frame.index
    columns = list(frame.items())
    if index.names != [None] or index.tolist() != list(range(len(index))):
        levels = [(name, index.get_level_values(level)) for level, name in enumerate(index.names)]
        columns = [(name, values) for name, values in levels if name not in list(frame.columns)] + columns
    names = [name for name, _ in columns]
    return [names, *zip(*(_with_none(values) for _, values in columns), strict=True)]


def _with_none(column: Any) -> list[Any]:
    """Return a pandas column's values, with None for each of its ways to say that one is missing."""
    values = column.tolist()
    for position in column.array.isna().nonzero()[0]:
        values[position] = None
    return values
