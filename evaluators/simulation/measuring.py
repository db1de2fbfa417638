"""Designs simulated to a stated precision, on common random numbers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.protocol import Floats, Performance
from evaluators.runner import Runner
from evaluators.simulation.engine_choice import EngineChoice, for_measuring
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.tally import Sums, Tally
from evaluators.simulation.estimate import Estimate, estimate, half_width
from evaluators.simulation.flow_check import FlowCheck, with_ends_of_parts
from evaluators.simulation.performance import performance
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Run, joined, replicate
from evaluators.simulation.run_lengths import Design, Experiment, experiment_for, rounded
from evaluators.simulation.settings import Settings

REPORTED = 0  # the `purpose` of the run whose figures are all printed; of any other, only throughput is

# Of the number of replications from one round to the next: enough to be worth a round, and not so much that a noisy
# first interval wastes work.
_LEAST_GROWTH = 1.15
_MOST_GROWTH = 4
# Long queues are far noisier than throughput. While a measurement has taken under these seconds, it goes on until the
# stock is known to this many times the precision.
_SECONDS_FOR_STOCK = 0.1
_STOCK_PRECISION = 15
_TASK = 0.005  # seconds; shorter groups of replications are handed out several at a time
_BETWEEN_LOOKS = 2  # seconds of work, after which a request to stop is heard


class Measurement(NamedTuple):
    """The figures of one design, with what it takes to compare them with another's."""

    performance: Performance
    estimate: Estimate | None = None  # None for a formula
    seconds: float = 0.0  # its estimated cost

    def gain_over(
        self, other: "Measurement", weights: tuple[float, float] = (1, 1), *, paired: bool = True
    ) -> tuple[float, float | None]:
        """The difference of the weighted throughputs, and the half-width of its own interval.

        `paired` says that the two were measured together, on the same random numbers.
        """
        gain = weights[0] * self.performance.throughput - weights[1] * other.performance.throughput
        terms = []
        if self.estimate:
            terms.append((weights[0], self.estimate))
        if other.estimate:
            terms.append((-weights[1], other.estimate))
        if not terms:
            return gain, None
        if not paired or self.performance.as_flow != other.performance.as_flow:
            return gain, math.hypot(*(weight * each.ci95 for weight, each in terms))
        differences = sum(weight * each.replications for weight, each in terms)
        unseen = abs(sum(weight * each.unseen for weight, each in terms))
        return gain, half_width(np.asarray(differences), unseen)


def measure(designs: Sequence[Design], settings: Settings, purpose: int = REPORTED) -> list[Measurement]:
    """Add replications until every design's interval is within the precision, or work or time runs out."""
    for planner, sizes in designs:
        planner.refuse_lock_up(sizes)
    choices = for_measuring(designs, settings, every_figure=purpose == REPORTED)
    as_flow = [k for k, choice in enumerate(choices) if choice.check]
    as_they_are = [k for k, choice in enumerate(choices) if not choice.check]
    found: dict[int, Measurement] = {}
    for rows in (as_they_are, as_flow):
        if rows:
            measured = _measured([designs[k] for k in rows], [choices[k] for k in rows], settings, purpose)
            found.update(zip(rows, measured, strict=True))
    return [found[k] for k in range(len(designs))]


def _measured(
    designs: Sequence[Design], choices: Sequence[EngineChoice], settings: Settings, purpose: int
) -> list[Measurement]:
    """Measure designs on the same random numbers, in rounds that grow until all are precise enough."""
    experiment = experiment_for(designs, [choice.engine for choice in choices], settings)
    planners = [planner for planner, _ in designs]
    seeds = settings.seeds(purpose, experiment.allowed)
    biases = [_flow_error(*design, choice.check) for design, choice in zip(designs, choices, strict=True)]
    at_a_time = rounded(_BETWEEN_LOOKS / (experiment.cost * len(planners)), max(2 * experiment.lanes, LANES))
    tallies: list[list[Tally]] = [[] for _ in planners]
    count = 0
    wanted = experiment.first
    while True:
        end = min(wanted, count + at_a_time)
        for kept, new in zip(tallies, _replicate(experiment, seeds[count:end], settings.runner), strict=True):
            kept.extend(new)
        count = end
        if count < wanted and not settings.runner.out_of_time:
            continue
        estimates = [
            estimate(joined(kept), run.batches.lengths[-1], planner.noise)
            for kept, run, planner in zip(tallies, experiment.runs, planners, strict=True)
        ]
        excess = max(  # of the widest interval over the one asked for
            found.ci95 / found.throughput / (settings.precision - bias)
            for found, bias in zip(estimates, biases, strict=True)
        )
        if purpose == REPORTED and count * experiment.cost < _SECONDS_FOR_STOCK * settings.effort:
            noisiest = max(map(_noise_of_stock, experiment.runs, estimates))
            excess = max(excess, noisiest / (_STOCK_PRECISION * settings.precision))
        if excess <= 1 or count >= experiment.allowed or settings.runner.out_of_time:
            break
        growth = np.clip(excess**2, _LEAST_GROWTH, _MOST_GROWTH)
        wanted = min(experiment.allowed, rounded(count * growth))

    measurements = []
    for k, (run, found) in enumerate(zip(experiment.runs, estimates, strict=True)):
        figures = _figures(run, found, choices[k].check, settings.precision)
        ci95 = found.ci95 + biases[k] * found.throughput
        warnings = _flow_warnings(choices[k].check, biases[k])
        warnings += _precision_warnings(ci95 / found.throughput, experiment.unsettled[k], settings)
        figures = replace(figures, ci95=ci95, warnings=tuple(warnings))
        measurements.append(Measurement(figures, found, experiment.cost * count))
    return measurements


def _replicate(experiment: Experiment, seeds: list[int], runner: Runner) -> list[list[Tally]]:
    """For each design, the tallies of its replications on these seeds."""
    step = rounded(min(_TASK / experiment.cost, len(seeds) / 2), experiment.lanes)
    groups = [seeds[start : start + step] for start in range(0, len(seeds), step)]
    tallies = runner.map(replicate, [(run, group) for run in experiment.runs for group in groups])
    return [tallies[start : start + len(groups)] for start in range(0, len(tallies), len(groups))]


def _noise_of_stock(run: Run, found: Estimate) -> float:
    """The half-width of the interval on what the buffers hold, as a share of about all that the line holds."""
    network = run.network
    levels = Sums.of(network, found.sums_by_replication).stores[:, : network.buffers, 0]
    stock = levels @ network.finished[:-1]
    on_machines = network.finished[network.machines.station].sum()
    return half_width(stock) / (stock.mean() + on_machines)


def _figures(run: Run, found: Estimate, check: FlowCheck | None, precision: float) -> Performance:
    throughput = _without_noise_above(capacity(run.network).ceiling, found, precision)
    figures = performance(run, throughput, found.sums)
    if check:
        return with_ends_of_parts(figures, check)
    return figures


def _without_noise_above(ceiling: float, found: Estimate, precision: float) -> float:
    """The estimated throughput, or the ceiling if only the run's error puts it above that.

    A few lines really pass their ceiling: a conveyor of no length is a hand-over that its belt does not limit, and a
    regular stop that restarts a part can cut off a very long cycle.
    """
    error = max(2 * found.ci95, precision * ceiling)
    if ceiling < found.throughput <= ceiling + error:
        return ceiling
    return found.throughput


def _flow_error(planner: Planner, sizes: Floats, check: FlowCheck | None) -> float:
    """The error that the interval must allow for where the user asked for parts, and a flow stood in."""
    if check is None or planner.network.may_run_as_fluid:
        return 0.0
    return max(check.error, float(planner.flow_error(sizes[None])[0]))


def _flow_warnings(check: FlowCheck | None, bias: float) -> list[str]:
    warnings = []
    if bias:
        warnings.append(
            "So many parts pass between stops that they were simulated as a flow. The interval allows for this; "
            "a mean level may be off by a few percent, and by the units of one cycle."
        )
    if check and check.parts_ends is None:
        warnings.append(
            "The parts were simulated as a flow, and there was no time to check that against single parts. "
            "Only a formula says that the two agree."
        )
    return warnings


def _precision_warnings(width: float, unsettled: bool, settings: Settings) -> list[str]:
    """What the user must know of a measurement whose interval is the share `width` of throughput."""
    warnings = []
    asked = max(settings.precision, settings.enough)
    if width > asked * (1 + 1e-9):
        cause = "hit its cap on work (raise it with --effort)"
        if settings.runner.out_of_time:
            cause = "ran out of time"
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
