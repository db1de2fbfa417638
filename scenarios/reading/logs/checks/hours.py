"""Guesses about the hours that a log covers: the shifts, the time zone and summer time."""

import calendar
from collections.abc import Iterator

import numpy as np

from scenarios.errors import Answer
from scenarios.reading.guesses import NOTICEABLE, Guess, confirming
from scenarios.reading.logs.checks.weights import Weights
from scenarios.reading.logs.clock import zones
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.clock.shifts import THURSDAY
from scenarios.reading.logs.clock.zones import HOUR
from scenarios.reading.logs.events.reader import Events
from scenarios.reading.logs.histories.stops import Histories
from scenarios.reading.logs.histories.working_time import WorkingTime, from_shifts, night
from scenarios.reading.logs.labels.verdicts import Kind
from scenarios.reading.logs.table.options import AUTO, LogOptions
from scenarios.reading.sheets.cells import counted
from scenarios.reading.sheets.dates.stamps import DAY, Floats

_MANY_OUTSIDE = 0.1  # of the failures; a few fall into overtime
_LONG_SILENCE = 6 * HOUR  # With no change of state on any machine for this long, and
_TIMES_THE_USUAL = 15  # for so many usual spells of running, the plant may have been shut.
_SUMMER_TIMES = {"Europe/Berlin": "Europe", "America/Chicago": "North America"}
_WITH_SUMMER_TIME = (
    *(f"Europe/{city}" for city in ("London", "Berlin", "Helsinki")),
    *(f"America/{city}" for city in ("New_York", "Chicago", "Denver", "Los_Angeles")),
    "Australia/Sydney",
)


def hour_guesses(
    events: Events, weights: Weights, found: Histories, working: WorkingTime, options: LogOptions
) -> Iterator[Guess]:
    is_stated = options.states_the_time
    if found.assumed and options.shifts is None:
        yield _assumed(events, f"The running time was assumed: {working.description}.")
    if not events.times.timed:
        return
    if options.shift_pattern:
        yield from _outside_shifts(events, working.periods, options)
    if options.shift_pattern and not is_stated and not events.continuous:
        yield from _silent_days(events, working.periods)
    if events.continuous and options.shifts is None and not is_stated:
        yield from _running_unseen(events)
    if events.times.zone is zones.NO_ZONE:
        yield from _change_of_clocks(events, weights)


def _assumed(events: Events, taken: str) -> Guess:
    """Return the guess that asks for the shifts, and offers those that the entries suggest."""
    times = events.times
    starts = times.start[events.usable]
    local = times.zone.local(starts)
    weekdays = np.unique((local // DAY + (times.first_day or 0) + THURSDAY) % 7).astype(int)
    hours = "00:00-24:00"
    if times.timed and (idle := night(local)):
        hours = f"{int(idle[1] % DAY // HOUR):02}:00-{int(idle[0] // HOUR) + 1:02}:00"
    last_day = ("Fri", "Sat", "Sun")[max(weekdays[-1] - calendar.FRIDAY, 0)]
    seen = f"Mon-{last_day} {hours}".replace("Mon-Sun 00:00-24:00", "24/7")
    offers = {seen: f"{seen}, as its entries suggest", "24/7": "Round the clock"}
    always = from_shifts("24/7", starts, times.first_day or 0, times.timed, times.zone).periods.lengths.sum()
    return Guess(
        "When was the plant at work? The log does not say, so give its --shifts.",
        taken,
        [Answer(meaning, {"shifts": pattern}) for pattern, meaning in offers.items()],
        Answer("As assumed", {"shifts": AUTO}),
        f"Every MTTF is in proportion to it. Round the clock, the log's days have {always / HOUR:,.0f} h.",
    )


def _running_unseen(events: Events) -> Iterator[Guess]:
    """A log of states may leave its machines running through the hours in which the plant was shut."""
    running = events.at(events.usable & (events.labels.kind == Kind.RUNNING))
    changes = np.unique(events.times.start[events.usable])
    silences = Periods(changes[:-1], changes[1:])
    if not running.start.size:
        return
    unseen = silences.within(running.union())
    unseen = unseen[unseen > max(_LONG_SILENCE, _TIMES_THE_USUAL * np.median(running.lengths))]
    if unseen.sum() > NOTICEABLE * running.union().lengths.sum():
        hours = unseen.sum() / HOUR
        yield _assumed(
            events, f"Machines were taken to run for {hours:,.0f} h in which none changes its state."
        )


def _outside_shifts(events: Events, shifts: Periods, options: LogOptions) -> Iterator[Guess]:
    """Stops do not happen while the plant is shut. If they fit the shifts some hours off, the zone is wrong."""
    stops = events.at(events.usable & (events.labels.kind == Kind.FAILURE))

    def outside(moved_by: float | Floats) -> int:
        return int((Periods(stops.start + moved_by, stops.end + moved_by).within(shifts) == 0).sum())

    lost = outside(0)
    if lost <= max(1, NOTICEABLE * stops.start.size):
        return
    offset = events.times.zone.offsets[0]
    move = min(sorted(np.arange(-12 * HOUR, 14.1 * HOUR, HOUR / 2) - offset, key=abs), key=outside)
    question = f"{lost} of {stops.start.size} stops lie outside the shifts."
    others = [Answer("Take the hours that the log shows", {"shifts": AUTO})]
    if outside(move) <= lost / 4 and events.times.has_offsets:
        moves: dict[str, float | Floats] = {zones.utc_name(offset + move): move}
        for name in _WITH_SUMMER_TIME:
            zone = zones.of_the_plant(
                zones.zone_named(name), events.times.first_day or 0, stops.start.max() // DAY
            )
            moves[name] = zone.offset(stops.start) - offset
        best = min(moves, key=lambda name: outside(moves[name]))
        question += f" They fit if the plant keeps the time of {best}: give its own --time-zone by name."
        others = [Answer(f"The plant keeps the time of {best}", {"time_zone": best})]
    elif outside(move) <= lost / 4:
        question += (
            f" They would fit {move / HOUR:+g} h off. If the log is in UTC, add (UTC) to its headers and give the "
            "plant's --time-zone."
        )
    elif lost <= _MANY_OUTSIDE * stops.start.size:
        return
    effect = f"With them there are {lost / max(1, stops.start.size - lost):.0%} more stops."
    yield Guess(
        question, "They were left out.", others, confirming("They do not count", "outside shifts"), effect
    )


def _silent_days(events: Events, shifts: Periods) -> Iterator[Guess]:
    """Working days with no entry may be holidays, if they are over three times as many as chance would leave."""
    days = np.unique(events.times.zone.local(shifts.start) // DAY)
    whole = Periods(days * DAY, days * DAY + DAY)
    silent = int((whole.within(events.at(events.usable).union()) == 0).sum())
    by_luck = days.size * np.exp(-events.usable.sum() / max(1, days.size))
    if silent > max(3 * by_luck + 0.5, NOTICEABLE * days.size):
        yield Guess(
            f"{counted(silent, 'day')} of the shift pattern had no entry. Was the plant shut?",
            "They were counted as running time. --shifts without weekdays counts only the days with an entry.",
            [Answer("Take the hours that the log shows", {"shifts": AUTO})],
            confirming("It ran without a stop", "silent days"),
            f"Without them every MTTF is {silent / days.size:.0%} shorter.",
        )


def _change_of_clocks(events: Events, weights: Weights) -> Iterator[Guess]:
    """A stop that spans the hour which the clocks skip in spring is an hour shorter than it looks."""
    rows = np.flatnonzero(weights.failed & (weights.time > HOUR))
    if not rows.size:
        return
    start, end = events.at(rows)
    _, downtime = weights.sums(weights.failed)
    for name, region in _SUMMER_TIMES.items():
        zone = zones.of_the_plant(zones.zone_named(name), events.times.first_day or 0, start.max() // DAY)
        exists = (zone.local(zone.steady(start)) == start) & (zone.local(zone.steady(end)) == end)
        spanning = rows[exists & (zone.steady(end) - zone.steady(start) < end - start - HOUR / 2)]
        shares = HOUR / downtime[weights.machine[spanning]]
        if shares.max(initial=0) > NOTICEABLE:
            yield Guess(
                f"The stop {events.names(spanning)[shares.argmax()]} spans the change to summer time in {region}.",
                "The clocks were taken never to change. Give the plant's --time-zone.",
                [Answer("The clocks changed", {"time_zone": name})],
                confirming("They did not", "no summer time"),
                f"It would be an hour shorter, which is {shares.max():.0%} of that machine's downtime.",
            )
