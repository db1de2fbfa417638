"""What a design would make under each draw of the failure data.

The decomposition gives the shape and the measurement gives the level. Let D be the delay for each unit of output,
1 / throughput - 1 / (the rate if nothing stopped). A draw changes the formula's D by some amount, and the measured D
by that amount times (measured D / formula's D). A gain is a small difference of two such delays, so it is brought to
its own measured size (`gain_errors`).
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of, once_for_each
from evaluators.protocol import Floats, Integers, Scores
from evaluators.simulation.measuring import Measurement
from optimizer.job import Job
from optimizer.uncertainty.figures import FIELDS, MTTF, MTTR, FailureFigures
from optimizer.uncertainty.lengths import GivenLengths
from optimizer.uncertainty.truths import FactorDraws, normal_scores
from scenarios.model.values.distributions import EXPONENTIAL_REPAIR
from scenarios.what_ifs.paths import ScenarioField

_PURPOSE = 700  # of the random numbers
_TOLERANCE = 1e-5  # of the formula's flows: a hundredth of the simulation's usual noise
_SECONDS = 0.005  # of formula for one design's draws
_FEWEST_DRAWS = 128  # With these, the ends of a range are good to a sixteenth of its width.
_MOST_DRAWS = 512  # With these, they are good to a thirtieth.
_MOST_PROBED = 40  # figures of a line that can be named as sources
# The logarithm of the factor that finds a slope: about one standard deviation of a usual figure.
_PROBE = 0.15
# The most by which the formula's delays are scaled. Where it is further off, it misses something that is not a stop.
_MOST_SCALING = 3.0
# How much of a buffer is there to bridge a stop, by its distance: half on average, and half again for each further.
_COVERING = (0.5, 0.25, 0.125, 0.0625)
# The standard deviation of a gain, as a share of it, for each unit of the share of stops that a log has not seen.
# Lines that write the same log with other short stops, or with bursts, have gains within a tenth of each other.
_UNSEEN_DEVIATION = 0.1
_NEXT_TO_NONE = 1e-9  # of a throughput or a time, in place of 0 where it divides


class MeasuredLine(NamedTuple):
    """A line with its sizes, and what it was found to make."""

    job: Job
    sizes: Floats
    measured: Measurement

    @property
    def throughput(self) -> float:
        return self.measured.performance.throughput


class DesignErrors(NamedTuple):
    """How far a design's true performance is from the measured one, in each draw of the failure data."""

    throughput: Floats  # (draws,)
    holding: Floats  # (draws,): in the yearly cost of its stock
    effects: Floats  # (probed figures, FIELDS, draws): what each figure adds to `throughput`, to first order
    times: Floats  # (1 + draws,): the formula's own time for one unit, first with the data as given


def draw_count(lines: Sequence[Job]) -> int:
    """Return how many draws to make. All lines of a plant have the same number, so that their draws can be added."""
    seconds = max(_exponential_formula(network_of(job.line)).abilities.seconds for job in lines)
    return int(np.clip(_SECONDS / seconds, _FEWEST_DRAWS, _MOST_DRAWS))


class LineDraws:
    """Draws of one line's failure data, which all its designs and what-ifs then meet alike.

    Attributes:
        figures: the uncertain figures of the installed line.
        factors: the draws of the factors on them.
        probed: the numbers of the figures whose own effects are found: those with the most uncertain downtime.
        unseen: the draws of the relative error in any gain, from the stops that a log of the line has not seen.
    """

    def __init__(self, job: Job, number: int, spread: float, count: int) -> None:
        """`number` is the line's place in its plant: lines have their own logs, and so their own draws."""
        self.figures = FailureFigures(job.line)
        random = np.random.default_rng([job.models.settings.seed, _PURPOSE, number])
        self.factors = FactorDraws(self.figures.listed, spread, random, count)
        downtime = np.array([figure.mode.mttr / figure.mode.mttf for figure in self.figures.listed])
        importance = downtime * self.factors.log_factors.std(axis=-1).sum(axis=-1)
        self.probed = np.sort(np.argsort(-importance, kind="stable")[:_MOST_PROBED])
        most_unseen = max(station.unseen_stops for station in job.line.stations)
        self.unseen = random.permutation(normal_scores(count)) * _UNSEEN_DEVIATION * most_unseen

    def errors(self, design: MeasuredLine, stated: Sequence[ScenarioField] = ()) -> DesignErrors:
        """Return what each draw does to a design. `stated` are the fields that a what-if has set."""
        count = self.factors.count
        behind = self.figures.behind(design.job.line, stated)
        drawn = self._log_factors_of_modes(behind)
        given_stretches, tail_stretches = self._stretches(design, behind[:, MTTR], drawn[:, MTTR])

        # The formula scores three groups of cases in one call: the data as given, the probes, and the draws.
        as_given = np.zeros((len(behind), len(FIELDS), 1))
        cases = np.concatenate([as_given, self._probes(behind), drawn + tail_stretches[:, None]], axis=-1)
        probe_cases = slice(1, -count)
        draw_cases = slice(-count, None)
        # Longer stops with the same downtime are a longer mttr and a longer mttf, so a stretch adds to both.
        scores = _scores(design, cases + given_stretches[:, None, None])

        times = 1 / np.maximum(scores.throughput, _NEXT_TO_NONE * design.job.bounds.ceiling_without_stops)
        throughput_errors = _throughput_errors(times, design)
        slopes = throughput_errors[probe_cases].reshape(-1, len(FIELDS)) / [-_PROBE, _PROBE]
        holding_errors = design.job.space.holding(scores.mean_level[draw_cases] - scores.mean_level[0])
        return DesignErrors(
            throughput=throughput_errors[draw_cases],
            holding=np.nan_to_num(holding_errors),
            effects=self._effects(slopes, behind, tail_stretches),
            times=np.append(times[0], times[draw_cases]),
        )

    def _log_factors_of_modes(self, behind: Integers) -> Floats:
        """Return the draws of the figure behind each mode: (modes, FIELDS, draws)."""
        certain = np.zeros((1, len(FIELDS), self.factors.count))
        by_number = np.concatenate([self.factors.log_factors, certain])  # CERTAIN is -1, and picks the last.
        return by_number[behind, np.arange(len(FIELDS))]

    def _stretches(
        self, design: MeasuredLine, behind_mttr: Integers, drawn_mttr: Floats
    ) -> tuple[Floats, Floats]:
        """Return how much longer than their mean the stops of each mode look to this design's buffers.

        The first array, (modes,), is the stretch of the lengths as given. The second, (modes, draws), is what each
        draw adds to that, centred on 0. Both are 0 for exponential stops.
        """
        network = network_of(design.job.line)
        stretches = np.zeros((len(behind_mttr), 1 + self.factors.count))
        shaped_modes = [mode for mode, repair in enumerate(network.modes.repair) if not repair.is_exponential]
        if shaped_modes:
            covers = _covers(network, design)[network.station_of_mode] / network.modes.mttr
        for mode in shaped_modes:
            repair = network.modes.repair[mode]
            given = GivenLengths(repair)
            number = behind_mttr[mode]
            resampled = self.factors.resampled.get(number)
            if resampled and repair == self.figures.listed[number].mode.repair:
                stretches[mode] = np.append(given.stretch(covers[[mode]]), resampled.stretch(covers[mode]))
            else:  # The shape stays, and the cover shrinks beside a mean stop that grows.
                log_factors = np.append(0, drawn_mttr[mode])
                stretches[mode] = given.stretch(covers[mode] * np.exp(-log_factors))
        drawn = stretches[:, 1:]
        return stretches[:, 0], drawn - np.median(drawn, axis=1, keepdims=True)

    def _probes(self, behind: Integers) -> Floats:
        """Return the cases that make each probed figure a little worse in turn, as logarithms of factors.

        The shape is (modes, FIELDS, probed figures x FIELDS).
        """
        probes = np.zeros((len(behind), len(FIELDS), len(self.probed), len(FIELDS)))
        probes[:, MTTF, :, MTTF] = np.where(behind[:, [MTTF]] == self.probed, -_PROBE, 0.0)
        probes[:, MTTR, :, MTTR] = np.where(behind[:, [MTTR]] == self.probed, _PROBE, 0.0)
        return probes.reshape(len(behind), len(FIELDS), len(self.probed) * len(FIELDS))

    def _effects(self, slopes: Floats, behind: Integers, tail_stretches: Floats) -> Floats:
        """Return what each probed figure adds to each draw's throughput: (probed figures, FIELDS, draws).

        The tail belongs to the lengths of the stops, so what it does counts as the MTTR's effect.
        """
        effects = slopes[:, :, None] * self.factors.log_factors[self.probed]
        for k, number in enumerate(self.probed):
            modes = np.flatnonzero(behind[:, MTTR] == number)
            if len(modes):
                effects[k, MTTR] += slopes[k].sum() * tail_stretches[modes[0]]
        return effects


@once_for_each
def _exponential_formula(network: Network) -> Decomposition:
    """Return the decomposition of the line with exponential stops. The real shapes come in as stretches."""
    count = len(network.modes.mttr)
    exponential = network.modes._replace(repair=(EXPONENTIAL_REPAIR,) * count, repair_cv=np.ones(count))
    return Decomposition(replace(network, modes=exponential), _TOLERANCE)


def _scores(design: MeasuredLine, log_factors: Floats) -> Scores:
    """Score the design by formula in each case of `log_factors`, which is (modes, FIELDS, cases)."""
    on_mttf, on_mttr = np.exp(log_factors).transpose(1, 2, 0)  # (cases, modes) each
    sizes = np.tile(design.sizes, (len(on_mttf), 1))
    return _exponential_formula(network_of(design.job.line)).score_with_scaled_stops(sizes, on_mttf, on_mttr)


def _covers(network: Network, design: MeasuredLine) -> Floats:
    """Return, for each station, about how long the buffers keep the line going when that station stops."""
    buffers = np.arange(network.buffers)
    flow = capacity(network).passed[buffers] * design.throughput
    lasts = np.maximum(design.sizes[buffers] / flow - network.travel_times(design.sizes)[buffers], 0)

    beside = np.zeros((len(network.stations.names), len(network.stores.source)))
    beside[buffers, buffers] = 1  # the buffer that each station fills
    beside[network.links.station, network.links.store] = 1  # those that it takes from
    beside = beside[:, buffers]  # (stations, buffers)
    neighbours = beside.T @ beside  # (buffers, buffers): above 0 where two share a station

    shares = np.zeros_like(beside)
    reached = beside
    for share in _COVERING:
        shares = np.maximum(shares, np.where(reached > 0, share, 0.0))
        reached = reached @ neighbours
    return shares @ lasts


def _throughput_errors(times: Floats, design: MeasuredLine) -> Floats:
    """Return each case's throughput less the measured one.

    `times` are the formula's times for one unit, of which the first is for the data as given.
    """
    measured_time = 1 / design.throughput
    measured_delay, formula_delay = _delays(np.array([measured_time, times[0]]), design)
    scaling = np.clip(measured_delay / formula_delay, 1 / _MOST_SCALING, _MOST_SCALING)
    added_time = np.maximum(scaling * (times - times[0]), -measured_delay)
    return 1 / (measured_time + added_time) - design.throughput


def gain_errors(before: MeasuredLine, old: DesignErrors, after: MeasuredLine, new: DesignErrors) -> Floats:
    """Return each draw's gain in throughput from `before` to `after`, less the measured gain.

    The formula's saving of time is scaled by (measured saving / formula's saving). That ratio means little where the
    saving is small beside its spread, and is then drawn towards 1. What the scaled formula leaves unexplained varies
    as the line's delays do.
    """
    formula_savings = old.times - new.times
    measured_saving = 1 / before.throughput - 1 / after.throughput
    variance = formula_savings.var() + (_NEXT_TO_NONE / before.throughput) ** 2
    scaling = (measured_saving * formula_savings[0] + variance) / (formula_savings[0] ** 2 + variance)
    scaled_savings = np.clip(scaling, 1 / _MOST_SCALING, _MOST_SCALING) * formula_savings

    unexplained = measured_saving - scaled_savings[0]
    delays = _delays(old.times, before)
    savings = scaled_savings[1:] + unexplained * delays[1:] / delays[0]

    times_before = 1 / (before.throughput + old.throughput)
    times_after = np.maximum(times_before - savings, 1 / after.job.bounds.ceiling_without_stops)
    return 1 / times_after - after.throughput - old.throughput


def _delays(times: Floats, design: MeasuredLine) -> Floats:
    """Return by how much these times for one unit exceed the time if nothing stopped."""
    unstopped = 1 / design.job.bounds.ceiling_without_stops
    return np.maximum(times - unstopped, _NEXT_TO_NONE * unstopped)
