"""How to read a log."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

RunTime = str | float | Mapping[str, str | float]


class LogOptions(NamedTuple):
    """The keywords of `scenarios.reading.fit.fit`."""

    run_time: RunTime | None = None
    scheduled_time: str | float | None = None
    shifts: str | None = None
    date_order: str | None = None
    planned: Sequence[str] | None = None
    waiting: Sequence[str] | None = None
    failure: Sequence[str] | None = None
    columns: Mapping[str, str] | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
