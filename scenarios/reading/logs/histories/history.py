"""Each machine's failures and the time it ran between them, from the events of a log."""

from collections import Counter
from functools import cached_property

import numpy as np

from scenarios.errors import InputError
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.events.machines import Owner
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.histories import working_time
from scenarios.reading.logs.histories.ages import Ages
from scenarios.reading.logs.histories.spells import Side, Spells, sides
from scenarios.reading.logs.histories.stated_time import NO_TIME, StatedTime, warn_of_unknown_time
from scenarios.reading.logs.histories.stops import Basis, Histories, History, Stops
from scenarios.reading.logs.histories.working_time import WorkingTime
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import counted
from scenarios.reading.sheets.dates.stamps import Floats, Indices, groups

_NONE = Periods(np.empty(0), np.empty(0))
# One stop makes each other machine wait once at most. A machine with this many times more waits than its line has
# stops also waits to keep pace.
_STOP_AND_GO = 1.5


def working_time_of(events: Events, shifts: str | None) -> WorkingTime | None:
    """Return when the plant was at work, or None for a log without dates."""
    times = events.times
    if not events.usable.any():
        raise InputError("no row is a whole stop with a start and a length. Name the columns with --column.")
    if times.first_day is None:
        if shifts is not None:
            raise InputError("--shifts needs dates, and the log has none. Give --scheduled-time instead.")
        return None
    if shifts is not None:
        # A weekend that is logged as a planned stop does not make a working day.
        starts = times.start[events.usable & (events.labels.kind != Kind.PLANNED)]
        if not starts.size:
            starts = times.start[events.usable]
        return working_time.from_shifts(shifts, starts, times.first_day, times.timed, times.zone)
    if times.timed:
        return working_time.from_entries(events.at(events.usable))
    return working_time.from_dates(times.start[events.usable])


def rows_by_machine(events: Events, of_the_line: bool = False) -> list[tuple[Owner, dict[Kind, Indices]]]:
    """Return each machine's usable rows of each kind.

    A planned stop that names no machine halts its whole line. In a log `of_the_line`, so does all but a failure.
    """
    found, owner, _, line = events.owners
    owner = np.where(events.usable, owner, -2)
    is_shared = owner == -1
    if of_the_line:
        is_shared |= events.usable & np.isin(events.labels.kind, (Kind.PLANNED, Kind.WAITING))
    shared = np.flatnonzero(is_shared)
    machines = []
    for one, own in zip(found, groups(owner, len(found)), strict=True):
        if own.size:
            own = np.append(own[~is_shared[own]], shared[np.isin(line[shared], (-1, line[own[0]]))])
            machines.append((one, {kind: own[events.labels.kind[own] == kind] for kind in Kind}))
    return machines


class Historian:
    """Works out the history of each machine, and tells the `account` what it merged and assumed."""

    def __init__(
        self,
        events: Events,
        working: WorkingTime | None,
        options: LogOptions,
        time_unit: str,
        account: Account,
    ) -> None:
        self.events = events
        self.working = working
        self.options = options
        self.account = account
        self.stated = StatedTime(options, [owner.name for owner in events.owners.all], time_unit)
        self.shifts = None
        if working and options.shift_pattern:
            self.shifts = working.periods
        self.sides = sides(events.labels)
        self.assumed = False
        self.overlaps = 0
        self.sources: dict[str, None] = {}

    def histories(self) -> Histories:
        rows = np.bincount(self.events.labels.kind[self.events.usable], minlength=len(Kind))
        for kind in (Kind.PLANNED, Kind.WAITING, Kind.RUNNING):
            self.account.left_out[kind.words] += int(rows[kind])
        by_machine = rows_by_machine(self.events, of_the_line=bool(self.options.logged_at))
        machines = [self._history(*one, has_waits=rows[Kind.WAITING] > 0) for one in by_machine]
        found = Histories(_with_stop_and_go(machines), "; ".join(self.sources), self.assumed)
        self._warn(found)
        return found

    def _history(self, owner: Owner, rows: dict[Kind, Indices], has_waits: bool) -> History:
        failed, planned, waiting, ran = (self.events.at(rows[kind]) for kind in list(Kind)[: Kind.NO_STOP])
        frame = self.shifts
        if self.working and self.stated.scheduled is None:
            frame = self.working.periods
        halted = self._total(frame, failed, planned)
        stopped = self._total(frame, failed, planned, waiting)
        running = 0.0
        basis: Basis = "scheduled"
        has_running_rows = (ran.start.size or self.events.continuous) and not self.options.logged_at
        source = "not known, as the log has no dates"
        if given := self.stated.running(owner.name, stopped):
            running, source, basis = given
        elif has_running_rows:
            running = self._total(self.shifts, ran)
            source = "the entries that say the machine was running"
            if not self.events.continuous:  # Among states with no waits, a waiting machine counts as running.
                basis = "totalled"
        elif self.working:
            running = (float(self.working.periods.lengths.sum()) - stopped) * self.working.stretch
            source = f"{self.working.description}, less each machine's logged stops"
            self.assumed |= self.shifts is None
        if basis != "stated" and has_waits:
            basis = "paced"
        self.sources[source] = None
        starts, lengths = self._repairs(owner, failed)
        by_reason = {}
        if self.options.modes and lengths.size:
            by_reason = self._by_reason(rows[Kind.FAILURE], starts, lengths)
        history = History(owner, Stops.of(lengths), by_reason, running, stopped - halted, basis)
        if running <= NO_TIME:
            return history._replace(running=None)
        if not self.working:
            return history
        if not self.events.times.timed:  # A stop is then known only to lie within its day.
            return history._replace(ages=_ages(np.sort(starts), self.working.periods, _NONE, None))

        waits = rows[Kind.WAITING]
        starved, blocked, idle = (
            self.events.at(waits[self.sides[waits] == side]).union()
            for side in (Side.STARVED, Side.BLOCKED, Side.UNKNOWN)
        )
        spells = Spells(failed.union(), planned.union(), starved, blocked, idle, frame)
        if has_running_rows:
            ages = _ages(starts, self.shifts or self._span, _NONE, ran.union())
        else:
            ages = _ages(starts, self._frame_of(self.working, running + stopped), spells.standing, None)
        return history._replace(ages=ages, spells=spells)

    @cached_property
    def _span(self) -> Periods:
        entries = self.events.at(self.events.usable)
        return Periods(entries.start.min(keepdims=True), entries.end.max(keepdims=True))

    def _frame_of(self, working: WorkingTime, seconds: float) -> Periods:
        """Return the hours in which a machine spent these seconds. If they were stated, a silence may be work."""
        if self.shifts:
            return self.shifts
        return min(working.periods, self._span, key=lambda frame: abs(frame.lengths.sum() - seconds))

    def _total(self, frame: Periods | None, *periods: Periods) -> float:
        if not self.events.times.timed:
            return float(sum(one.lengths.sum() for one in periods))
        union = _NONE.union(*periods)
        if frame is None:
            return float(union.lengths.sum())
        return float(union.within(frame).sum())

    def _repairs(self, owner: Owner, failed: Periods) -> tuple[Floats, Floats]:
        """Return the start and the length of each stop."""
        left_out = self.account.left_out
        if not self.events.times.timed:
            return failed.start, failed.lengths
        distinct = failed.distinct()
        left_out["duplicates"] += failed.start.size - distinct.start.size
        stops = distinct.union()
        if self.events.continuous:
            left_out["further_rows"] += distinct.start.size - stops.start.size
        elif owner.machine:
            left_out["overlaps"] += distinct.start.size - stops.start.size
        else:  # They may be stops of different machines.
            stops = distinct
            self.overlaps += int((distinct.start[1:] < np.maximum.accumulate(distinct.end)[:-1] - 1e-4).sum())
        if self.shifts is None:
            return stops.start, stops.lengths
        lengths = stops.within(self.shifts)
        worked = lengths > NO_TIME
        left_out["outside_shifts"] += int((~worked).sum())
        if not worked.any():
            return _NONE
        # A stop that lasts to the end of one shift, and is there again as the next begins, never ended.
        between = Periods(stops.end[worked][:-1], stops.start[worked][1:])
        goes_on = (between.lengths > 0) & (between.within(self.shifts) <= NO_TIME)
        left_out["further_rows"] += int(goes_on.sum())
        firsts = np.flatnonzero(np.append(True, ~goes_on))
        return stops.start[worked][firsts], np.add.reduceat(lengths[worked], firsts)

    def _by_reason(self, rows: Indices, starts: Floats, lengths: Floats) -> dict[str, Stops]:
        """Return the stops by their reasons. A stop of several rows has the reason of its first."""
        times = self.events.times
        reasons = self.events.labels.reasons
        if times.timed:
            rows = rows[np.argsort(times.start[rows], kind="stable")]
            rows = rows[np.searchsorted(times.start[rows], starts)]
        codes, reason = np.unique(reasons.codes[rows], return_inverse=True)
        return {
            reasons.labels[code]: Stops.of(lengths[own])
            for code, own in zip(codes.tolist(), groups(reason, codes.size), strict=True)
        }

    def _warn(self, found: Histories) -> None:
        warnings = self.account.warnings
        if found.assumed:
            warnings.append(
                f"Running time was assumed: {found.basis}. MTTF rests on this. Give --shifts, --scheduled-time or "
                "--run-time."
            )
        warn_of_unknown_time(found.machines, self.account, self.working is not None)
        if not self.events.times.timed:
            warnings.append(
                "The stops lack a date or a time of day, so duplicates and overlaps cannot be found."
            )
        if self.overlaps:
            overlapping = counted(self.overlaps, "stop overlaps", "stops overlap")
            warnings.append(f"{overlapping} an earlier one. They may be of different machines and were kept.")


def _ages(starts: Floats, frame: Periods, standing: Periods, running: Periods | None) -> Ages:
    """Return the running time before each start: within `frame`, all that is `running`, or else not `standing`."""
    moments = frame.elapsed(np.append(starts, np.inf))
    if running is None:
        ages = moments - Periods(*map(frame.elapsed, standing)).elapsed(moments)
    else:
        ages = Periods(*map(frame.elapsed, running)).elapsed(moments)
    ages = ages.round(3)  # so that stops with no running between them are of one age
    return Ages(starts, ages[:-1], float(ages[-1]))


def _with_stop_and_go(machines: list[History]) -> list[History]:
    """Mark the machines of each line that keeps pace by waiting."""
    stops: Counter[str] = Counter()
    most_waits: Counter[str] = Counter()
    for history in machines:
        if history.spells:
            line = history.owner.line
            stops[line] += history.spells.halted.start.size
            most_waits[line] = max(most_waits[line], history.spells.waits.start.size)
    marked = []
    for history in machines:
        line = history.owner.line
        if history.basis == "paced" and most_waits[line] > _STOP_AND_GO * stops[line]:
            marked.append(history._replace(basis="stop and go"))
        else:
            marked.append(history)
    return marked
