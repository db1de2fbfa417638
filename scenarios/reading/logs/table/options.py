"""All that the reader of a log is told."""

from dataclasses import dataclass

from scenarios.reading.options import FileOptions, StationStopOptions

LABEL_LISTS = ("planned", "waiting", "failure", "running")


@dataclass(frozen=True)
class LogOptions(StationStopOptions, FileOptions):
    """The keywords of `fit` or `load` that are about the log, merged with any saved choices."""

    saved: frozenset[str] = frozenset()  # names from saved choices, which need not be in this log
    sheet_flag: str = "--sheet"  # the flag that picks the log's sheet, for messages

    def labels(self, kind: str) -> list[str]:
        """Return the labels that were given for one of `LABEL_LISTS`. A lone label counts as a list of one."""
        given = getattr(self, kind) or ()
        if isinstance(given, str | int):
            return [str(given)]
        return [str(label) for label in given]
