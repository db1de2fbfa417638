"""What a user should know about recommended sizes before relying on them."""

from collections.abc import Iterator

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.target import reaches
from optimizer.goals import Goal, Target, Total

_SATURATED = 5e-4  # of the ceiling or the demand: half of what a default run can tell


def remarks(goal: Goal, sizes: Floats, measured: Measurement) -> Iterator[str]:
    job, space, throughput = goal.job, goal.job.space, measured.performance.throughput
    if isinstance(goal, Total) and sizes.sum() < goal.amount * (1 - 1e-9):
        capped = space.most.sum() < goal.amount
        cause = (
            f"the max sizes after {job.space.named(space.most < np.inf)} allow"
            if capped
            else "whole steps allow"
        )
        cause = cause if len(space) else "one station has"
        yield f"Only {sizes.sum():g} of the total of {goal.amount:g} is placed: {cause} no more."
    if isinstance(goal, Target) and not reaches(measured, goal.amount):
        yield "These sizes are not shown to reach the target: the search was stopped first."
    if len(space) and throughput >= job.bounds.ceiling * (1 - _SATURATED):
        yield (
            f"More storage buys nothing beyond the recommended sizes: with them the line is within {_SATURATED:.2%} "
            f"of what station '{job.bounds.slowest}' makes on its own, and many other splits do as well."
        )
    elif goal.name in ("budget", "profit") and throughput >= job.bounds.demand * (1 - _SATURATED):
        yield (
            "More storage buys nothing beyond the recommended sizes: with them the line makes all of the demand, "
            f"to within {_SATURATED:.2%}."
        )
    if goal.costed:
        yield from _limits(goal, sizes)


def _limits(goal: Goal, sizes: Floats) -> Iterator[str]:
    """Where the buffers' limits, and not the goal, changed what is installed."""
    job, space = goal.job, goal.job.space
    if (forced := space.capitals(space.base)).any():
        yield (
            f"The buffer after {job.space.named(forced)} is below its min. Bringing it up takes {forced.sum():,.0f} of "
            "capital, whether that pays or not."
        )
    between = (space.sizes(space.kept) < space.installed - 1e-9) & (space.installed <= space.most)
    if between.any():
        j, changed = int(between.argmax()), (sizes != space.installed).any()
        yield (
            f"The installed size after {job.space.named(between)} lies between steps, so it "
            f"{'could not be kept' if changed else 'cannot be kept while another buffer grows'}, and a better "
            "design may be missed. To add steps to what is there, set each such buffer's min to its size "
            f"({space.installed[j]:g} after '{job.line.stations[j].name}')."
        )
