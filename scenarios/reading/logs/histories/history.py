"""Each machine's failures and the time it ran between them."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.stamps import DAY, Floats, groups
from scenarios.reading.logs.events.machines import Owner
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.histories import working_time
from scenarios.reading.logs.histories.stated_time import run_times, stated_seconds
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted, quoted

_NONE = Periods(np.empty(0), np.empty(0))
_MEND = "Give --shifts, --scheduled-time or --run-time"


class History(NamedTuple):
    """In seconds. `running` is None if nothing tells it; `waiting` is time starved or blocked."""

    owner: Owner
    repairs: Floats
    running: float | None
    waiting: float


class Histories:
    def __init__(self, events: Events, options: LogOptions, time_unit: str, account: Account) -> None:
        self.events, self.account = events, account
        self.stated = run_times(options.run_time, [owner.name for owner in events.owners], time_unit)
        self.scheduled = None
        if options.scheduled_time is not None:
            self.scheduled = stated_seconds(options.scheduled_time, "--scheduled-time", time_unit)
        self.has_shifts = options.shifts is not None
        self.working = self._working_time(options.shifts)
        self.assumed = False
        self.overlaps = 0
        self.sources: dict[str, None] = {}
        for kind in (Kind.PLANNED, Kind.WAITING, Kind.RUNNING):
            account.left_out[kind.name.lower()] += int((events.kind == kind).sum())
        shared = np.flatnonzero(events.owner < 0)
        self.machines = []
        for owner, own in zip(events.owners, groups(events.owner, len(events.owners)), strict=True):
            if own.size:  # A planned stop that names no machine halts its whole line.
                own = np.append(own, shared[np.isin(events.line[shared], (-1, events.line[own[0]]))])
                by_kind = [events.at(own[events.kind[own] == kind]) for kind in Kind]
                self.machines.append(self._history(owner, *by_kind))
        self.basis = "; ".join(self.sources)
        self._warn()

    def _working_time(self, shifts: str | None) -> working_time.WorkingTime | None:
        events = self.events
        if not events.kind.size:
            raise InputError(
                "no row is a whole stop with a start and a length. Name the columns with --column."
            )
        if events.first_day is None:
            if shifts is not None:
                raise InputError("--shifts needs dates, and the log has none. Give --scheduled-time instead.")
            return None
        if shifts is not None:
            # A weekend logged as a planned stop does not make a working day.
            at_work = events.kind != Kind.PLANNED
            starts = events.periods.start[at_work if at_work.any() else slice(None)]
            return working_time.from_shifts(shifts, starts, events.first_day, events.timed)
        if events.timed:
            return working_time.from_entries(events.periods)
        return working_time.from_dates(events.periods.start)

    def _history(
        self, owner: Owner, failed: Periods, planned: Periods, waiting: Periods, ran: Periods
    ) -> History:
        repairs = self._repairs(owner, failed)
        by_clock = self.has_shifts or self.scheduled is None
        frame = self.working.periods if self.working and by_clock else None
        halted = self._total(frame, failed, planned)
        stopped = self._total(frame, failed, planned, waiting)
        running: float | None
        if owner.name in self.stated:
            running, source = self.stated[owner.name], "as given by --run-time, with no stop in it"
        elif self.scheduled is not None:
            running, source = self.scheduled - stopped, "--scheduled-time less each machine's logged stops"
        elif ran.start.size:
            running, source = self._total(frame, ran), "the entries that say the machine was running"
        elif self.working and frame is not None:
            running = (float(frame.lengths.sum()) - stopped) * self.working.stretch
            source = f"{self.working.description}, less each machine's logged stops"
            self.assumed |= not self.has_shifts
        else:
            running, source = None, "not known, as the log has no dates"
        self.sources[source] = None
        if running is not None and running <= 1e-6:
            if self.scheduled is not None:
                raise InputError(
                    f"--scheduled-time is no longer than the {stopped / 3600:.4g} h for which "
                    f"{quoted(owner.name)} stood. Give the whole time that the log covers.",
                    field="scheduled_time",
                )
            running = None
        return History(owner, repairs, running, stopped - halted)

    def _total(self, frame: Periods | None, *periods: Periods) -> float:
        if not self.events.timed:
            return float(sum(one.lengths.sum() for one in periods))
        union = _NONE.union(*periods)
        return float((union.lengths if frame is None else union.within(frame)).sum())

    def _repairs(self, owner: Owner, failed: Periods) -> Floats:
        if not self.events.timed:
            return failed.lengths
        distinct = failed.distinct()
        union = distinct.union()
        joined = distinct.start.size - union.start.size
        self.account.left_out["duplicates"] += failed.start.size - distinct.start.size
        if owner.machine:
            self.account.left_out["overlaps"] += joined
        else:  # They may be stops of different machines.
            self.overlaps += int((distinct.start[1:] < np.maximum.accumulate(distinct.end)[:-1] - 1e-4).sum())
        stops = union if owner.machine else distinct
        if not (self.has_shifts and self.working):
            return stops.lengths
        lengths = stops.within(self.working.periods)
        self.account.left_out["outside_shifts"] += int((lengths <= 1e-6).sum())
        return lengths[lengths > 1e-6]

    def _warn(self) -> None:
        warnings = self.account.warnings
        if self.assumed:
            warnings.append(f"Running time was assumed: {self.basis}. MTTF rests on this. {_MEND}.")
        if any(machine.running is None for machine in self.machines):
            warnings.append(f"MTTF needs the running time, which this log does not show. {_MEND}.")
        if not self.events.timed:
            warnings.append(
                "The stops lack a date or a time of day, so duplicates and overlaps cannot be found."
            )
        if not any(owner.machine for owner in self.events.owners):
            warnings.append(
                "The log names no machine, so its stops are taken together. See --column machine=."
            )
        if self.overlaps:
            overlapping = counted(self.overlaps, "stop overlaps", "stops overlap")
            warnings.append(f"{overlapping} an earlier one. They may be of different machines and were kept.")
        for machine in self.machines:
            longest = machine.repairs.max(initial=0)
            if longest > max(DAY / 2, machine.repairs.sum() / 3):
                warnings.append(
                    f"One stop of {longest / 3600:,.1f} h is {longest / machine.repairs.sum():.0%} of the "
                    f"downtime of {quoted(machine.owner.name)}. Check its dates; --shifts takes out the "
                    "hours in which the plant was shut."
                )
        if self.has_shifts and self.working and self.events.timed:
            self._warn_of_silent_days(self.working.periods)

    def _warn_of_silent_days(self, shifts: Periods) -> None:
        if not shifts.start.size:
            return
        days = np.arange(shifts.start[0] // DAY, shifts.end[-1] // DAY + 1) * DAY
        whole = Periods(days, days + DAY)
        open_ = whole.within(shifts) > 0
        silent = int((open_ & (whole.within(self.events.periods.union()) == 0)).sum())
        by_luck = open_.sum() * np.exp(-self.events.kind.size / open_.sum())
        if silent > 3 * by_luck + 0.5:
            self.account.warnings.append(
                f"{counted(silent, 'day')} of the shift pattern had no entry, yet counted as running time. "
                "If the plant was shut, give --shifts without weekdays, or --scheduled-time."
            )
