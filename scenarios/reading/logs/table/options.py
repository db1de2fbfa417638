"""All that the reader of a log is told."""

from dataclasses import dataclass

from scenarios.reading.options import FileOptions, StationStopOptions, as_list
from scenarios.reading.sheets.cells import name_key

AUTO = "auto"  # as the shifts: those that the log shows
LABEL_LISTS = ("planned", "waiting", "failure", "running")


@dataclass(frozen=True)
class LogOptions(StationStopOptions, FileOptions):
    """The keywords of `fit` or `load` that are about the log, merged with any saved choices."""

    saved: frozenset[str] = frozenset()  # names from saved choices, which need not be in this log
    sheet_flag: str = "--sheet"  # the flag that picks the log's sheet, for messages

    @property
    def shift_pattern(self) -> str | None:
        """The shifts, unless they are left to the log."""
        if self.shifts is None or self.shifts.strip().casefold() == AUTO:
            return None
        return self.shifts

    @property
    def states_the_time(self) -> bool:
        return self.run_time is not None or self.scheduled_time is not None

    def is_logged_station(self, *names: str) -> bool:
        """Return whether --logged-at means the machine that has these names in the log."""
        stations = [station for name, station in (self.machines or {}).items() if name in names]
        return name_key(self.logged_at or "") in map(name_key, [*names, *stations])

    def labels(self, kind: str) -> list[str]:
        return as_list(getattr(self, kind))
