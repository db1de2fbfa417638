"""Finds the designs of a line that would lock up, and so stand still for good.

Without loops none does, whatever its legs and ratios: a starved station has an empty buffer before it, so the
station before that is not blocked, and following such waits upstream ends at a station that is never starved. Only
a store with a travel time and no place stops everything. A loop can also lock up in two ways:

- **It jams** when every store is full and every machine is blocked. A blocked machine holds at least one unit.
  Of a station's machines only the one that has waited longest has put anything out; the others hold a whole cycle.
- **It runs dry** when every store is empty and the pallets are all held by machines that wait for more. At each
  station that is one machine, short of a whole cycle by at least the lot in which its units arrive.

A loop within another changes both counts: its pallets limit the places that the outer loop can fill, and those that
its return has no room for stand under units, and so tie up outer pallets.

The bounds never pass a design that locks up. They are exact for a lone loop with at most one station of batches,
and may be a pallet or so too strict with several, or with loops that share an end.

In a flow, machines hold nothing and there are no batches: a loop needs some pallets, and no more than its stores
hold.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from scenarios.model.layout import Layout, LineLike, layout
from scenarios.model.lockups.circuits import Circuit, circuits
from scenarios.model.values.fields import refuse

Floats = NDArray[np.float64]

_ROUNDING = 1e-9  # sums of thirds must still reach a whole number


class LineWithFlow(LineLike, Protocol):
    """What is needed of a `Line` to find its lock-ups."""

    @property
    def flow(self) -> str: ...


class _LoopCounts(NamedTuple):
    """What one loop can hold, counted in its own pallets."""

    per_place: Floats  # shape (buffers,): the pallets in one place of each buffer; 0 outside the loop
    held_blocked: float  # by the machines before its end, when all are blocked
    held_waiting: float  # at most, by machines that wait for more units, those of its end included
    held_at_start: int  # by the machines of its start, while they wait for a unit
    room_past_buffers: float  # in the machines of its end, and on the return
    inner: dict[int, float]  # for each loop directly within it: this loop's pallets for one of that loop's


class Lockups:
    """Tells which designs of one line lock up.

    Designs have the shape (..., variables): each buffer's size, and then each loop's pallets.
    """

    def __init__(self, line: LineWithFlow) -> None:
        links = layout(line)
        buffers = [station.buffer for station in line.stations[:-1]]
        found = circuits(line, links)
        self._is_parts = line.flow == "parts"
        self._buffer_count = len(buffers)
        self._has_travel_time = np.array([bool(buffer.travel_time) for buffer in buffers], dtype=bool)
        self._has_speed = np.array([bool(buffer.speed) for buffer in buffers], dtype=bool)
        self._inner_first = sorted(range(len(found)), key=lambda k: len(found[k].per_cycle))
        self._loops = [_loop_counts(line, links, found, k, self._inner_first) for k in range(len(found))]

    def __call__(self, designs: ArrayLike) -> NDArray[np.bool_]:
        """Return whether each design would stand still for good, with the shape (...)."""
        sizes, pallets = self._usable_sizes_and_pallets(designs)
        # A belt of no length takes no time to cross, but one too short for a whole part does.
        has_length = np.asarray(designs, dtype=float)[..., : self._buffer_count] > 0
        takes_time = self._has_travel_time | (self._has_speed & has_length)
        no_place_to_travel = takes_time & (sizes <= 0)

        fewest, most = self.pallet_range(designs)
        wrong_pallets = (pallets <= 0) | (pallets < fewest) | (pallets > most)
        return no_place_to_travel.any(axis=-1) | wrong_pallets.any(axis=-1)

    def pallet_range(self, designs: ArrayLike) -> tuple[Floats, Floats]:
        """Return the fewest and the most pallets with which each loop runs, if all else stays as in the design.

        Both have the shape (..., loops).
        """
        sizes, pallets = self._usable_sizes_and_pallets(designs)
        runs_dry_at = np.zeros_like(pallets)
        jams_at = np.zeros_like(pallets)
        # What each loop means for the one around it, counted in the inner loop's pallets.
        unfillable = np.zeros_like(pallets)  # places that it has too few pallets to fill
        always_loaded = np.zeros_like(pallets)  # pallets that can only stand under units

        for k in self._inner_first:
            loop = self._loops[k]
            own_pallets = pallets[..., k]
            places = sizes @ loop.per_place + loop.held_blocked
            fillable = places - sum(unfillable[..., j] * ratio for j, ratio in loop.inner.items())
            tied_up = sum(always_loaded[..., j] * ratio for j, ratio in loop.inner.items())
            runs_dry_at[..., k] = tied_up + loop.held_waiting
            jams_at[..., k] = fillable + loop.room_past_buffers
            unfillable[..., k] = places - np.minimum(fillable, own_pallets + loop.held_at_start)
            always_loaded[..., k] = np.maximum(
                tied_up, own_pallets - loop.held_at_start - loop.room_past_buffers
            )

        if self._is_parts:  # the whole numbers strictly between the two
            return np.floor(runs_dry_at + _ROUNDING) + 1, np.ceil(jams_at - _ROUNDING) - 1
        return runs_dry_at + _ROUNDING, jams_at + _ROUNDING

    def _usable_sizes_and_pallets(self, designs: ArrayLike) -> tuple[Floats, Floats]:
        """Split designs into sizes and pallets. Parts can use only whole places."""
        amounts = np.asarray(designs, dtype=float)
        if self._is_parts:
            amounts = np.floor(amounts + _ROUNDING)
        return amounts[..., : self._buffer_count], amounts[..., self._buffer_count :]


def check_loops(line: LineWithFlow, design: Sequence[float], *place: str | int) -> None:
    """While a line is being checked, refuse it if its loops lock up with `design`."""
    fewest, most = Lockups(line).pallet_range(design)
    for k, loop in enumerate(line.loops):
        pallets = loop.pallets.size
        pallets_place = (*place, "loops", k, "pallets")
        span = f"from '{loop.start}' to '{loop.to}'"
        if pallets > most[k]:
            most_that_fit = math.floor(most[k])
            mend = "Give it more"
            if most_that_fit >= max(fewest[k], 1):
                mend = f"Give it at most {most_that_fit}, or more"
            refuse(
                f"{pallets} can fill every place {span} and on the return, and then nothing moves again. "
                f"{mend} room in its buffers or on the return",
                *pallets_place,
            )
        if pallets < fewest[k]:
            refuse(
                f"with {pallets}, all can be held {span} by a batch that waits for more, or by a loop within "
                f"this one, and then nothing moves again. Give it at least {math.ceil(fewest[k])}",
                *pallets_place,
            )


def _loop_counts(
    line: LineWithFlow, links: Layout, found: list[Circuit], k: int, inner_first: list[int]
) -> _LoopCounts:
    circuit = found[k]
    before_end = [i for i in circuit.per_cycle if i != circuit.end]

    per_place = np.zeros(len(line.stations) - 1)
    for i in before_end:
        per_place[i] = circuit.per_cycle[i] / line.stations[i].makes

    inner = {}
    for j in inner_first:
        if _enclosing_loop(found, inner_first, j) == k:
            inner[j] = float(circuit.per_cycle[found[j].start])

    return_size = line.loops[k].back.size
    room_on_return = math.inf if return_size is None else return_size
    if line.flow != "parts":  # The machines of a flow hold nothing.
        return _LoopCounts(per_place, 0.0, 0.0, 0, room_on_return, inner)

    machines = [len(station.machines) or station.count for station in line.stations]
    held_blocked = 0.0
    for i in before_end:
        held_blocked += per_place[i] + (machines[i] - 1) * float(circuit.per_cycle[i])

    held_at_start = machines[circuit.start]
    if any(other.end == circuit.start and other is not circuit for other in found):
        # A machine that also ends another loop may be blocked by that one, and then holds nothing for this one.
        held_at_start = 0

    held_waiting = float(_held_by_incomplete_batches(line, links, circuit))
    room_past_buffers = machines[circuit.end] + room_on_return
    return _LoopCounts(per_place, held_blocked, held_waiting, held_at_start, room_past_buffers, inner)


def _enclosing_loop(found: list[Circuit], inner_first: list[int], k: int) -> int | None:
    """Return the smallest loop that holds all of loop `k`, if any does."""
    for j in inner_first[inner_first.index(k) + 1 :]:
        if found[k].stations <= found[j].stations:
            return j
    return None


def _held_by_incomplete_batches(line: LineWithFlow, links: Layout, circuit: Circuit) -> Fraction:
    """Return the most pallets that machines hold for batches that they cannot complete, once nothing else moves.

    Units that arrive in lots of L at a station that takes T leave it short by at least gcd(L, T).
    """
    lot_leaving = {circuit.start: line.stations[circuit.start].makes}
    held = Fraction(0)
    for i in list(circuit.per_cycle)[1:]:
        inputs = [(source, units) for source, units in links.inputs[i] if source in lot_leaving]
        _, takes = inputs[0]
        lot_arriving = math.gcd(*(lot_leaving[source] for source, _ in inputs))
        if any(len(links.feeds[source]) > 1 for source, _ in inputs):  # Where legs part, lots break up.
            lot_arriving = 1
        held += circuit.per_cycle[i] * (1 - Fraction(math.gcd(lot_arriving, takes), takes))

        lot_leaving[i] = line.stations[i].makes
        if lot_arriving % takes == 0:
            lot_leaving[i] *= lot_arriving // takes
    return held
