"""One line, one goal: search, then report figures that took no part in the choice."""

from dataclasses import dataclass, replace

import numpy as np

from evaluators.protocol import CostFunction, Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.target import confirm, reaches
from optimizer.designs.lattice import Designs
from optimizer.errors import InfeasibleError
from optimizer.goals import SUMMED, Goal, Target, Total
from optimizer.line.choice import choose
from optimizer.line.remarks import remarks
from optimizer.problem import Optimality, SearchOptions, Step
from optimizer.watch import Watch

_NOTHING = 1e-6  # of the ceiling: a formula has no noise, but nobody changes a line for less


@dataclass(frozen=True)
class Sizing:
    sizes: Floats
    measured: Measurement
    baseline: Measurement
    formula: CostFunction  # as the search corrected it
    optimality: Optimality
    steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()
    paired: bool = True  # whether `measured` and `baseline` share their random numbers

    def left_as(self, installed: Floats) -> "Sizing":
        return replace(self, sizes=installed, measured=self.baseline, warnings=(), paired=True)


def size_line(goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch) -> Sizing:
    job, installed = goal.job, goal.space.installed
    if isinstance(goal, Target) and (as_it_is := _met_already(goal)):
        return as_it_is
    sizes, found, problem, formula = choose(goal, options, hint, watch)
    watch.report(0.75, "Checking the answer")
    rough = options.quick and job.models.simulated
    confirming = isinstance(goal, Target) and job.models.simulated and not (rough or watch.stopped)
    if confirming:
        design, measured = confirm(problem, found.design)
        (baseline,) = job.models.measure(installed)
        sizes = goal.space.sizes(design)
    else:
        measured, *others = job.models.measure(
            *([sizes] if (sizes == installed).all() else [sizes, installed])
        )
        baseline = others[0] if others else measured
    optimality = "heuristic" if watch.stopped else found.optimality
    sizing = Sizing(sizes, measured, baseline, formula, optimality, found.steps, paired=not confirming)

    if (sizes == installed).all():
        sizing = replace(sizing, baseline=measured, paired=True)
    elif _installed_will_do(goal, sizing):
        sizing = sizing.left_as(installed)
    if (
        isinstance(goal, Target)
        and not reaches(sizing.measured, goal.amount)
        and not (rough or watch.stopped)
    ):
        raise _out_of_reach(goal, sizing)
    return replace(sizing, warnings=tuple(remarks(goal, sizing.sizes, sizing.measured)))


def _met_already(goal: Target) -> Sizing | None:
    """The installed line, if it is shown to reach the target and nothing could cost less."""
    job, installed = goal.job, goal.job.space.installed
    if not (job.models.simulated and goal.costed and not goal.holding_weight and job.space.allows_installed):
        return None
    if job.formula(installed[None]).throughput[0] < goal.amount:
        return None
    (measured,) = job.models.measure(installed)
    if not reaches(measured, goal.amount):
        return None
    return Sizing(
        installed, measured, measured, job.formula, "heuristic", (), tuple(remarks(goal, installed, measured))
    )


def _installed_will_do(goal: Goal, sizing: Sizing) -> bool:
    """Whether it meets the goal's limits, and the design found is not better by more than the noise."""

    def rank(sizes: Floats, measured: Measurement, benefit: float) -> tuple[float, float]:
        found = measured.performance
        holding = goal.holding_weight * goal.space.holding_of(found) if goal.holding_weight else 0.0
        made = (
            found.throughput - (found.ci95 or 0) if isinstance(goal, Target) else found.throughput + benefit
        )
        violation, merit = goal.rank(goal.loads(sizes).sum() + holding, np.array(made))
        return -float(violation), float(merit)

    space, doubt = (
        goal.job.space,
        sizing.measured.gain_over(sizing.baseline, paired=sizing.paired)[1]
        or _NOTHING * goal.job.bounds.ceiling,
    )
    old, new = rank(space.installed, sizing.baseline, doubt), rank(sizing.sizes, sizing.measured, 0.0)
    if isinstance(goal, Total) and abs(space.storage(space.installed) - goal.amount) < SUMMED:
        old = 0.0, old[1]  # it uses all of the total, even if whole steps cannot
    if (
        isinstance(goal, Target)
        and goal.loads(space.installed).sum() == goal.loads(sizing.sizes).sum()
        and not goal.holding_weight
    ):
        new = new[0], -np.inf  # a change that saves nothing
    return space.allows_installed and old[0] == 0 and old > new


def _out_of_reach(goal: Target, sizing: Sizing) -> InfeasibleError:
    job, space, found = goal.job, goal.space, sizing.measured.performance
    # Where more can be worse, the search's own sizes are the best that is known.
    largest = np.where(space.monotone, space.sizes(space.high), sizing.sizes)
    if (largest > sizing.sizes).any():
        found = max(found, job.models.measure(largest)[0].performance, key=lambda p: p.throughput)
    most, unit = min(found.throughput, job.bounds.ceiling), job.time_unit
    shown = f"{most:.6g}" + (f" ± {found.ci95:.2g}" if found.ci95 else "")
    limited = np.isfinite(space.most) & (largest + space.step > space.most)
    within = f"With {space.described(limited)} at the max" if limited.any() else "With any buffers"
    within = within if space.monotone[space.movable].all() else "With the best design found"
    verb = "cannot make" if most + (found.ci95 or 0) < goal.amount else "cannot be shown to make"
    return InfeasibleError(
        f"Line '{job.line.name}' {verb} {goal.amount:g}/{unit}. {within} it makes at most {shown}/{unit}, "
        f"and {job.bounds.limit} limits it to {job.bounds.ceiling:.6g}/{unit} in any case. "
        f"Lower --target{', raise the max' * bool(limited.any())} or improve the line.",
        "target",
        most,
    )
