"""The way that each loop's pallets take, and the layouts that would lose, make or tangle them."""

from fractions import Fraction
from typing import NamedTuple

from scenarios.model.layout import Layout, Plan, downstream
from scenarios.model.values.fields import refuse


class Circuit(NamedTuple):
    """A loop's stations. `start` takes one pallet a cycle, and `end` gives one back."""

    start: int
    end: int
    per_cycle: dict[
        int, Fraction
    ]  # for each station on the way, in order: the pallets behind one of its cycles

    @property
    def stations(self) -> set[int]:
        return set(self.per_cycle)


def circuits(line: Plan, plan: Layout) -> list[Circuit]:
    """One for each loop. While the line is being checked, this refuses a loop that cannot keep its pallets."""
    found = [_circuit(line, plan, k) for k in range(len(line.loops))]
    for k, circuit in enumerate(found):
        for j, other in enumerate(found[:k]):
            shared = circuit.stations & other.stations
            if len(shared) > 1 and shared not in (circuit.stations, other.stations):
                first, last = (line.stations[i].name for i in (min(shared), max(shared)))
                refuse(
                    f"it crosses loop '{line.loops[j].name}': both carry the units from '{first}' to '{last}', but "
                    "neither lies within the other. That is not modelled. End one where the other starts, or "
                    "stretch one to take in the other",
                    "loops",
                    k,
                )
    return found


def _circuit(line: Plan, plan: Layout, k: int) -> Circuit:
    loop, (start, end) = line.loops[k], plan.loops[k]
    reached = downstream(plan.inputs, start)
    if end not in reached:
        mend = "Name a station that its units reach, or check the stations' to"
        refuse(f"no unit goes from '{loop.start}' to '{loop.to}'. {mend}", "loops", k, "to")
    inside = {end}
    for i in range(end - 1, start - 1, -1):
        if i in reached and inside.intersection(plan.feeds[i]):
            inside.add(i)
    per_cycle = {start: Fraction(1)}
    for i in sorted(inside - {start}):
        per_cycle[i] = _pallets_taken(line, plan, k, i, per_cycle)
    for i in sorted(inside - {end}):
        _check_none_leave(line, plan, k, i, inside)
    if (ratio := per_cycle[end]) != 1:
        refuse(
            f"'{loop.start}' takes a pallet each cycle and '{loop.to}' gives one back each cycle, but "
            f"'{loop.to}' runs {ratio.denominator} for every {ratio.numerator} of '{loop.start}'. The loop would "
            f"{'lose' if ratio > 1 else 'make'} pallets until it locks up. Check takes and makes between them, "
            "or start and end the loop at stations that handle one pallet's load a cycle",
            "loops",
            k,
        )
    return Circuit(start, end, per_cycle)


def _pallets_taken(line: Plan, plan: Layout, k: int, i: int, per_cycle: dict[int, Fraction]) -> Fraction:
    """The pallets behind one cycle of station `i`, given those of the stations before it."""
    loop, names = line.loops[k], [station.name for station in line.stations]
    loads = {j: n * per_cycle[j] / line.stations[j].makes for j, n in plan.inputs[i] if j in per_cycle}
    bare = [j for j, _ in plan.inputs[i] if j not in per_cycle]
    if plan.merges[i] and bare:
        refuse(
            f"the leg from '{names[bare[0]]}' enters the loop at '{names[i]}' without pallets, so '{loop.to}' would "
            f"give back more than were taken. Start the loop at '{names[i]}' or before the legs part, or end it "
            "before they join",
            "loops",
            k,
        )
    if len(loads) > 1:
        legs = " and ".join(f"'{names[j]}'" for j in loads)
        if not plan.merges[i]:
            refuse(
                f"legs that part inside the loop are assembled again at '{names[i]}'. Nothing keeps {legs} in the "
                "right ratio, so the pallets can all end up in one leg and lock up. Write takes: any there if each "
                "unit takes one leg, or feed the part that rides no pallet from outside the loop",
                "loops",
                k,
            )
        if len(set(loads.values())) > 1:
            refuse(
                f"units from {legs} reach '{names[i]}' in different numbers to a pallet, so the loop would lose or "
                "make pallets. Give the legs the same takes and makes",
                "loops",
                k,
            )
    return next(iter(loads.values()))


def _check_none_leave(line: Plan, plan: Layout, k: int, i: int, inside: set[int]) -> None:
    loop, station = line.loops[k], line.stations[i]
    if station.scrap:
        mend = f"Put the scrap at '{loop.to}', where the pallet goes back, or end the loop here"
        refuse(
            f"a unit dropped inside loop '{loop.name}' takes its pallet along. {mend}", "stations", i, "scrap"
        )
    for j in plan.feeds[i]:
        if j not in inside:
            refuse(
                f"the leg to '{line.stations[j].name}' leaves loop '{loop.name}' before '{loop.to}', and takes its "
                "pallets along. End the loop after the legs join or before they part, or start it on one leg",
                "stations",
                i,
                "to",
            )
