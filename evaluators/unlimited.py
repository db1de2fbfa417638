"""Unlimited buffers: whether their levels settle or grow without end, and which figures then exist.

To every engine and formula an unlimited buffer is one of `UNLIMITED` places, which no run ever fills. Inside a loop
the pallets bound its level. Outside, its level settles only if the stations after it can take more than those before
it supply. That depends on every other buffer, crew and leg, so it is tested on the line itself, by the saturation
rule of queueing theory: open the buffer with so much stock that it never runs empty, and see whether the stock falls.

A buffer whose stock does not fall is in the long run never empty and never full. It is therefore measured with that
stock too. A run from empty would understate throughput for as long as the stock took to build up.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.network import Network
from evaluators.protocol import Flags, Floats, Performance
from evaluators.simulation.evaluator import SHARED_ERROR
from evaluators.simulation.measuring import Measurement
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate
from evaluators.simulation.settings import ROUND, Settings
from scenarios.errors import listed
from scenarios.limits import UNLIMITED

_STOCK = 1e6  # typical stops' worth: far more than chance takes out in a run, and still small for a double
_TEST_SEEDS = Settings().seeds(purpose=20, count=ROUND)  # the same for every seed, and so is the verdict
# Of work at an effort of 1: for one buffer's longest test, and for those of all buffers, lest a long line take minutes.
_TEST_SECONDS = 0.5
_ALL_TESTS_SECONDS = 2.5
_FIRST_SETTLINGS = 8  # the length of the first test, in what the line needs to settle
_LONGER = 4  # times the length of the test before, which halves the noise
_WARM_UP = 0.25  # of a test's length
_SURE = 5  # standard errors; a balanced line passes this by chance once in some thousands of tests
# A queue that drains at the rate d with the variance v remembers its level for about v / d^2. A run must be many times
# as long for its mean level to be within a tenth.
_MEMORIES = 20
_ROUNDING = 1e-7  # of what a flow passes on: a smaller change in its stock is rounding
_FILLED = 1e-6  # of `UNLIMITED`: a formula's level beyond this comes from the size, not from the line


class _Trend(NamedTuple):
    """How the ample stock in one buffer changed, for each unit that the buffer passes on."""

    change: float
    standard_error: float
    memory: float = 0.0  # v / d^2, in units of the line's output
    is_steady: bool = False  # whether it stayed just as it was, as between two machines that keep exact pace

    @property
    def settles(self) -> bool:
        return self.is_steady or self.change < -_SURE * self.standard_error

    @property
    def rises(self) -> bool:
        return not self.is_steady and self.change > _SURE * self.standard_error


class UnlimitedPlanner(Planner):
    """Plans the measurement of one design with unlimited buffers, once it has tested which of them grow."""

    def __init__(self, planner: Planner, sizes: Floats, settings: Settings) -> None:
        super().__init__(planner.network, planner._formula)
        self._stocked = np.zeros(len(sizes), dtype=bool)  # those that grow, and the one under test
        self._undecided = np.zeros(len(sizes), dtype=bool)  # those that were neither seen to fall nor to rise
        self._memory = 0.0
        self._excess = 0.0  # the share of throughput that the stock of undecided buffers may have added

        planner.refuse_lock_up(sizes)
        # In the order of flow, so that each test finds the buffers before it as they are in the long run.
        for k in np.flatnonzero(self.network.may_grow).tolist():
            self._stocked[k] = True
            trend = self._test(k, sizes, settings)
            if trend.settles:
                self._stocked[k] = False
                self._memory = max(self._memory, trend.memory)
            elif not trend.rises:
                self._undecided[k] = True
                self._excess = max(self._excess, 2 * trend.standard_error - trend.change)

    def settling(self, sizes: Floats) -> float:
        return super().settling(np.where(self.network.may_grow, 0.0, sizes)) + _MEMORIES * self._memory

    def run(self, sizes: Floats, engine: Engine, warm_up: float, length: float, batches: int) -> Run:
        run = super().run(sizes, engine, warm_up, length, batches)
        stock = np.minimum(_STOCK * capacity(self.network).stop_size, UNLIMITED / 2)
        buffers = self.network.buffers
        levels = np.where(self._stocked[:buffers], stock[:buffers], run.levels)
        # It would take long to age the machines by all the work that went into the stock.
        return run._replace(levels=levels, worn=not self._stocked.any())

    def without_endless_figures(self, measured: Measurement) -> Measurement:
        """Take out of a measurement the figures that grow without end, and say so."""
        if not self._stocked.any():
            return measured
        found = measured.performance
        assert found.mean_level is not None
        assert found.ci95 is not None
        warnings = list(found.warnings)
        growing = self._stocked & ~self._undecided
        if growing.any():
            warnings.append(_growth_warning(self.network, growing, "outrun"))
        if self._undecided.any():
            warnings.append(
                _growth_warning(self.network, self._undecided, "keep pace, as nearly as can be told, with")
            )
        performance = replace(
            found,
            ci95=found.ci95 + self._excess * found.throughput,
            mean_level=np.where(self._stocked, np.nan, found.mean_level),
            work_in_process=None,
            lead_time=None,
            warnings=tuple(warnings),
        )
        return measured._replace(performance=performance)

    def _test(self, k: int, sizes: Floats, settings: Settings) -> _Trend:
        """Watch the stock of buffer `k` in ever longer runs, until its trend is clear or too small to matter."""
        engine = self.likely_engine(sizes[None], SHARED_ERROR)
        if self.noise.by_machine.sum() > self.noise.by_mode.sum():
            # The queue comes mostly from random cycles, which a flow lacks.
            engine = self.engine_of_parts(sizes[None])
        seconds = min(_TEST_SECONDS, _ALL_TESTS_SECONDS / np.count_nonzero(self.network.may_grow))
        longest = seconds * settings.effort / (self.cost(engine, sizes) * len(_TEST_SEEDS))
        # In the shortest test, the runs together still meet some stops of each kind.
        shortest = self.settling(0 * sizes) / _LONGER
        length = max(min(_FIRST_SETTLINGS * self.settling(sizes), longest), shortest)
        while True:
            trend = self._trend(k, self.run(sizes, engine, _WARM_UP * length, length, 1))
            if trend.is_steady:
                is_clear = engine is Engine.FLUID  # A slow gain in whole parts shows only in a long run.
            else:
                is_clear = trend.settles or trend.rises or 2 * trend.standard_error < settings.precision
            if is_clear or length >= longest or settings.runner.out_of_time:
                return trend
            length = min(_LONGER * length, longest)

    def _trend(self, k: int, run: Run) -> _Trend:
        changes = replicate(run._replace(idle_times=False), _TEST_SEEDS).drift[:, 0, k]
        length = run.batches.lengths[-1]
        passed = length * capacity(self.network).passed[k]
        misses_random_cycles = self.stands_in(run.engine) and self.noise.by_machine.any()
        if abs(changes).max() <= _steady_swing(run, k, passed) and not misses_random_cycles:
            return _Trend(0.0, 0.0, is_steady=True)
        mean = changes.mean()
        spread = changes.std(ddof=1)
        memory = 0.0
        if mean < 0:
            memory = length * (spread / mean) ** 2
        return _Trend(mean / passed, spread / math.sqrt(len(changes)) / passed, memory)


def formula_fills(network: Network, levels: Floats) -> Flags:
    """For each variable, whether it is an unlimited buffer that a formula's mean `levels` show to fill up."""
    return network.may_grow & (levels > _FILLED * UNLIMITED)


def formula_without_endless_figures(network: Network, found: Performance) -> Performance:
    """Keep only the throughput of a formula in which an unlimited buffer has filled up.

    To the formula that buffer is full and blocks the stations before it, so its other figures are another line's.
    """
    if found.mean_level is None:
        return found
    filled = formula_fills(network, found.mean_level)
    if not filled.any():
        return found
    # Only the last is named, since those before it may be full only through it.
    last = np.arange(len(filled)) == np.flatnonzero(filled)[-1]
    warning = _growth_warning(network, last, "are at least as fast as")
    warning += " For the other levels and the stations' shares of time, use --method simulation."
    return Performance(found.throughput, warnings=(*found.warnings, warning))


def _steady_swing(run: Run, k: int, passed: float) -> float:
    """Return the most by which buffer `k`'s level differs between two moments if nothing about it is random."""
    if run.engine is Engine.FLUID:
        return _ROUNDING * passed
    network = run.network
    machines = network.stations.end - network.stations.first
    takers = network.links.store == k
    taken_at_once = network.links.quantity[takers] @ machines[network.links.station[takers]]
    return float(network.stations.makes[k] * machines[k] + taken_at_once)


def _growth_warning(network: Network, buffers: Flags, comparison: str) -> str:
    names = listed([f"'{network.variables.names[k]}'" for k in np.flatnonzero(buffers)])
    which = f"the unlimited buffer after {names}"
    if buffers.sum() > 1:
        which = f"each of the unlimited buffers after {names}"
    return (
        f"The stations before {which} {comparison} those after it. Its level then grows without end, and so do the "
        "work in process and the lead time, so none of these is given. Throughput holds. For those figures, give "
        "the buffer a size, or slow down what feeds it."
    )
