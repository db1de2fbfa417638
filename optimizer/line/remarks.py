"""What a user should know about recommended sizes before relying on them."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from evaluators.capacity import capacity
from evaluators.protocol import Floats, Performance
from evaluators.simulation.measuring import Measurement
from optimizer.correction.target import reaches
from optimizer.designs.conveyors import slow_belts
from optimizer.designs.lattice import ROUNDING
from optimizer.goals import Goal
from optimizer.job import Job
from scenarios.errors import listed
from scenarios.model.values.lengths import METRES

_SATURATED = 5e-4  # of the ceiling or the demand: half of what a default run can tell
_AT_DEMAND = 0.002  # of it: a design that was bought to make the demand stops this close to it
_UNPLACED = 0.002  # of a total that unlike steps, or whole places on a conveyor, cannot fill: less is not worth a word
_MOST_LISTED = 3  # buffers that have grown far
_FAR = 3  # times what is installed: seldom to be had without moving machines


def remarks(goal: Goal, sizes: Floats, measured: Measurement) -> Iterator[str]:
    """Yield the warnings that go with these sizes."""
    job = goal.job
    throughput = measured.performance.throughput
    if goal.fills_amount:
        yield from _left_out_of_total(job)
        yield from _unplaced(goal, sizes)
    if goal.promises_throughput and not reaches(measured, goal.amount):
        yield "These sizes are not shown to reach the target: the search ended before it had confirmed them."
    if len(sizes) and throughput >= job.bounds.ceiling * (1 - _SATURATED):
        yield (
            f"More storage buys nothing beyond the recommended sizes: with them the line is within {_SATURATED:.2%} "
            f"of all that {job.bounds.limit} can pass, and many other splits do as well."
        )
    elif goal.stops_at_demand and throughput >= job.bounds.demand * (1 - _SATURATED):
        yield (
            "More storage buys nothing beyond the recommended sizes: with them the line makes all of the demand, "
            f"to within {_SATURATED:.2%}."
        )
    yield from _forced_by_limits(job, sizes)
    yield from _conveyors_taken_out(job, sizes)
    yield from without_price(job, unpriced(job, sizes, job.space.installed))
    if not goal.fills_amount:
        yield from _grown_far(job, sizes, throughput)


def demand_limits(job: Job, found: Performance) -> bool | None:
    """Tell whether more output could not be sold, or return None if no demand is given."""
    demand = job.bounds.demand
    if np.isinf(demand):
        return None
    return bool(found.throughput + (found.ci95 or 0) >= demand * (1 - _AT_DEMAND))


def flow_times(job: Job, sizes: Floats, throughput: float) -> Floats:
    """Return how long the line's flow takes to fill each buffer."""
    passed = capacity(job.line).passed[:-1]
    return sizes[: len(passed)] / (throughput * passed)


def limits(job: Job, sizes: Floats) -> list[Literal["min", "max"] | None]:
    """Name for each variable that changes the limit that forced the change, or that it ran into."""
    space = job.space
    changed = abs(sizes - space.installed) > ROUNDING
    grown = sizes > space.installed
    at_max = changed & (sizes + space.step > space.most + ROUNDING) & (grown | (space.installed > space.most))
    at_min = changed & (sizes <= space.least + ROUNDING) & (space.least > 0)
    names: list[Literal["min", "max"] | None] = []
    for j in range(len(sizes)):
        if at_min[j] and (grown[j] or not at_max[j]):
            names.append("min")
        elif at_max[j]:
            names.append("max")
        else:
            names.append(None)
    return names


def unpriced(job: Job, sizes: Floats, installed: Floats) -> tuple[str, ...]:
    """Return a phrase for each buffer or loop that grows and whose cost is blank. A cost of 0 is a price."""
    priced = [buffer.priced for buffer in job.line.buffers] + [loop.pallets.priced for loop in job.line.loops]
    blank = (sizes > installed + ROUNDING) & ~np.array(priced, dtype=bool)
    phrases = []
    for j in np.flatnonzero(blank):
        phrase = job.space.described(np.arange(len(sizes)) == j)
        if job.models.network.variables.unlimited[j]:
            phrase = f"unlimited room in {phrase}"
        phrases.append(phrase)
    return tuple(phrases)


def without_price(job: Job, phrases: tuple[str, ...]) -> Iterator[str]:
    """Warn of growth that has no price, if money comes into the answer."""
    if phrases and (job.money or job.space.priced):
        yield (
            f"No price is given for {listed(list(phrases))}, so growth there was taken as free: the capital is too "
            "low, and the profit too high. Give a cost, or a cost of 0 if it really is free."
        )


def _left_out_of_total(job: Job) -> Iterator[str]:
    space = job.space
    left_out = (space.weight == 0) & ~space.is_pallets & space.movable
    if left_out.any():
        yield (
            f"The total is a length, and there is no per_metre for {space.described(left_out)}. "
            "What has no length is left as it is."
        )


def _unplaced(goal: Goal, sizes: Floats) -> Iterator[str]:
    """Say why a part of the total is left over."""
    job = goal.job
    space = job.space
    placed = space.storage(sizes)
    negligible = ROUNDING
    if goal.filler.slack or job.total_unit:
        negligible = _UNPLACED
    if placed >= goal.amount * (1 - negligible):
        return
    counted = space.weight > 0
    if not counted.any() and job.total_unit:
        reason = "a line with no conveyor has"
    elif not counted.any() and job.line.buffers:
        reason = "unlimited buffers, which a total does not count, allow"
    elif not counted.any():
        reason = "one station has"
    elif space.most[counted] @ space.weight[counted] < goal.amount:
        reason = f"the max sizes after {space.named(counted & (space.most < np.inf))} allow"
    else:
        reason = "whole steps allow"
    yield f"Only {job.shown_total(placed)} of the total of {job.shown_total(goal.amount)} is placed: {reason} no more."


def _forced_by_limits(job: Job, sizes: Floats) -> Iterator[str]:
    """Say where the limits, and not the goal, changed what is installed."""
    space = job.space
    below = space.installed < space.least
    if below.any():
        capital = space.capitals(space.least).sum()
        cost = "is not a choice"
        if capital:
            cost = f"takes {capital:,.0f} of capital, whether that pays or not"
        yield f"What is installed for {space.described(below)} is below its min. Bringing it up {cost}."
    above = space.installed > space.most
    if above.any():
        cuts = [_shown_change(job, j, sizes[j]) for j in np.flatnonzero(above).tolist()]
        yield (
            f"What is installed for {space.described(above)} is above its max, which forces a cut {listed(cuts)}, "
            "whether that pays or not. If it may stay as it is, raise the max."
        )


def _conveyors_taken_out(job: Job, sizes: Floats) -> Iterator[str]:
    """Say that the gain rests on doing without a slow conveyor, which the floor may not allow."""
    space = job.space
    network = job.models.network
    for j in np.flatnonzero(slow_belts(network) & (sizes == 0) & (space.installed > 0)).tolist():
        carried = 1 / network.stores.travel_per_place[j]
        yield (
            f"The conveyor after '{space.names[j]}' is taken out. Its belt carries {carried:.4g}/{job.time_unit}, "
            "less than the stations at both of its ends, and so holds them back. Joining them directly was taken "
            "as free. If they cannot be joined, give the conveyor a min and size again, or try a faster belt."
        )


def _grown_far(job: Job, sizes: Floats, throughput: float) -> Iterator[str]:
    """Ask whether there is room for the buffers with no max that grow far past what is installed."""
    space = job.space
    far = space.endless & (sizes > _FAR * space.installed) & (sizes > space.installed + space.scale)
    times = flow_times(job, sizes, throughput)
    growths = []
    for j in sorted(np.flatnonzero(far).tolist(), key=lambda j: -times[j]):
        time = float(f"{times[j]:.2g}")
        growths.append(
            f"'{space.names[j]}' {_shown_change(job, j, sizes[j])} ({time:,g} {job.time_unit} of flow)"
        )
    if growths:
        yield (
            "Is there room? With no max, storage grows far past what is there: "
            f"after {listed(growths, _MOST_LISTED)}. Give each buffer the max that fits, and size again."
        )


def _shown_change(job: Job, j: int, size: float) -> str:
    return f"from {_shown_size(job, j, job.space.installed[j])} to {_shown_size(job, j, size)}"


def _shown_size(job: Job, j: int, size: float) -> str:
    """Write a conveyor's size as a length, and any other as a count."""
    if not job.space.is_pallets[j]:
        buffer = job.line.buffers[j]
        length = buffer.length(size)
        if length is not None:
            unit = buffer.length_unit or "m"
            return f"{round(length / METRES[unit], 1):,g} {unit}"
    return f"{size:,.10g}"
