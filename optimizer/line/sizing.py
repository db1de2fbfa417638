"""One line, one goal: search, then report figures that took no part in the choice."""

from dataclasses import dataclass, replace

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement
from optimizer.correction.search import CorrectedSearch
from optimizer.correction.target import confirm, reaches
from optimizer.correction.tuning import ROUNDS
from optimizer.errors import InfeasibleError
from optimizer.goals import Goal, Target, Total
from optimizer.line.remarks import remarks
from optimizer.problem import Found, Optimality, Problem, SearchOptions, Step
from optimizer.searches import SEARCHES
from optimizer.searches.descent import descend, first_design
from optimizer.space import Designs
from optimizer.watch import Watch

_START_TO = 0.01  # of a typical size: a start need not be finer


@dataclass(frozen=True)
class Sizing:
    sizes: Floats
    measured: Measurement
    baseline: Measurement
    optimality: Optimality
    steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()
    paired: bool = True  # whether `measured` and `baseline` share their random numbers

    def left_as(self, installed: Floats) -> "Sizing":
        return replace(self, sizes=installed, measured=self.baseline, warnings=(), paired=True)


def choose(
    goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch, rounds: int = len(ROUNDS)
) -> tuple[Found, Problem]:
    """The design and the problem that it solved. `hint` is a design to beat. Fewer `rounds` simulate less."""
    problem = replace(Problem.by_formula(goal), options=options, watch=watch)
    if (goal.space.low == goal.space.high).all():
        return Found(goal.space.low, "proven"), problem
    start = first_design(problem) if hint is None else hint
    if goal.job.models.simulated:
        corrected = CorrectedSearch(goal, start, watch)
        return corrected.search(options, rounds), corrected.problem
    return SEARCHES[options.search](problem, descend(problem, start, coarse=_START_TO).design), problem


def size_line(goal: Goal, options: SearchOptions, hint: Designs | None, watch: Watch) -> Sizing:
    job, installed = goal.job, goal.space.installed
    found, problem = choose(goal, options, hint, watch)
    watch.report(0.75, "Checking the answer")
    confirming = isinstance(goal, Target) and job.models.simulated and not watch.stopped
    if confirming:
        design, measured = confirm(problem, found.design)
        (baseline,) = job.models.measure(installed)
        sizes = goal.space.sizes(design)
    else:
        sizes = goal.space.sizes(found.design)
        measured, *others = job.models.measure(
            *([sizes] if (sizes == installed).all() else [sizes, installed])
        )
        baseline = others[0] if others else measured
    optimality = "heuristic" if watch.stopped else found.optimality
    sizing = Sizing(sizes, measured, baseline, optimality, found.steps, paired=not confirming)

    if (sizes == installed).all():
        sizing = replace(sizing, baseline=measured, paired=True)
    elif _installed_is_better(goal, sizing):
        sizing = sizing.left_as(installed)
    if isinstance(goal, Target) and not reaches(sizing.measured, goal.amount) and not watch.stopped:
        raise _out_of_reach(goal, sizing)
    return replace(sizing, warnings=tuple(remarks(goal, sizing.sizes, sizing.measured)))


def _installed_is_better(goal: Goal, sizing: Sizing) -> bool:
    def rank(sizes: Floats, measured: Measurement) -> tuple[float, float]:
        found = measured.performance
        holding = goal.holding_weight * goal.job.space.holding_of(found) if goal.holding_weight else 0.0
        sure = found.throughput - (found.ci95 or 0) * isinstance(goal, Target)
        violation, merit = goal.rank(goal.loads(sizes).sum() + holding, np.array(sure))
        return -float(violation), float(merit)

    installed = goal.space.installed
    old, new = rank(installed, sizing.baseline), rank(sizing.sizes, sizing.measured)
    if isinstance(goal, Total) and abs(installed.sum() - goal.amount) < 1e-7:
        old = 0.0, old[1]  # it uses all of the total, even if whole steps cannot
    return goal.space.allows_installed and old[0] == 0 and old > new


def _out_of_reach(goal: Target, sizing: Sizing) -> InfeasibleError:
    job, space, found = goal.job, goal.space, sizing.measured.performance
    if (space.sizes(space.high) > sizing.sizes).any():
        found = max(
            found, job.models.measure(space.sizes(space.high))[0].performance, key=lambda p: p.throughput
        )
    most = min(found.throughput, job.bounds.ceiling)
    shown = f"{most:.6g}" + (f" ± {found.ci95:.2g}" if found.ci95 else "")
    limited = np.isfinite(space.most)
    within = (
        f"With the buffers after {job.space.named(limited)} at their max"
        if limited.any()
        else "With any buffers"
    )
    verb = "cannot make" if most + (found.ci95 or 0) < goal.amount else "cannot be shown to make"
    return InfeasibleError(
        f"Line '{job.line.name}' {verb} {goal.amount:g}/{job.time_unit}. {within} it makes at most {shown}"
        f"/{job.time_unit}. Its slowest station, '{job.bounds.slowest}', makes "
        f"{job.bounds.ceiling:.6g}/{job.time_unit} on its own. "
        f"Lower --target{', raise the max sizes' * bool(limited.any())} or improve that station.",
        "target",
        most,
    )
