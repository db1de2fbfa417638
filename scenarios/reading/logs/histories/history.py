"""Each machine's failures and the time it ran between them."""

import numpy as np

from scenarios.errors import InputError, Question
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.stamps import DAY, Floats, Indices, groups
from scenarios.reading.logs.events.machines import Owner
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.histories import working_time
from scenarios.reading.logs.histories.stated_time import NO_TIME, StatedTime, warn_of_unknown_time
from scenarios.reading.logs.histories.stops import Histories, History, Stops
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted, quoted

_NONE = Periods(np.empty(0), np.empty(0))


def from_events(events: Events, options: LogOptions, time_unit: str, account: Account) -> Histories:
    return _Reckoning(events, options, time_unit, account).histories()


class _Reckoning:
    def __init__(self, events: Events, options: LogOptions, time_unit: str, account: Account) -> None:
        self.events, self.account = events, account
        self.stated = StatedTime(options, [owner.name for owner in events.owners], time_unit)
        self.has_shifts, self.by_reason = options.shifts is not None, bool(options.modes)
        self.has_waits = bool((events.kind == Kind.WAITING).any())
        self.working = self._working_time(options.shifts)
        self.assumed = False
        self.overlaps = 0
        self.sources: dict[str, None] = {}

    def histories(self) -> Histories:
        events = self.events
        for kind in (Kind.PLANNED, Kind.WAITING, Kind.RUNNING):
            self.account.left_out[kind.name.lower()] += int((events.kind == kind).sum())
        shared = np.flatnonzero(events.owner < 0)
        machines = []
        for owner, own in zip(events.owners, groups(events.owner, len(events.owners)), strict=True):
            if own.size:  # A planned stop that names no machine halts its whole line.
                own = np.append(own, shared[np.isin(events.line[shared], (-1, events.line[own[0]]))])
                machines.append(self._history(owner, own))
        found = Histories(machines, "; ".join(self.sources), self.assumed)
        self._warn(found)
        return found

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

    def _history(self, owner: Owner, own: Indices) -> History:
        rows = {kind: own[self.events.kind[own] == kind] for kind in Kind}
        failed, planned, waiting, ran = (
            self.events.at(rows[kind]) for kind in (Kind.FAILURE, Kind.PLANNED, Kind.WAITING, Kind.RUNNING)
        )
        by_clock = self.has_shifts or self.stated.scheduled is None
        frame = self.working.periods if self.working and by_clock else None
        halted = self._total(frame, failed, planned)
        stopped = self._total(frame, failed, planned, waiting)
        running, basis = 0.0, "scheduled"
        if given := self.stated.running(owner.name, stopped):
            running, source, basis = given
        elif ran.start.size:
            running = self._total(frame if self.has_shifts else None, ran)
            source, basis = "the entries that say the machine was running", "logged"
        elif self.working and frame is not None:
            running = (float(frame.lengths.sum()) - stopped) * self.working.stretch
            source = f"{self.working.description}, less each machine's logged stops"
            self.assumed |= not self.has_shifts
        else:
            source = "not known, as the log has no dates"
        self.sources[source] = None
        starts, lengths = self._repairs(owner, failed)
        return History(
            owner,
            Stops.of(lengths),
            self._by_reason(rows[Kind.FAILURE], starts, lengths) if self.by_reason and lengths.size else {},
            running if running > NO_TIME else None,
            stopped - halted,
            "logged" if basis == "scheduled" and self.has_waits else basis,
        )

    def _total(self, frame: Periods | None, *periods: Periods) -> float:
        if not self.events.timed:
            return float(sum(one.lengths.sum() for one in periods))
        union = _NONE.union(*periods)
        return float((union.lengths if frame is None else union.within(frame)).sum())

    def _repairs(self, owner: Owner, failed: Periods) -> tuple[Floats, Floats]:
        """The start and the length of each stop."""
        left_out = self.account.left_out
        if not self.events.timed:
            return failed.start, failed.lengths
        stops = distinct = failed.distinct()
        left_out["duplicates"] += failed.start.size - distinct.start.size
        if owner.machine or self.events.continuous:
            stops = distinct.union()
            left_out["further_rows" if self.events.continuous else "overlaps"] += (
                distinct.start.size - stops.start.size
            )
        else:  # They may be stops of different machines.
            self.overlaps += int((distinct.start[1:] < np.maximum.accumulate(distinct.end)[:-1] - 1e-4).sum())
        if not (self.has_shifts and self.working):
            return stops.start, stops.lengths
        lengths = stops.within(self.working.periods)
        worked = lengths > NO_TIME
        left_out["outside_shifts"] += int((~worked).sum())
        stops, lengths = Periods(stops.start[worked], stops.end[worked]), lengths[worked]
        if not lengths.size:
            return stops.start, lengths
        # A stop that lasts to the end of one shift, and is there again as the next begins, never ended.
        between = Periods(stops.end[:-1], stops.start[1:])
        goes_on = (between.lengths > 0) & (between.within(self.working.periods) <= NO_TIME)
        left_out["further_rows"] += int(goes_on.sum())
        firsts = np.flatnonzero(np.append(True, ~goes_on))
        return stops.start[firsts], np.add.reduceat(lengths, firsts)

    def _by_reason(self, rows: Indices, starts: Floats, lengths: Floats) -> dict[str, Stops]:
        """A stop of several rows has the reason of its first."""
        events = self.events
        if events.timed:
            rows = rows[np.argsort(events.periods.start[rows], kind="stable")]
            rows = rows[np.searchsorted(events.periods.start[rows], starts)]
        codes, reason = np.unique(events.reason[rows], return_inverse=True)
        return {
            events.reasons[code]: Stops.of(lengths[own])
            for code, own in zip(codes.tolist(), groups(reason, codes.size), strict=True)
        }

    def _warn(self, found: Histories) -> None:
        warnings = self.account.warnings
        if found.assumed:
            text = f"Running time was assumed: {found.basis}. MTTF rests on this."
            warnings.append(f"{text} Give --shifts, --scheduled-time or --run-time.")
            self.account.doubts.append(Question(text, keyword="shifts"))
        warn_of_unknown_time(found.machines, self.account, self.events.first_day is not None)
        if not self.events.timed:
            warnings.append(
                "The stops lack a date or a time of day, so duplicates and overlaps cannot be found."
            )
        if self.overlaps:
            overlapping = counted(self.overlaps, "stop overlaps", "stops overlap")
            warnings.append(f"{overlapping} an earlier one. They may be of different machines and were kept.")
        for machine in found.machines:
            longest = machine.stops.lengths.max(initial=0)
            if longest > max(DAY / 2, machine.stops.downtime / 3):
                warnings.append(
                    f"One stop of {longest / 3600:,.1f} h is {longest / machine.stops.downtime:.0%} of the "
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
