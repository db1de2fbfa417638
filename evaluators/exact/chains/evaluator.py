"""The exact evaluator for two stations of parts."""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from evaluators.exact.chains import measures
from evaluators.exact.chains.assumptions import banks_of, count_phases, interchangeable
from evaluators.exact.chains.compact.solver import CompactSolver, has_compact_solution
from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.levels.solver import LevelSolver
from evaluators.exact.chains.levels.states import state_table
from evaluators.exact.chains.machines import Bank
from evaluators.network import Network
from evaluators.protocol import (
    Abilities,
    ChainMeasures,
    Floats,
    Integers,
    Performance,
    Scores,
    StateProbabilities,
)
from scenarios import limits
from scenarios.errors import InputError
from scenarios.model.scenario import Line

_MOST_LISTED_STATES = 20_000_000  # 160 MB of probabilities
_SECONDS_PER_DESIGN = 2e-5  # however small the chain
_SECONDS_PER_CUBED_PHASE = 6e-10  # the matrix products that dominate a large chain

_CONVENTION_WARNING = (
    "The exact model of parallel machines takes the machines listed first to be the busy or blocked ones, as "
    "its paper does. A line whose parts stay on their machines differs; --method simulation models that line."
)


class PartsPair:
    """Solves the chain of Gershwin and Berman (1978), Berman (1979) or Diamantidis and Papadopoulos (2009).

    `model` names the paper that the line calls for. `physical` is False where the last paper's rule for which
    machines wait differs from a line in which parts stay on their machines. `phases` is the number of states for
    each level; the cost grows with its cube.

    Preparing is cheap: the work that all sizes share is done at first use and then kept.
    """

    method: ClassVar[str] = "exact"

    def __init__(self, line: Line | Network) -> None:
        self._first, self._second = banks_of(line)
        machines = self._first + self._second
        self.physical = interchangeable(self._first) and interchangeable(self._second)
        self.phases = count_phases(machines)
        if len(machines) > 2:
            self.model = "Diamantidis-Papadopoulos"
        elif any(machine.stages > 1 for machine in machines):
            self.model = "Berman"
        else:
            self.model = "Gershwin-Berman"

    @property
    def abilities(self) -> Abilities:
        seconds = _SECONDS_PER_DESIGN + _SECONDS_PER_CUBED_PHASE * self.phases**3
        return Abilities(
            seconds, exact=True, physical=self.physical, misses_random_cycles=True, states=self.states
        )

    def __call__(self, sizes: Floats) -> Scores:
        rows = self._averages(_whole_sizes(np.asarray(sizes)[:, 0]))
        return Scores(rows[:, measures.THROUGHPUT], rows[:, [measures.LEVEL]])

    def performance(self, sizes: Floats) -> Performance:
        (row,) = self._averages(_whole_sizes(sizes))
        throughput = float(row[measures.THROUGHPUT])
        past_first_station = float(row[measures.LEVEL] + row[measures.AT_SECOND])
        chain = ChainMeasures(
            model=self.model,
            efficiencies=(_efficiency(self._first, throughput), _efficiency(self._second, throughput)),
            n_bar=past_first_station + float(row[measures.BLOCKED_PARTS]),
        )
        warnings = []
        if not self.physical:
            warnings.append(_CONVENTION_WARNING)
        return Performance(
            throughput=throughput,
            mean_level=row[[measures.LEVEL]],
            empty=row[[measures.EMPTY]],
            full=row[[measures.FULL]],
            shares=np.array([row[measures.FIRST_SHARES], row[measures.SECOND_SHARES]]),
            work_in_process=past_first_station + len(self._first),  # whose machines always hold a part
            chain=chain,
            warnings=tuple(warnings),
        )

    def states(self, size: float) -> StateProbabilities:
        """Return every state's probability at this buffer size. A machine that never fails has no state 0."""
        (whole_size,) = _whole_sizes(size).tolist()
        levels = len(self._first) + whole_size + len(self._second) + 1
        count = levels * self.phases
        if count > _MOST_LISTED_STATES:
            raise InputError(
                f"At buffer {whole_size:,} the chain has {count:,} states, and the limit for listing them is "
                f"{_MOST_LISTED_STATES:,}. Leave out --states, or list them for a smaller buffer"
            )
        return state_table(self._level_solver, whole_size)

    def __getstate__(self) -> dict[str, Any]:
        """Leave the level solver out of a pickle, since its matrices can be large."""
        return {key: value for key, value in self.__dict__.items() if key != "_level_solver"}

    @cached_property
    def _level_solver(self) -> LevelSolver:
        return LevelSolver(Levels(self._first, self._second))

    @cached_property
    def _compact_solver(self) -> CompactSolver | None:
        if has_compact_solution(self._first, self._second):
            return CompactSolver(self._first, self._second)
        return None

    def _averages(self, sizes: Integers) -> Floats:
        """Return (sizes, MEASURES): in closed form where there is one and it keeps its digits, else level by level."""
        if self._compact_solver is None:
            return self._level_solver.averages(sizes)
        rows, accurate = self._compact_solver.averages(sizes)
        if not accurate.all():
            rows[~accurate] = self._level_solver.averages(sizes[~accurate])
        return rows


def _efficiency(bank: Bank, throughput: float) -> float:
    """Return the papers' efficiency E: throughput over the rate of an Erlang stage, summed over the machines."""
    return throughput / sum(machine.stages * machine.rate for machine in bank)


def _whole_sizes(sizes: Floats | float) -> Integers:
    """Return the sizes as a flat array of integers. Raises `InputError` if one is not a size that parts can have."""
    flat = np.asarray(sizes, dtype=float).ravel()
    valid = (flat >= 0) & (flat <= limits.MAX_BUFFER) & (flat == np.floor(flat))
    if not valid.all():
        raise InputError(
            f"A buffer of parts holds a whole number from 0 to {limits.MAX_BUFFER:g}, not {flat[~valid][0]:g}"
        )
    return flat.astype(np.int64)
