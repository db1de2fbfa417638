"""Which designs of a line would stand still for good.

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

from scenarios.model.layout import Layout, Plan, layout
from scenarios.model.lockups.circuits import Circuit, circuits
from scenarios.model.values.fields import refuse

Floats = NDArray[np.float64]

_ROUNDING = 1e-9  # sums of thirds must still reach a whole number


class Line(Plan, Protocol):
    @property
    def flow(self) -> str: ...


class _Loop(NamedTuple):
    """Amounts are in this loop's pallets, and about the stations before its end."""

    per_place: Floats  # (buffers,): pallets for one place of each buffer; 0 outside the loop
    blocked: float  # held by its machines when all are blocked
    waiting: float  # the most that machines can hold while they wait for more, its end's included
    at_start: int  # held by the machines of its start while they wait for a unit
    beyond: float  # room in its end's machines and on the return
    inner: tuple[tuple[int, float], ...]  # each loop directly within it, and its own pallets for one of those


class Lockups:
    """Prepared once for a line. Designs have the shape (..., variables): buffers' sizes, then loops' pallets."""

    def __init__(self, line: Line) -> None:
        plan, buffers = layout(line), [station.buffer for station in line.stations[:-1]]
        found = circuits(line, plan)
        self._parts, self._buffers = line.flow == "parts", len(buffers)
        self._fixed_travel = np.array([bool(buffer.travel_time) for buffer in buffers], dtype=bool)
        self._belt = np.array([bool(buffer.speed) for buffer in buffers], dtype=bool)
        self._inner_first = sorted(range(len(found)), key=lambda k: len(found[k].per_cycle))
        self._loops = [_loop(line, plan, found, k, self._inner_first) for k in range(len(found))]

    def __call__(self, designs: ArrayLike) -> NDArray[np.bool_]:
        """Whether each design would stand still for good. Shape (...)."""
        written, counted = np.asarray(designs, dtype=float), self._counted(designs)
        sizes, pallets = counted[..., : self._buffers], counted[..., self._buffers :]
        travels = self._fixed_travel | (self._belt & (written[..., : self._buffers] > 0))
        fewest, most = self.pallet_range(designs)
        no_place = (travels & (sizes <= 0)).any(axis=-1)
        return no_place | ((pallets <= 0) | (pallets < fewest) | (pallets > most)).any(axis=-1)

    def pallet_range(self, designs: ArrayLike) -> tuple[Floats, Floats]:
        """The fewest and the most pallets with which each loop runs, all else unchanged. Shapes (..., loops)."""
        counted = self._counted(designs)
        sizes, pallets = counted[..., : self._buffers], counted[..., self._buffers :]
        fewest, most, unfilled, tied = (np.zeros_like(pallets) for _ in range(4))
        for k in self._inner_first:
            loop, own = self._loops[k], pallets[..., k]
            places = sizes @ loop.per_place + loop.blocked
            room = places - sum(unfilled[..., j] * each for j, each in loop.inner)
            held = sum(tied[..., j] * each for j, each in loop.inner)
            fewest[..., k], most[..., k] = held + loop.waiting, room + loop.beyond
            unfilled[..., k] = places - np.minimum(room, own + loop.at_start)
            tied[..., k] = np.maximum(held, own - loop.at_start - loop.beyond)
        if self._parts:
            return np.floor(fewest + _ROUNDING) + 1, np.ceil(most - _ROUNDING) - 1
        return fewest + _ROUNDING, most + _ROUNDING

    def _counted(self, designs: ArrayLike) -> Floats:
        amounts = np.asarray(designs, dtype=float)
        return np.floor(amounts + _ROUNDING) if self._parts else amounts


def check_loops(line: Line, design: Sequence[float], *place: str | int) -> None:
    """While a line is being checked, refuse it if its loops lock up with `design`."""
    fewest, most = Lockups(line).pallet_range(design)
    for k, loop in enumerate(line.loops):
        pallets, at = loop.pallets.size, (*place, "loops", k, "pallets")
        span = f"from '{loop.start}' to '{loop.to}'"
        if pallets > most[k]:
            fit = math.floor(most[k])
            fewer = f"Give it at most {fit}, or more" if fit >= max(fewest[k], 1) else "Give it more"
            refuse(
                f"{pallets} can fill every place {span} and on the return, and then nothing moves again. "
                f"{fewer} room in its buffers or on the return",
                *at,
            )
        if pallets < fewest[k]:
            refuse(
                f"with {pallets}, all can be held {span} by a batch that waits for more, or by a loop within "
                f"this one, and then nothing moves again. Give it at least {math.ceil(fewest[k])}",
                *at,
            )


def _loop(line: Line, plan: Layout, found: list[Circuit], k: int, inner_first: list[int]) -> _Loop:
    circuit, stations, back = found[k], line.stations, line.loops[k].back
    holds = line.flow == "parts"
    machines = {i: holds * (len(stations[i].machines) or stations[i].count) for i in circuit.per_cycle}
    per_place, blocked = np.zeros(len(stations) - 1), 0.0
    for i, pallets in circuit.per_cycle.items():
        if i != circuit.end:
            per_place[i] = pallets / stations[i].makes
            blocked += holds * (per_place[i] + (machines[i] - 1) * float(pallets))
    # A machine that also ends another loop may be blocked by that one, and then holds nothing for this one.
    also_ends = any(other.end == circuit.start and other is not circuit for other in found)
    inner = [j for j in inner_first if _parent(found, inner_first, j) == k]
    return _Loop(
        per_place,
        blocked,
        waiting=float(_waiting(line, plan, circuit)) if holds else 0.0,
        at_start=0 if also_ends else machines[circuit.start],
        beyond=machines[circuit.end] + (math.inf if back.size is None else back.size),
        inner=tuple((j, float(circuit.per_cycle[found[j].start])) for j in inner),
    )


def _parent(found: list[Circuit], inner_first: list[int], k: int) -> int | None:
    """The smallest loop that holds all of loop `k`."""
    larger = inner_first[inner_first.index(k) + 1 :]
    return next((j for j in larger if found[k].stations <= found[j].stations), None)


def _waiting(line: Line, plan: Layout, circuit: Circuit) -> Fraction:
    """The most pallets that part-collected batches hold once all that can move has moved."""
    lots, held = {circuit.start: line.stations[circuit.start].makes}, Fraction(0)
    for i in list(circuit.per_cycle)[1:]:
        inputs = [(j, takes) for j, takes in plan.inputs[i] if j in lots]
        takes = inputs[0][1]
        lot = math.gcd(*(lots[j] if len(plan.feeds[j]) == 1 else 1 for j, _ in inputs))
        held += circuit.per_cycle[i] * (1 - Fraction(math.gcd(lot, takes), takes))
        lots[i] = line.stations[i].makes * (lot // takes if lot % takes == 0 else 1)
    return held
