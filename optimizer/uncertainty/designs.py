"""What a design would make under each draw of the failure data.

The decomposition gives the shape and the measurement gives the level. Let L be the time lost for each unit of
output, 1 / throughput - 1 / (the rate if nothing stopped). A draw changes the formula's L by some amount, and the
measured L by that amount times (measured L / formula's L). A gain is a small difference of two such losses, so it is
brought to its own measured size (`gained`).
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.measuring import Measurement
from optimizer.job import Job
from optimizer.uncertainty.figures import FIELDS, Figures
from optimizer.uncertainty.lengths import Shape
from optimizer.uncertainty.truths import Truths
from scenarios.model.values.distributions import EXPONENTIAL_REPAIR
from scenarios.what_ifs.paths import Target

_PURPOSE = 700
_TOLERANCE = 1e-5  # of the formula's flows: a hundredth of the simulation's usual noise
_SECONDS = 0.005  # of formula for one design's draws
_DRAWS = (128, 512)  # with the fewest, the ends of a range are good to a sixteenth of its width
_MOST_PROBED = 40  # figures of a line that can be named as sources
# The logarithm of the factor that finds a slope: about one standard deviation of a usual figure.
_PROBE = 0.15
# Of the formula's losses. Where it is further off, it misses something that is not a stop.
_MOST_SCALING = 3.0
# How much of a buffer is there to bridge a stop, by its distance: half on average, and half again for each further.
_COVERING = (0.5, 0.25, 0.125, 0.0625)
_NEXT_TO_NONE = 1e-9  # of a throughput or a time, in place of 0 where it divides


class Design(NamedTuple):
    """A line with its sizes, and what it was found to make."""

    job: Job
    sizes: Floats
    measured: Measurement

    @property
    def throughput(self) -> float:
        return self.measured.performance.throughput


class Plausible(NamedTuple):
    """How far a design's figures are from the measured ones, in each draw."""

    throughput: Floats  # (draws,)
    holding: Floats  # (draws,): the yearly cost of its stock
    effects: Floats  # (probed figures, FIELDS, draws): what each adds to `throughput`, to first order
    times: Floats  # (1 + draws,): the formula's own time for one unit, first with the data as given


def draw_count(jobs: Sequence[Job]) -> int:
    """One count for all lines, so that their draws can be added."""
    seconds = max(_formula(network_of(job.line)).abilities.seconds for job in jobs)
    return int(np.clip(_SECONDS / seconds, *_DRAWS))


class LineDraws:
    """Draws of one line's failure data, which all its designs and what-ifs then meet alike."""

    def __init__(self, job: Job, number: int, spread: float, count: int) -> None:
        """`number` is the line's in its plant: lines have their own logs, and so their own draws."""
        self.figures = Figures(job.line)
        random = np.random.default_rng([job.models.settings.seed, _PURPOSE, number])
        self.truths = Truths(self.figures.listed, spread, random, count)
        downtime = np.array([figure.mode.mttr / figure.mode.mttf for figure in self.figures.listed])
        weight = downtime * self.truths.factors.std(axis=-1).sum(axis=-1)
        self.probed = np.sort(np.argsort(-weight, kind="stable")[:_MOST_PROBED])

    def plausible(self, design: Design, stated: Sequence[Target] = ()) -> Plausible:
        """The formula's rows are the data as given, then the probes, then the draws."""
        network, count = network_of(design.job.line), self.truths.count
        behind = self.figures.behind(design.job.line, stated)
        certain = np.zeros((1, len(FIELDS), count))
        drawn = np.concatenate([self.truths.factors, certain])[behind, np.arange(len(FIELDS))]
        given, tails = self._stretches(network, design, behind[:, 1], drawn[:, 1])
        rows = np.concatenate([0 * drawn[..., :1], self._probes(behind), drawn + tails[:, None]], axis=-1)
        # Longer stops with the same downtime are a longer mttr and a longer mttf.
        mttf, mttr = np.exp(rows + given[:, None, None]).transpose(1, 2, 0)
        scores = _formula(network).varied(np.tile(design.sizes, (len(mttf), 1)), mttf, mttr)
        times = 1 / np.maximum(scores.throughput, _NEXT_TO_NONE * design.job.bounds.nominal)
        changes = _anchored(times, design)
        slopes = changes[1:-count].reshape(-1, len(FIELDS)) / [-_PROBE, _PROBE]
        holding = design.job.space.holding(scores.mean_level[-count:] - scores.mean_level[0])
        effects = self._effects(slopes, behind, tails)
        return Plausible(
            changes[-count:], np.nan_to_num(holding), effects, np.append(times[0], times[-count:])
        )

    def _stretches(
        self, network: Network, design: Design, behind: Integers, mttr: Floats
    ) -> tuple[Floats, Floats]:
        """(modes,) for the lengths as given, and (modes, draws) that each draw adds, centred on 0."""
        stretches = np.zeros((len(behind), 1 + self.truths.count))
        shaped = [m for m, repair in enumerate(network.modes.repair) if not repair.is_exponential]
        covers = _covers(network, design)[network.station_of_mode] / network.modes.mttr if shaped else mttr
        for m in shaped:
            repair, logged = network.modes.repair[m], self.truths.lengths.get(behind[m])
            if logged and repair == self.figures.listed[behind[m]].mode.repair:
                stretches[m] = np.append(Shape(repair).stretch(covers[[m]]), logged.stretch(covers[m]))
            else:
                stretches[m] = Shape(repair).stretch(covers[m] * np.exp(-np.append(0, mttr[m])))
        return stretches[:, 0], stretches[:, 1:] - np.median(stretches[:, 1:], axis=1, keepdims=True)

    def _probes(self, behind: Integers) -> Floats:
        """(modes, FIELDS, probed figures x FIELDS): each figure a little worse in turn, as logarithms."""
        probes = np.zeros((*behind.shape, len(self.probed), len(FIELDS)))
        probes[:, 0, :, 0] = -_PROBE * (behind[:, [0]] == self.probed)
        probes[:, 1, :, 1] = _PROBE * (behind[:, [1]] == self.probed)
        return probes.reshape(*behind.shape, len(self.probed) * len(FIELDS))

    def _effects(self, slopes: Floats, behind: Integers, tails: Floats) -> Floats:
        """The tail belongs to the lengths, so what it does counts as the mttr's."""
        effects = slopes[:, :, None] * self.truths.factors[self.probed]
        for k, number in enumerate(self.probed):
            if (modes := behind[:, 1] == number).any():
                effects[k, 1] += slopes[k].sum() * tails[modes.argmax()]
        return effects


@once_for_each
def _formula(network: Network) -> Decomposition:
    """For the line with exponential stops: the shapes of the real ones come in as stretches."""
    count = len(network.modes.mttr)
    plain = network.modes._replace(repair=(EXPONENTIAL_REPAIR,) * count, repair_cv=np.ones(count))
    return Decomposition(replace(network, modes=plain), _TOLERANCE)


def _covers(network: Network, design: Design) -> Floats:
    """For each station, about how long the buffers keep the line going when it stops."""
    links, buffers = network.links, np.arange(network.buffers)
    flow = capacity(network).passed[buffers] * design.throughput
    lasts = np.maximum(design.sizes[buffers] / flow - network.travel_times(design.sizes)[buffers], 0)
    beside = np.zeros((len(network.stations.names), len(network.stores.source)))
    beside[buffers, buffers] = beside[links.station, links.store] = 1
    beside = beside[:, buffers]
    neighbours, reached, shares = beside.T @ beside, beside, 0 * beside
    for share in _COVERING:
        shares, reached = np.maximum(shares, share * (reached > 0)), reached @ neighbours
    return shares @ lasts


def _anchored(times: Floats, design: Design) -> Floats:
    """Each row's throughput less the measured one. The first row is the formula's on the data as given."""
    measured = 1 / design.throughput
    lost, by_formula = _lost(np.array([measured, times[0]]), design)
    scaling = np.clip(lost / by_formula, 1 / _MOST_SCALING, _MOST_SCALING)
    return 1 / (measured + np.maximum(scaling * (times - times[0]), -lost)) - design.throughput


def gained(before: Design, old: Plausible, after: Design, new: Plausible) -> Floats:
    """Each draw's gain in throughput, less the measured gain.

    The formula's saving of time is scaled by (measured saving / formula's saving). That ratio means little where the
    saving is small beside its spread, and is then drawn towards 1. What the scaled formula leaves unexplained varies
    as the line's losses do.
    """
    saving, measured = old.times - new.times, 1 / before.throughput - 1 / after.throughput
    spread = saving.var() + (_NEXT_TO_NONE / before.throughput) ** 2
    scaling = (measured * saving[0] + spread) / (saving[0] ** 2 + spread)
    scaled, lost = np.clip(scaling, 1 / _MOST_SCALING, _MOST_SCALING) * saving, _lost(old.times, before)
    saved = scaled[1:] + (measured - scaled[0]) * lost[1:] / lost[0]
    time = np.maximum(1 / (before.throughput + old.throughput) - saved, 1 / after.job.bounds.nominal)
    return 1 / time - after.throughput - old.throughput


def _lost(times: Floats, design: Design) -> Floats:
    unstopped = 1 / design.job.bounds.nominal
    return np.maximum(times - unstopped, _NEXT_TO_NONE * unstopped)
