"""One line, one goal: search, then report figures that took no part in the choice."""

from dataclasses import dataclass, replace

import numpy as np

from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.target import confirm, reaches
from optimizer.designs.lattice import Designs
from optimizer.errors import InfeasibleError
from optimizer.goals import TOTAL_ROUNDING, Goal
from optimizer.line.choice import choose
from optimizer.line.remarks import remarks
from optimizer.problem import BestSplit, Optimality, SearchOptions
from optimizer.watch import Watch

_SECOND_LOOK_PURPOSE = 250  # of the random numbers
_NEGLIGIBLE_GAIN = 1e-6  # of the ceiling: a formula has no noise, but nobody changes a line for less


@dataclass(frozen=True)
class Sizing:
    """A line's recommended sizes with their figures, and the `baseline` figures of the installed sizes."""

    sizes: Floats
    measured: Measurement
    baseline: Measurement
    formula: CostFunction  # as the search corrected it
    optimality: Optimality
    steps: tuple[BestSplit, ...] = ()
    warnings: tuple[str, ...] = ()
    paired: bool = True  # whether `measured` and `baseline` share their random numbers

    def left_as(self, installed: Floats) -> "Sizing":
        """Recommend no change instead."""
        return replace(self, sizes=installed, measured=self.baseline, warnings=(), paired=True)


def size_line(goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch) -> Sizing:
    """Choose a design and measure it. Keep what is installed unless the design is clearly better."""
    job = goal.job
    installed = goal.space.installed
    if goal.promises_throughput:
        unchanged = _met_already(goal)
        if unchanged:
            return unchanged
    choice = choose(goal, options, hint, watch)
    watch.report(0.75, "Checking the answer")

    is_estimate = options.quick and job.models.simulated
    must_reach_target = goal.promises_throughput and not is_estimate
    confirming = must_reach_target and job.models.simulated and not watch.stopped
    sizes = choice.sizes
    if confirming:
        design, measured = confirm(choice.problem, choice.found.design)
        sizes = goal.space.sizes(design)
        (baseline,) = job.models.measure(installed)
    elif (sizes == installed).all():
        (measured,) = job.models.measure(sizes)
        baseline = measured
    else:
        measured, baseline = job.models.measure(sizes, installed)
    optimality = choice.found.optimality
    if watch.stopped:
        optimality = "heuristic"
    sizing = Sizing(
        sizes, measured, baseline, choice.formula, optimality, choice.found.steps, paired=not confirming
    )

    if (sizes == installed).all():
        sizing = replace(sizing, baseline=measured, paired=True)
    elif _installed_will_do(goal, sizing):
        sizing = sizing.left_as(installed)
    if must_reach_target and not watch.stopped and not reaches(sizing.measured, goal.amount):
        raise _out_of_reach(goal, sizing)
    return replace(sizing, warnings=tuple(remarks(goal, sizing.sizes, sizing.measured)))


def is_beaten(goal: Goal, sizing: Sizing, sizes: Floats, measured: Measurement) -> bool:
    """Tell whether another design keeps within the goal's limit and, by its figures, has more merit."""
    _, own_merit = _measured_rank(goal, sizing.sizes, sizing.measured)
    violation, merit = _measured_rank(goal, sizes, measured)
    return not violation and merit > own_merit


def reconsidered(goal: Goal, sizing: Sizing, rivals: list[Floats]) -> Sizing:
    """Return the sizing itself, unless a fresh run shows a rival to be better. That one is then measured anew."""
    models = goal.job.models
    own, *runs = models.measure(sizing.sizes, *rivals, purpose=_SECOND_LOOK_PURPOSE)
    best = replace(sizing, measured=own)
    for sizes, measured in zip(rivals, runs, strict=True):
        if is_beaten(goal, best, sizes, measured):
            best = replace(best, sizes=sizes, measured=measured)
    if (best.sizes == sizing.sizes).all():
        return sizing
    measured, baseline = models.measure(best.sizes, goal.space.installed)
    violation, _ = _measured_rank(goal, best.sizes, measured)
    if violation:
        return sizing
    warnings = tuple(remarks(goal, best.sizes, measured))
    return Sizing(best.sizes, measured, baseline, sizing.formula, "heuristic", sizing.steps, warnings)


def _met_already(goal: Goal) -> Sizing | None:
    """Return the installed line, if it is shown to reach the target and nothing could cost less."""
    job = goal.job
    installed = job.space.installed
    costs_least = goal.costed and not goal.holding_weight and job.space.allows_installed
    if not (job.models.simulated and costs_least):
        return None
    if job.formula(installed[None]).throughput[0] < goal.amount:
        return None
    (measured,) = job.models.measure(installed)
    if not reaches(measured, goal.amount):
        return None
    warnings = tuple(remarks(goal, installed, measured))
    return Sizing(installed, measured, measured, job.formula, "heuristic", warnings=warnings)


def _installed_will_do(goal: Goal, sizing: Sizing) -> bool:
    """Tell whether the installed design meets the goal's limits, and is beaten by no more than the noise."""
    space = goal.job.space
    _, noise = sizing.measured.gain_over(sizing.baseline, paired=sizing.paired)
    noise = noise or _NEGLIGIBLE_GAIN * goal.job.bounds.ceiling
    old_violation, old_merit = _measured_rank(goal, space.installed, sizing.baseline, noise)
    new_violation, new_merit = _measured_rank(goal, sizing.sizes, sizing.measured)
    # It may use all of a total that whole steps cannot.
    uses_the_total = goal.fills_amount and abs(space.storage(space.installed) - goal.amount) < TOTAL_ROUNDING
    if not space.allows_installed or (old_violation and not uses_the_total):
        return False
    if goal.promises_throughput and not goal.holding_weight:
        saves_nothing = goal.loads(space.installed).sum() == goal.loads(sizing.sizes).sum()
        if saves_nothing:
            return True
    return new_violation > 0 or old_merit > new_merit


def _measured_rank(
    goal: Goal, sizes: Floats, measured: Measurement, bonus: float = 0.0
) -> tuple[float, float]:
    """Return a design's violation and merit with `bonus` more throughput. A target counts the interval's low end."""
    performance = measured.performance
    load = goal.loads(sizes).sum()
    if goal.holding_weight:
        load += goal.holding_weight * goal.space.holding_of(performance)
    if goal.promises_throughput:
        throughput = performance.throughput - (performance.ci95 or 0)
    else:
        throughput = performance.throughput + bonus
    violation, merit = goal.rank(load, np.array(throughput))
    return float(violation), float(merit)


def _out_of_reach(goal: Goal, sizing: Sizing) -> InfeasibleError:
    """Explain that a target cannot be reached, with the most that can."""
    job = goal.job
    space = goal.space
    unit = job.time_unit
    best = sizing.measured.performance
    # Where more can be worse, the search's own sizes are the best that is known.
    largest = np.where(space.monotone, space.sizes(space.high), sizing.sizes)
    if (largest > sizing.sizes).any():
        (at_largest,) = job.models.measure(largest)
        best = max(best, at_largest.performance, key=lambda each: each.throughput)
    most = min(best.throughput, job.bounds.ceiling)
    shown = f"{most:.6g}"
    if best.ci95:
        shown += f" ± {best.ci95:.2g}"

    at_max = np.isfinite(space.most) & (largest + space.step > space.most)
    at_max &= ~job.models.network.variables.unlimited
    if not space.monotone[space.movable].all():
        within = "With the best design found"
    elif at_max.any():
        within = f"With {space.described(at_max)} at the max"
    else:
        within = "With any buffers"
    verb = "cannot be shown to make"
    if most + (best.ci95 or 0) < goal.amount:
        verb = "cannot make"
    advice = "Lower --target or improve the line."
    if at_max.any():
        advice = "Lower --target, raise the max or improve the line."
    return InfeasibleError(
        f"Line '{job.line.name}' {verb} {goal.amount:g}/{unit}. {within} it makes at most {shown}/{unit}, "
        f"and {job.bounds.limit} limits it to {job.bounds.ceiling:.6g}/{unit} in any case. {advice}",
        "target",
        most,
    )
