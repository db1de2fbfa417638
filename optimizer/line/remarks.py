"""What a user should know about recommended sizes before relying on them."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from evaluators.capacity import capacity
from evaluators.protocol import Flags, Floats, Performance
from evaluators.simulation.measuring import Measurement
from optimizer.correction.target import reaches
from optimizer.designs.lattice import ROUNDING
from optimizer.goals import Goal, Target, Total
from optimizer.job import Job
from scenarios.errors import listed
from scenarios.model.values.lengths import METRES

_SATURATED = 5e-4  # of the ceiling or the demand: half of what a default run can tell
_AT_DEMAND = 0.002  # of it: a design that was bought to make the demand stops this close to it
_UNPLACED = 0.002  # of a total that unlike steps, or whole places on a conveyor, cannot fill: less is not worth a word
_FAR = 3  # times what is installed: seldom to be had without moving machines


def remarks(goal: Goal, sizes: Floats, measured: Measurement) -> Iterator[str]:
    job, throughput = goal.job, measured.performance.throughput
    if isinstance(goal, Total):
        yield from _unplaced(goal, sizes)
    if isinstance(goal, Target) and not reaches(measured, goal.amount):
        yield "These sizes are not shown to reach the target: the search ended before it had confirmed them."
    if len(sizes) and throughput >= job.bounds.ceiling * (1 - _SATURATED):
        yield (
            f"More storage buys nothing beyond the recommended sizes: with them the line is within {_SATURATED:.2%} "
            f"of all that {job.bounds.limit} can pass, and many other splits do as well."
        )
    elif goal.name in ("budget", "profit") and throughput >= job.bounds.demand * (1 - _SATURATED):
        yield (
            "More storage buys nothing beyond the recommended sizes: with them the line makes all of the demand, "
            f"to within {_SATURATED:.2%}."
        )
    yield from _forced(job, sizes)
    yield from without_price(job, unpriced(job, sizes, job.space.installed))
    if not isinstance(goal, Total):
        yield from _far(job, sizes, throughput)


def demand_limits(job: Job, found: Performance) -> bool | None:
    """Whether more output could not be sold. None if no demand is given."""
    demand = job.bounds.demand
    return (
        None if np.isinf(demand) else bool(found.throughput + (found.ci95 or 0) >= demand * (1 - _AT_DEMAND))
    )


def flow_times(job: Job, sizes: Floats, throughput: float) -> Floats:
    """How long the line's flow takes to fill each buffer."""
    passed = capacity(job.line).passed[:-1]
    return sizes[: len(passed)] / (throughput * passed)


def limits(job: Job, sizes: Floats) -> list[Literal["min", "max"] | None]:
    """For each variable that changes, the limit that forced the change or that it ran into."""
    space = job.space
    changed = abs(sizes - space.installed) > ROUNDING
    grown = sizes > space.installed
    at_max = changed & (sizes + space.step > space.most + ROUNDING) & (grown | (space.installed > space.most))
    at_min = changed & (sizes <= space.least + ROUNDING) & (space.least > 0)
    return [
        "min" if low and (up or not high) else "max" if high else None
        for low, high, up in zip(at_min, at_max, grown, strict=True)
    ]


def unpriced(job: Job, sizes: Floats, installed: Floats) -> tuple[str, ...]:
    """A phrase for each buffer or loop that grows and whose cost is blank. A cost of 0 is a price."""
    priced = [buffer.priced for buffer in job.line.buffers] + [loop.pallets.priced for loop in job.line.loops]
    blank = (sizes > installed + ROUNDING) & ~np.array(priced, dtype=bool)
    return tuple(job.space.described(np.arange(len(sizes)) == j) for j in np.flatnonzero(blank))


def without_price(job: Job, phrases: tuple[str, ...]) -> Iterator[str]:
    """Only where money comes into the answer."""
    if phrases and (job.money or job.space.priced):
        yield (
            f"No price is given for {listed(list(phrases))}, so growth there was taken as free: the capital is too "
            "low, and the profit too high. Give a cost, or a cost of 0 if it really is free."
        )


def _unplaced(goal: Total, sizes: Floats) -> Iterator[str]:
    job, space = goal.job, goal.job.space
    counted, unit = space.weight > 0, f" {job.total_unit}" if job.total_unit else ""
    if (left_out := ~counted & ~space.is_pallets & space.movable).any():
        yield (
            f"The total is a length, and there is no per_metre for {space.described(left_out)}. "
            "What has no length is left as it is."
        )
    placed = space.storage(sizes)
    if placed < goal.amount * (1 - (_UNPLACED if goal.filler.slack or unit else 1e-9)):
        capped = space.most[counted] @ space.weight[counted] < goal.amount
        limited = space.named(counted & (space.most < np.inf))
        cause = f"the max sizes after {limited} allow" if capped else "whole steps allow"
        cause = cause if counted.any() else "a line with no conveyor has" if unit else "one station has"
        yield f"Only {placed:g}{unit} of the total of {goal.amount:g}{unit} is placed: {cause} no more."


def _forced(job: Job, sizes: Floats) -> Iterator[str]:
    """Where the limits, and not the goal, changed what is installed."""
    space = job.space
    if (below := space.installed < space.least).any():
        capital = space.capitals(space.least).sum()
        cost = (
            f" takes {capital:,.0f} of capital, whether that pays or not" if capital else " is not a choice"
        )
        yield f"What is installed for {space.described(below)} is below its min. Bringing it up{cost}."
    if (above := space.installed > space.most).any():
        cuts = [
            f"from {_shown(job, j, space.installed[j])} to {_shown(job, j, sizes[j])}"
            for j in np.flatnonzero(above).tolist()
        ]
        yield (
            f"What is installed for {space.described(above)} is above its max, which forces a cut {listed(cuts)}, "
            "whether that pays or not. If it may stay as it is, raise the max."
        )


def _far(job: Job, sizes: Floats, throughput: float) -> Iterator[str]:
    space = job.space
    far: Flags = space.endless & (sizes > _FAR * space.installed) & (sizes > space.installed + space.scale)
    times = flow_times(job, sizes, throughput)
    growths = [
        f"'{space.names[j]}' from {_shown(job, j, space.installed[j])} to {_shown(job, j, sizes[j])} "
        f"({float(f'{times[j]:.2g}'):,g} {job.time_unit} of flow)"
        for j in sorted(np.flatnonzero(far).tolist(), key=lambda j: -times[j])
    ]
    if growths:
        yield (
            f"Is there room? With no max, storage grows far past what is there: after {listed(growths, 3)}. "
            "Give each buffer the max that fits, and size again."
        )


def _shown(job: Job, j: int, size: float) -> str:
    """A conveyor's size as a length, and any other as a count."""
    buffer = job.line.buffers[j] if j < len(job.line.buffers) else None
    if buffer is None or (length := buffer.length(size)) is None:
        return f"{size:,.10g}"
    unit = buffer.length_unit or "m"
    return f"{round(length / METRES[unit], 1):,g} {unit}"
