"""What a log comes to for one machine. All times are in seconds."""

from collections.abc import Sequence
from itertools import compress
from typing import Literal, NamedTuple

import numpy as np

from scenarios.reading.guesses import Figure
from scenarios.reading.logs.events.machines import Owner
from scenarios.reading.logs.histories.ages import Ages, with_a_shape
from scenarios.reading.logs.histories.spells import Spells
from scenarios.reading.sheets.dates.stamps import Floats

OTHER = "Other"

# What a machine's running time is.
#   stated: by the user, as its time at work.
#   totalled: by the log, which shows no waits beside it.
#   scheduled: with any waits still in it.
#   paced: net of the waits, but with the time in which a neighbour slowed it.
#   stop and go: net of so many waits that it can hardly ever have been slowed.
#   line: that of the station at which the log was kept.
Basis = Literal["stated", "totalled", "scheduled", "paced", "stop and go", "line"]


class Stops(NamedTuple):
    """`lengths` is empty where only totals are known."""

    number: int
    downtime: float
    lengths: Floats

    @classmethod
    def of(cls, lengths: Floats) -> "Stops":
        return cls(lengths.size, float(lengths.sum()), lengths)

    @classmethod
    def together(cls, parts: Sequence["Stops"]) -> "Stops":
        lengths = np.concatenate([np.empty(0), *(part.lengths for part in parts)])
        return cls(sum(part.number for part in parts), sum(part.downtime for part in parts), lengths)


class History(NamedTuple):
    """`running` is None if nothing tells it; `waiting` is time starved or blocked.

    `by_reason` is filled only if failure modes were asked for. `ages` need dates, and `spells` times of day too.
    """

    owner: Owner
    stops: Stops
    by_reason: dict[str, Stops]
    running: float | None
    waiting: float
    basis: Basis
    ages: Ages | None = None
    spells: Spells | None = None
    partly_seen: bool = False  # whether the log has only those of its stops that reached another station

    @property
    def lives(self) -> Floats:
        """Its running times from one stop to the next, as far as the log shows them.

        Stops that are `partly_seen` cluster where the buffers are spent, which says nothing of the machine.
        """
        if self.ages is None or self.spells is None or self.partly_seen:
            return np.empty(0)
        return self.ages.lives


class Histories(NamedTuple):
    """`basis` says in words where running time came from, and `assumed` that this was a guess."""

    machines: list[History]
    basis: str
    assumed: bool


def shaped_lives(histories: Sequence[History]) -> dict[Owner, Floats]:
    """Return the times between stops of each machine whose stops do not come at random."""
    shaped = with_a_shape([history.lives for history in histories])
    return {history.owner: history.lives for history in compress(histories, shaped)}


def stop_figures(stops: float, downtime: float) -> dict[str, Figure]:
    """Return the figures by which two readings of a machine's stops are compared."""
    figures = {"stops": Figure(round(stops))}
    if round(stops):
        figures["MTTR"] = Figure(downtime / 60 / stops, " min")
        figures["downtime"] = Figure(downtime / 60, " min")
    return figures


def failure_modes(histories: Sequence[History], most: int) -> dict[str, Stops]:
    """The `most` reasons with the most downtime, by name, and the rest pooled."""
    parts: dict[str, list[Stops]] = {}
    for history in histories:
        for name, stops in history.by_reason.items():
            parts.setdefault(name, []).append(stops)
    pooled = {name: Stops.together(own) for name, own in parts.items()}
    named = [
        name
        for name, own in pooled.items()
        if own.number and own.downtime and name.casefold() not in ("", OTHER.casefold())
    ]
    modes = {name: pooled.pop(name) for name in sorted(named, key=lambda name: -pooled[name].downtime)[:most]}
    rest = Stops.together(list(pooled.values()))
    if rest.number and rest.downtime:
        modes[OTHER] = rest
    return modes
