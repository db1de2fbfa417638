"""Designs simulated to a stated precision, on common random numbers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Performance
from evaluators.runner import Runner
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.tally import Tally
from evaluators.simulation.estimate import Estimate, estimate, half_width
from evaluators.simulation.performance import performance
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate
from evaluators.simulation.run_lengths import Design, Plan, plan_of, rounded
from evaluators.simulation.settings import Settings

_LEAST_GROWTH, _MOST_GROWTH = 1.15, 4  # of the number of replications from one round to the next
_TASK = 0.005  # seconds; shorter groups of replications are handed out several at a time


class Measurement(NamedTuple):
    performance: Performance
    estimate: Estimate | None = None  # None for a formula
    seconds: float = 0.0  # its estimated cost

    def gain_over(
        self, other: "Measurement", weights: tuple[float, float] = (1, 1), *, paired: bool = True
    ) -> tuple[float, float | None]:
        """The difference of the weighted throughputs, and the half-width of its own interval."""
        gain = weights[0] * self.performance.throughput - weights[1] * other.performance.throughput
        estimates = [(w, m.estimate) for w, m in ((weights[0], self), (-weights[1], other)) if m.estimate]
        if not estimates:
            return gain, None
        if not paired or self.performance.as_flow != other.performance.as_flow:
            return gain, math.hypot(*(w * e.ci95 for w, e in estimates))
        differences = sum(w * e.replications for w, e in estimates)
        return gain, half_width(np.asarray(differences), abs(sum(w * e.unseen for w, e in estimates)))


def measure(designs: Sequence[Design], settings: Settings, purpose: int = 0) -> list[Measurement]:
    """Add replications until every design's interval is within the precision, or work or time runs out.

    If one design needs single parts, all get them, so that no gain holds a flow's error. On a fast line that would
    take too long, and the two kinds are measured apart.
    """
    for planner, sizes in designs:
        planner.check(sizes)
    engines = [planner.engine(sizes[None], settings.precision / 2) for planner, sizes in designs]
    if any(engine is not Engine.FLUID for engine in engines):
        engines = [
            planner.engine_of_parts(sizes[None])
            if planner.network.parts and not planner.is_fast(sizes)
            else engine
            for (planner, sizes), engine in zip(designs, engines, strict=True)
        ]
    apart = [
        engine is Engine.FLUID and planner.network.parts
        for (planner, _), engine in zip(designs, engines, strict=True)
    ]
    found: dict[int, Measurement] = {}
    for kind in set(apart):
        rows = [k for k in range(len(designs)) if apart[k] == kind]
        chosen = [designs[k] for k in rows]
        plan = plan_of(chosen, [engines[k] for k in rows], settings)
        found.update(
            zip(rows, _measured([planner for planner, _ in chosen], plan, settings, purpose), strict=True)
        )
    return [found[k] for k in range(len(designs))]


def _measured(planners: list[Planner], plan: Plan, settings: Settings, purpose: int) -> list[Measurement]:
    seeds = settings.seeds(purpose, plan.allowed)
    biases = [_flow_error(planner, run) for planner, run in zip(planners, plan.runs, strict=True)]
    done: list[list[Tally]] = [[] for _ in planners]
    count, wanted = 0, plan.first
    while True:
        # About two seconds at a time, so that a request to stop is heard.
        upto = min(wanted, count + rounded(2 / (plan.cost * len(planners)), max(2 * plan.lanes, LANES)))
        for tallies, new in zip(done, _replicate(plan, seeds[count:upto], settings.runner), strict=True):
            tallies.extend(new)
        count = upto
        if count < wanted and not settings.runner.out_of_time:
            continue
        estimates = [
            estimate(
                Tally(*map(np.concatenate, zip(*tallies, strict=True))),
                run.batches.lengths[-1],
                planner.noise,
            )
            for tallies, run, planner in zip(done, plan.runs, planners, strict=True)
        ]
        excess = max(
            e.ci95 / e.throughput / (settings.precision - b) for e, b in zip(estimates, biases, strict=True)
        )
        if excess <= 1 or count >= plan.allowed or settings.runner.out_of_time:
            break
        wanted = min(plan.allowed, rounded(count * np.clip(excess**2, _LEAST_GROWTH, _MOST_GROWTH)))

    measurements = []
    for run, found, bias, unsettled in zip(plan.runs, estimates, biases, plan.unsettled, strict=True):
        ci95 = found.ci95 + bias * found.throughput
        warnings = _warnings(ci95 / found.throughput, bias, unsettled, settings)
        figures = performance(run, found.throughput, ci95, found.sums, warnings)
        measurements.append(Measurement(figures, found, plan.cost * count))
    return measurements


def _replicate(plan: Plan, seeds: list[int], runner: Runner) -> list[list[Tally]]:
    step = rounded(min(_TASK / plan.cost, len(seeds) / 2), plan.lanes)
    groups = [seeds[start : start + step] for start in range(0, len(seeds), step)]
    tallies = runner.map(replicate, [(run, group) for run in plan.runs for group in groups])
    return [tallies[start : start + len(groups)] for start in range(0, len(tallies), len(groups))]


def _flow_error(planner: Planner, run: Run) -> float:
    """What the interval must allow for: only where the user asked for parts, and a flow stood in."""
    stood_in = run.engine is Engine.FLUID and not planner.network.flow_is_open
    return float(planner.flow_error(run.sizes[None])[0]) if stood_in else 0.0


def _warnings(width: float, bias: float, unsettled: bool, settings: Settings) -> list[str]:
    """`width` is the interval as a share of throughput."""
    warnings = []
    if bias:
        warnings.append(
            "So many parts pass between stops that they were simulated as a flow. The interval allows for this; "
            "a mean level may be off by one part."
        )
    asked = max(settings.precision, settings.enough)
    if width > asked * (1 + 1e-9):
        cause = (
            "ran out of time"
            if settings.runner.out_of_time
            else "hit its cap on work (raise it with --effort)"
        )
        warnings.append(
            f"The simulation {cause}: the interval is {100 * width:.3g}% of throughput, "
            f"not the {100 * asked:.2g}% asked for."
        )
    if unsettled:
        warnings.append(
            "The buffers take longer to settle than a simulation run lasts. Their levels, and the starved and "
            "blocked shares, lean on the formula that set the starting levels."
        )
    return warnings
