"""The files that `interstage fit` writes if it is asked to: the log's report and its events."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from interstage.checking import checked
from interstage.cli.terminal import tell, warn
from interstage.event_file import EVENT_SUFFIXES, write_events
from interstage.options import ReportOptions
from interstage.presenting.words.doubts import EVENTS_AS_TAKEN
from interstage.saving import destination
from scenarios.errors import InputError
from scenarios.keywords import values_for
from scenarios.reading.fit import FitResult


class LogFiles:
    """The files that --report and --events name, if any. Making one checks that they can be written."""

    def __init__(self, log: str, report: str | None, events: str | None, flags: Mapping[str, Any]) -> None:
        self._report = report
        self._events = events
        self._keywords = values_for(ReportOptions, flags)
        self._csv = checked(ReportOptions, self._keywords).csv
        if report is None:
            self._refuse_unused_flags()
        else:
            from interstage.report_file import REPORT_SUFFIXES

            destination(report, REPORT_SUFFIXES, [Path(log)])
        if events is not None:
            target = destination(events, EVENT_SUFFIXES, [Path(log)])
            if report is not None and target.resolve() == Path(report).resolve():
                raise InputError(f"--report and --events both name {events}. Give each a file of its own.")

    def _refuse_unused_flags(self) -> None:
        for name in self._keywords:
            if name != "csv" or self._events is None:
                raise InputError(f"--{name} is for a report. Add --report FILE, or leave it out.", field=name)

    def write(self, result: FitResult) -> None:
        if self._report is not None:
            from interstage.report_file import report

            report(result, self._report, **self._keywords)
            tell(f"Wrote {self._report}")
        if self._events is not None:
            write_events(result, self._events, csv=self._csv)
            tell(f"Wrote {self._events}")
            if result.provisional:
                warn(EVENTS_AS_TAKEN)
