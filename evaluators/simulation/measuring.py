"""Designs simulated to a stated precision, on common random numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.protocol import Floats, Performance
from evaluators.runner import IN_TURN, Runner
from evaluators.simulation.estimate import Estimate, estimate, half_width
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, Tally, replicate

WORK_CAP = 30.0  # estimated seconds of one core for one design, at an effort of 1

_ROUGH = 0.004  # a precision at which half as many replications will do for a start
_FEWEST = 6
_MOST = 600
_BATCHES = 32
_TASK = 0.01  # seconds; shorter replications are handed out several at a time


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
        return 12 if self.precision >= _ROUGH else 24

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
    runs, cost, unsettled = _plan(designs, settings)
    allowed = int(
        np.clip(WORK_CAP * settings.effort / cost, settings.first_round, _MOST * max(settings.effort, 1))
    )
    seeds = settings.seeds(purpose, allowed)
    biases = [_flow_error(planner, run) for planner, run in zip(planners, runs, strict=True)]
    done: list[list[Tally]] = [[] for _ in runs]
    count, wanted = 0, settings.first_round
    while True:
        # A few seconds at a time, so that a request to stop is heard.
        upto = min(wanted, count + max(_FEWEST, 2 * math.ceil(1 / (cost * len(runs)))))
        for tallies, new in zip(
            done, _replicate(runs, seeds[count:upto], cost, settings.runner), strict=True
        ):
            tallies.extend(new)
        count = upto
        if count < wanted and not settings.runner.out_of_time:
            continue
        estimates = [
            estimate(Tally(*map(np.concatenate, zip(*tallies, strict=True))), run.batches[-1], planner.noise)
            for tallies, run, planner in zip(done, runs, planners, strict=True)
        ]
        excess = max(
            e.ci95 / e.throughput / (settings.precision - b) for e, b in zip(estimates, biases, strict=True)
        )
        if excess <= 1 or count >= allowed or settings.runner.out_of_time:
            break
        wanted = min(allowed, 2 * math.ceil(count * min(max(excess**2, 1.15), 4) / 2))

    return [
        Measurement(_performance(planner, run, found, bias, slow, settings), found, cost * count)
        for planner, run, found, bias, slow in zip(planners, runs, estimates, biases, unsettled, strict=True)
    ]


def _plan(
    designs: Sequence[tuple[Planner, Floats]], settings: Settings
) -> tuple[list[Run], float, list[bool]]:
    """Runs of one length for all designs, the cost of the dearest, and which cannot settle within it."""
    engines = [planner.engines(sizes[None], settings.precision / 2)[0] for planner, sizes in designs]
    cost = max(planner.cost(engine) for (planner, _), engine in zip(designs, engines, strict=True))
    settling = [planner.settling(sizes) for planner, sizes in designs]
    # Buffers and control variates take away a factor of ten or more, so the first round is seldom too long.
    needed = (
        max(planner.noise.total for planner, _ in designs)
        * (2 / settings.precision) ** 2
        / (32 * settings.first_round)
    )
    seconds = 0.5 if settings.runner.out_of_time else WORK_CAP * settings.effort
    affordable = seconds / (1.2 * settings.first_round * cost)
    shortest = max(8 * planner.settling(0 * sizes) for planner, sizes in designs)
    length = min(max(needed, shortest, min(8 * max(settling), 2 * needed)), affordable)
    warm_up = min(max(settling), length / 5)
    runs = [
        planner.run(sizes, engine, warm_up, length, _BATCHES)
        for (planner, sizes), engine in zip(designs, engines, strict=True)
    ]
    return runs, cost * (warm_up + length), [amount > 2 * length for amount in settling]


def _replicate(runs: list[Run], seeds: list[int], cost: float, runner: Runner) -> list[list[Tally]]:
    step = math.ceil(min(_TASK / cost, len(seeds)))
    groups = [seeds[start : start + step] for start in range(0, len(seeds), step)]
    tallies = runner.map(replicate, [(run, group) for run in runs for group in groups])
    return [tallies[start : start + len(groups)] for start in range(0, len(tallies), len(groups))]


def _flow_error(planner: Planner, run: Run) -> float:
    as_flow = run.engine is Engine.FLUID and planner.network.parts
    return float(planner.flow_error(run.sizes)) if as_flow else 0.0


def _performance(
    planner: Planner, run: Run, found: Estimate, bias: float, unsettled: bool, settings: Settings
) -> Performance:
    sums = np.maximum(found.sums, 0)
    shares = sums[:, :4] / sums[:, :4].sum(axis=1, keepdims=True)
    level = np.minimum(sums[:-1, 4], run.sizes)
    empty, full = (np.where(run.sizes > 0, np.minimum(sums[:-1, k], 1), 1.0) for k in (5, 6))
    machines = run.layout.stations["end"] - run.layout.stations["first"]
    held = machines @ (1 - shares[:, 2]) if planner.network.parts else 0.0
    ci95 = found.ci95 + bias * found.throughput

    warnings = []
    if bias:
        warnings.append(
            "So many parts pass between stops that they were simulated as a flow. The interval allows for this; "
            "a mean level may be off by one part."
        )
    asked = max(settings.precision, settings.enough)
    if ci95 > asked * found.throughput * (1 + 1e-9):
        cause = (
            "ran out of time"
            if settings.runner.out_of_time
            else "hit its cap on work (raise it with --effort)"
        )
        warnings.append(
            f"The simulation {cause}: the interval is {100 * ci95 / found.throughput:.3g}% of throughput, "
            f"not the {100 * asked:.2g}% asked for."
        )
    if unsettled:
        warnings.append(
            "The buffers take longer to settle than a simulation run lasts. Their levels, and the starved and "
            "blocked shares, lean on the formula that set the starting levels."
        )
    return Performance(
        min(found.throughput, capacity(planner.network).ceiling),  # which noise alone can pass
        ci95,
        level,
        empty,
        full,
        shares,
        float(level.sum() + held),
        warnings=tuple(warnings),
    )
