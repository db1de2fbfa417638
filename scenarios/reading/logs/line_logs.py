"""A log of the line: the stops of one station, each put down to the machine that caused it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from scenarios.errors import Answer, InputError, suggestion
from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.histories.stops import Histories, History
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.sheets.cells import quoted

OWN_STOPS = confirming("Each machine logged its own stops", "own stops")

# Behind buffers, about half as many stops overlap as chance alone would have. If chance has this many,
# a log of each machine's own stops has none about once in two thousand times.
_FEWEST_EXPECTED = 15
_SLIPS = 0.04  # of those, which a log of the line may still have
# A log of each machine's own stops has more than this share of them, and more than this number unless it is short.
_TOO_MANY_SLIPS = 0.15
_MOST_SLIPS = 5
_MOST_OFFERED = 8


def on_the_lines_clock(found: Histories, options: LogOptions) -> Histories:
    """Give every machine the running time of the logged station, which stood for the stops of them all."""
    downtime: dict[str, float] = defaultdict(float)
    for history in found.machines:
        downtime[history.owner.line] += history.stops.downtime
    machines = []
    for history in found.machines:
        running = history.running
        if running and history.basis != "stated":
            running -= downtime[history.owner.line] - history.stops.downtime
        if running is not None and running <= 0:
            raise InputError(
                "--logged-at: the stops together last longer than the time that the log covers, so they are not "
                "those of one station. Check that time, or leave out --logged-at.",
                field="logged_at",
            )
        is_watched = options.is_logged_station(history.owner.name, history.owner.machine)
        machines.append(history._replace(running=running, basis="line", partly_seen=not is_watched))
    return found._replace(machines=machines, basis=f"that of the logged station, from {found.basis}")


def line_log_guesses(found: Histories, tick: float, logged_at: str | None) -> Iterator[Guess]:
    """Yield a guess if the overlaps between a line's stops speak against the kind of log that it was taken for.

    An overlap of one `tick` of the log's clock may be rounding.
    """
    by_line = defaultdict(list)
    for history in found.machines:
        if history.spells and history.running and history.stops.number:
            by_line[history.owner.line].append(history)
    for histories in by_line.values():
        overlaps, expected = _overlaps(histories, tick)
        if logged_at and overlaps > max(_TOO_MANY_SLIPS * expected, _MOST_SLIPS):
            yield _maybe_own_stops(logged_at, overlaps)
            return
        if not logged_at and expected >= _FEWEST_EXPECTED and overlaps <= _SLIPS * expected:
            yield _maybe_of_the_line(histories, overlaps, expected)
            return


def _overlaps(histories: list[History], tick: float) -> tuple[int, float]:
    """Return how many failures and waits begin while another lasts, and how many would if all came at random."""
    spells = []
    for history in histories:
        if history.spells and history.basis == "line":  # Its waits are those of the whole line.
            spells.append(history.spells.failed)
        elif history.spells:
            spells.append(history.spells.failed.union(history.spells.waits))
    start, end = (np.concatenate(values) for values in zip(*spells, strict=True))
    order = np.argsort(start, kind="stable")
    overlaps = int((start[order][1:] < np.maximum.accumulate(end[order])[:-1] - tick).sum())

    counts = np.array([own.start.size for own in spells])
    covered = np.array([_beyond(own, tick) for own in spells])
    time = max((history.running or 0) + history.stops.downtime + history.waiting for history in histories)
    return overlaps, float(counts @ (covered.sum() - covered)) / time


def _beyond(spells: Periods, tick: float) -> float:
    return float(np.maximum(spells.lengths - tick, 0).sum())


def _maybe_of_the_line(histories: list[History], overlaps: int, expected: float) -> Guess:
    # The logged station is the only one none of whose stops are bridged, so it tends to have the most.
    likeliest = sorted(histories, key=lambda history: -history.stops.number)[:_MOST_OFFERED]
    names = [history.owner.machine for history in likeliest]
    return Guess(
        f"Was this log kept at one station? Stops of different machines overlap {overlaps} times, where chance "
        f"would give about {expected:,.0f}. It may hold only that station's stops, each put down to its cause.",
        "They were taken as each machine's own stops.",
        [Answer(f"It was kept at {quoted(name)}", {"logged_at": name}) for name in names],
        OWN_STOPS,
        "It would lack all that the buffers bridged. Output would then be overstated, and what more room "
        "gains may be understated by half.",
    )


def _maybe_own_stops(logged_at: str, overlaps: int) -> Guess:
    return Guess(
        f"Does this log hold only the stops of {quoted(logged_at)}? Stops of different machines overlap "
        f"{overlaps:,} times, which those of one station cannot.",
        "They were taken as that station's, as --logged-at says.",
        [Answer(OWN_STOPS.label, {"logged_at": ""})],
        confirming("They are all that station's", "one station"),
        "Stops were added for what the buffers bridged. If the log has those already, output is understated, and "
        "what more room gains may be doubled.",
    )


def unknown_station(name: str, known: list[str]) -> InputError:
    """Return the refusal of a --logged-at that is none of the `known` names."""
    hint = suggestion(name, known)
    return InputError(f"--logged-at: there is no station {quoted(name)}. {hint}", field="logged_at")
