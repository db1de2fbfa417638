"""Designs simulated to a stated precision, on common random numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats, Performance
from evaluators.runner import IN_TURN, Runner
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.tally import Tally
from evaluators.simulation.estimate import Estimate, estimate, half_width
from evaluators.simulation.performance import performance
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate

WORK_CAP = 30.0  # estimated seconds of one core for one design, at an effort of 1

_ROUGH = 0.004  # a precision at which half as many replications will do for a start
_ROUND = 2 * LANES  # replications are added in multiples of this, which fill the lanes of two cores
_MOST = 640  # replications at an effort of 1, which bounds the memory of their sums
_BATCHES = 24  # of one replication, so that the control variates have enough rows to be fitted on
_PHASED = 6  # where regular stops keep their phases: this many times the replications, each that much shorter
_REMOVED = (
    32  # buffers and control variates divide the variance by ten or more, so a first round is seldom too long
)
_SETTLINGS = 8  # the length of a replication, in what the line needs to settle, if that is affordable
_WARM_UP = 0.2  # the most, as a share of that length
_LEAST_GROWTH, _MOST_GROWTH = 1.15, 4  # of the number of replications from one round to the next
_LAST_SECONDS = 0.5  # of work for a measurement that starts when time has run out
_TASK = 0.005  # seconds; shorter groups of replications are handed out several at a time


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    precision: float = 0.001  # the half-width of the 95% interval, as a share of throughput
    effort: float = 1.0  # multiplies the cap on work
    runner: Runner = IN_TURN
    enough: float = 0.0  # a coarser precision that will do, if the work runs out

    @property
    def first_round(self) -> int:
        """The fewest replications that an interval rests on."""
        return _ROUND if self.precision >= _ROUGH else 2 * _ROUND

    @property
    def most(self) -> float:
        """Replications. More effort buys both more of them and longer ones."""
        return _MOST * max(self.effort, 1) ** 0.5

    def seeds(self, purpose: int, count: int) -> list[int]:
        """The seeds of the first `count` replications. Each purpose has its own."""
        return np.random.SeedSequence([self.seed, purpose]).generate_state(count, np.uint64).tolist()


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
        if not paired:
            return gain, math.hypot(*(w * e.ci95 for w, e in estimates))
        differences = sum(w * e.replications for w, e in estimates)
        return gain, half_width(np.asarray(differences), abs(sum(w * e.unseen for w, e in estimates)))


def measure(
    designs: Sequence[tuple[Planner, Floats]], settings: Settings, purpose: int = 0
) -> list[Measurement]:
    """Add replications until every design's interval is within the precision, or work or time runs out."""
    planners = [planner for planner, _ in designs]
    plan = _plan(designs, settings)
    most = settings.most * (plan.first / settings.first_round)
    allowed = _rounded(np.clip(WORK_CAP * settings.effort / plan.cost, plan.first, most))
    seeds = settings.seeds(purpose, allowed)
    biases = [_flow_error(planner, run) for planner, run in zip(planners, plan.runs, strict=True)]
    done: list[list[Tally]] = [[] for _ in designs]
    count, wanted = 0, plan.first
    while True:
        # About two seconds at a time, so that a request to stop is heard.
        upto = min(wanted, count + _rounded(2 / (plan.cost * len(designs)), max(2 * plan.lanes, LANES)))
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
        if excess <= 1 or count >= allowed or settings.runner.out_of_time:
            break
        wanted = min(allowed, _rounded(count * np.clip(excess**2, _LEAST_GROWTH, _MOST_GROWTH)))

    measurements = []
    for run, found, bias, unsettled in zip(plan.runs, estimates, biases, plan.unsettled, strict=True):
        ci95 = found.ci95 + bias * found.throughput
        warnings = _warnings(ci95 / found.throughput, bias, unsettled, settings)
        figures = performance(run, found.throughput, ci95, found.sums, warnings)
        measurements.append(Measurement(figures, found, plan.cost * count))
    return measurements


class _Plan(NamedTuple):
    runs: list[Run]  # of one length for all designs
    first: int  # replications in the first round
    cost: float  # of one replication of the dearest
    lanes: int  # replications that its engine runs at once
    unsettled: list[bool]  # which cannot settle within it


def _plan(designs: Sequence[tuple[Planner, Floats]], settings: Settings) -> _Plan:
    for planner, sizes in designs:
        planner.check(sizes)
    engines = [planner.engine(sizes[None], settings.precision / 2) for planner, sizes in designs]
    if any(engine is not Engine.FLUID for engine in engines):  # Else a gain would hold the flow's error.
        engines = [
            p.engine_of_parts(sizes[None]) if p.network.parts else Engine.FLUID for p, sizes in designs
        ]
    cost = max(planner.cost(engine, sizes) for (planner, sizes), engine in zip(designs, engines, strict=True))
    shorter = _PHASED if any(planner.noise.phased for planner, _ in designs) else 1
    first, settling = settings.first_round * shorter, [planner.settling(sizes) for planner, sizes in designs]
    needed = (
        max(planner.noise.total for planner, _ in designs)
        * (2 / settings.precision) ** 2
        / (_REMOVED * first)
    )
    # Many short replications rather than a few long ones, since a request to stop is heard only between them.
    needed = min(needed, WORK_CAP * max(settings.effort, 1) / (settings.most * shorter * cost))
    seconds = _LAST_SECONDS if settings.runner.out_of_time else WORK_CAP * settings.effort
    affordable = seconds / ((1 + _WARM_UP) * first * cost)
    shortest = _SETTLINGS * max(planner.settling(0 * sizes) for planner, sizes in designs)
    length = min(max(needed, shortest, min(_SETTLINGS * max(settling), 2 * shorter * needed)), affordable)
    warm_up = min(max(settling), _WARM_UP * length)
    runs = [
        planner.run(sizes, engine, warm_up, length, _BATCHES // shorter)
        for (planner, sizes), engine in zip(designs, engines, strict=True)
    ]
    lanes = max(planner.side_by_side(run.engine) for (planner, _), run in zip(designs, runs, strict=True))
    return _Plan(runs, first, cost * (warm_up + length), lanes, [amount > 2 * length for amount in settling])


def _rounded(replications: float, multiple: int = _ROUND) -> int:
    return multiple * math.ceil(replications / multiple)


def _replicate(plan: _Plan, seeds: list[int], runner: Runner) -> list[list[Tally]]:
    step = _rounded(min(_TASK / plan.cost, len(seeds) / 2), plan.lanes)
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
