"""How to read a log."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, get_args

from scenarios import limits
from scenarios.errors import InputError, suggestion

RunTime = str | float | Mapping[str, str | float]
RowKind = Literal["stops", "repeated", "totals", "states"]

LABEL_LISTS = ("planned", "waiting", "failure", "running")


class LogOptions(NamedTuple):
    """The keywords of `scenarios.reading.fit.fit`, and those of `load` that are about its log.

    `saved` are the labels and machines that come from saved choices, and so need not be in this log.
    """

    run_time: RunTime | None = None
    scheduled_time: str | float | None = None
    shifts: str | None = None
    date_order: str | None = None
    planned: Sequence[str] | None = None
    waiting: Sequence[str] | None = None
    failure: Sequence[str] | None = None
    running: Sequence[str] | None = None
    rows: str | None = None
    modes: int | None = None
    machines: Mapping[str, str] | None = None
    columns: Mapping[str, str] | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    saved: frozenset[str] = frozenset()
    sheet_flag: str = "--sheet"

    def labels(self, kind: str) -> list[str]:
        given = getattr(self, kind) or ()
        return [str(label) for label in ([given] if isinstance(given, str | int) else given)]

    def check(self) -> None:
        if self.rows is not None and self.rows not in get_args(RowKind):
            hint = suggestion(self.rows, get_args(RowKind))
            raise InputError(f"--rows: '{str(self.rows)[:40]}' is unknown. {hint}", field="rows")
        most = limits.MAX_FAILURE_MODES - 1  # and one for the rest
        if self.modes is not None and (type(self.modes) is not int or not 0 <= self.modes <= most):
            raise InputError(f"--modes: give a whole number of reasons, up to {most}.", field="modes")
