"""Traces the way that each loop's pallets take, and refuses layouts that would lose, make or tangle them."""

from fractions import Fraction
from typing import NamedTuple

from scenarios.model.layout import Layout, LineLike, downstream
from scenarios.model.values.fields import refuse


class Circuit(NamedTuple):
    """The stations that a loop's pallets pass. `start` takes one pallet a cycle, and `end` gives one back."""

    start: int
    end: int
    # For each station on the way, in order: the pallets whose loads go into one of its cycles.
    per_cycle: dict[int, Fraction]

    @property
    def stations(self) -> set[int]:
        return set(self.per_cycle)


def circuits(line: LineLike, links: Layout) -> list[Circuit]:
    """Return each loop's circuit. While the line is being checked, this refuses a loop that cannot work."""
    found = [_circuit(line, links, k) for k in range(len(line.loops))]
    for k in range(len(found)):
        for j in range(k):
            _check_not_crossing(line, found, k, j)
    return found


def _check_not_crossing(line: LineLike, found: list[Circuit], k: int, j: int) -> None:
    """Refuse loop `k` if it shares a stretch with loop `j`, unless one lies within the other."""
    shared = found[k].stations & found[j].stations
    if len(shared) <= 1 or shared in (found[k].stations, found[j].stations):
        return
    first = line.stations[min(shared)].name
    last = line.stations[max(shared)].name
    refuse(
        f"it crosses loop '{line.loops[j].name}': both carry the units from '{first}' to '{last}', but "
        "neither lies within the other. That is not modelled. End one where the other starts, or "
        "stretch one to take in the other",
        "loops",
        k,
    )


def _circuit(line: LineLike, links: Layout, k: int) -> Circuit:
    loop = line.loops[k]
    start, end = links.loops[k]
    reached = downstream(links.inputs, start)
    if end not in reached:
        mend = "Name a station that its units reach, or check the stations' to"
        refuse(f"no unit goes from '{loop.start}' to '{loop.to}'. {mend}", "loops", k, "to")

    inside = {end}  # the stations that lie on some way from the start to the end
    for i in range(end - 1, start - 1, -1):
        if i in reached and inside.intersection(links.feeds[i]):
            inside.add(i)

    per_cycle = {start: Fraction(1)}
    for i in sorted(inside - {start}):
        per_cycle[i] = _pallets_taken(line, links, k, i, per_cycle)
    for i in sorted(inside - {end}):
        _check_none_leave(line, links, k, i, inside)

    ratio = per_cycle[end]
    if ratio != 1:
        outcome = "lose" if ratio > 1 else "make"
        refuse(
            f"'{loop.start}' takes a pallet each cycle and '{loop.to}' gives one back each cycle, but "
            f"'{loop.to}' runs {ratio.denominator} for every {ratio.numerator} of '{loop.start}'. The loop would "
            f"{outcome} pallets until it locks up. Check takes and makes between them, "
            "or start and end the loop at stations that handle one pallet's load a cycle",
            "loops",
            k,
        )
    return Circuit(start, end, per_cycle)


def _pallets_taken(line: LineLike, links: Layout, k: int, i: int, per_cycle: dict[int, Fraction]) -> Fraction:
    """Return the pallets whose loads go into one cycle of station `i`, given those of the stations before it."""
    loop = line.loops[k]
    names = [station.name for station in line.stations]
    pallets_from = {}
    without_pallets = []
    for source, units in links.inputs[i]:
        if source in per_cycle:
            pallets_from[source] = units * per_cycle[source] / line.stations[source].makes
        else:
            without_pallets.append(source)

    if links.merges[i] and without_pallets:
        leg = names[without_pallets[0]]
        refuse(
            f"the leg from '{leg}' enters the loop at '{names[i]}' without pallets, so '{loop.to}' would "
            f"give back more than were taken. Start the loop at '{names[i]}' or before the legs part, or end it "
            "before they join",
            "loops",
            k,
        )
    if len(pallets_from) > 1:
        legs = " and ".join(f"'{names[j]}'" for j in pallets_from)
        if not links.merges[i]:
            refuse(
                f"legs that part inside the loop are assembled again at '{names[i]}'. Nothing keeps {legs} in the "
                "right ratio, so the pallets can all end up in one leg and lock up. Write takes: any there if each "
                "unit takes one leg, or feed the part that rides no pallet from outside the loop",
                "loops",
                k,
            )
        if len(set(pallets_from.values())) > 1:
            refuse(
                f"units from {legs} reach '{names[i]}' in different numbers to a pallet, so the loop would lose or "
                "make pallets. Give the legs the same takes and makes",
                "loops",
                k,
            )
    return next(iter(pallets_from.values()))


def _check_none_leave(line: LineLike, links: Layout, k: int, i: int, inside: set[int]) -> None:
    """Refuse station `i` of loop `k` if its scrap, or a leg after it, would take pallets out of the loop."""
    loop = line.loops[k]
    station = line.stations[i]
    if station.scrap:
        mend = f"Put the scrap at '{loop.to}', where the pallet goes back, or end the loop here"
        refuse(
            f"a unit dropped inside loop '{loop.name}' takes its pallet along. {mend}", "stations", i, "scrap"
        )
    for j in links.feeds[i]:
        if j not in inside:
            refuse(
                f"the leg to '{line.stations[j].name}' leaves loop '{loop.name}' before '{loop.to}', and takes its "
                "pallets along. End the loop after the legs join or before they part, or start it on one leg",
                "stations",
                i,
                "to",
            )
