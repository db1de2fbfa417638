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
from evaluators.exact.chains.measures import Sizes
from evaluators.network import Network
from evaluators.protocol import Abilities, Chain, ChainStates, Floats, Performance, Scores
from scenarios import limits
from scenarios.errors import InputError
from scenarios.model.scenario import Line

MAX_TABLE_STATES = 20_000_000  # 160 MB of probabilities
_SECONDS_A_CALL = 2e-5  # for one design, however small the chain
_SECONDS_A_CUBED_PHASE = 6e-10  # the matrix products that dominate a large chain

_CONVENTION = (
    "The exact model of parallel machines takes the machines listed first to be the busy or blocked ones, as "
    "its paper does. A line whose parts stay on their machines differs; --method simulation models that line."
)


class PartsPair:
    """Gershwin and Berman (1978), Berman (1979) or Diamantidis and Papadopoulos (2009), as the line requires.

    `physical` is False where the last paper's rule for which machines wait differs from a line in which parts
    stay on their machines. `phases` is the number of states for each level; the cost grows with its cube.
    Preparing is cheap: the work that all sizes share is done at first use and then kept.
    """

    method: ClassVar[str] = "exact"

    def __init__(self, line: Line | Network) -> None:
        self._banks = first, second = banks_of(line)
        self.physical = interchangeable(first) and interchangeable(second)
        self.phases = count_phases(first) * count_phases(second)
        if len(first) + len(second) > 2:
            self.model = "Diamantidis-Papadopoulos"
        else:
            self.model = "Berman" if max(first[0].erlang, second[0].erlang) > 1 else "Gershwin-Berman"

    @property
    def abilities(self) -> Abilities:
        seconds = _SECONDS_A_CALL + _SECONDS_A_CUBED_PHASE * self.phases**3
        return Abilities(seconds, exact=True, physical=self.physical, blind=True, states=self.states)

    def __call__(self, sizes: Floats) -> Scores:
        rows = self._averages(_whole(np.asarray(sizes)[:, 0]))
        return Scores(rows[:, measures.THROUGHPUT], rows[:, [measures.LEVEL]])

    def performance(self, sizes: Floats) -> Performance:
        """The papers' efficiency E is throughput over mu: the rate of an Erlang phase, of all machines."""
        (row,) = self._averages(_whole(sizes))
        throughput, past_first = (
            float(row[measures.THROUGHPUT]),
            float(row[measures.LEVEL] + row[measures.HELD]),
        )
        first, second = (throughput / sum(m.erlang * m.rate for m in bank) for bank in self._banks)
        return Performance(
            throughput=throughput,
            mean_level=row[[measures.LEVEL]],
            empty=row[[measures.EMPTY]],
            full=row[[measures.FULL]],
            shares=np.array([row[measures.FIRST], row[measures.SECOND]]),
            work_in_process=past_first + len(self._banks[0]),
            chain=Chain(self.model, (first, second), past_first + float(row[measures.FINISHED])),
            warnings=() if self.physical else (_CONVENTION,),
        )

    def states(self, size: float) -> ChainStates:
        """Every state's probability. A machine that never fails has no state 0."""
        (whole,) = _whole(size).tolist()
        count = (whole + sum(map(len, self._banks)) + 1) * self.phases
        if count > MAX_TABLE_STATES:
            raise InputError(
                f"At buffer {whole:,} the chain has {count:,} states, and the limit for listing them is "
                f"{MAX_TABLE_STATES:,}. Leave out --states, or list them for a smaller buffer"
            )
        return state_table(self._general, whole)

    def __getstate__(self) -> dict[str, Any]:
        """Without the level solver's matrices, which can be large."""
        return {key: value for key, value in self.__dict__.items() if key != "_general"}

    @cached_property
    def _general(self) -> LevelSolver:
        return LevelSolver(Levels(*self._banks))

    @cached_property
    def _compact(self) -> CompactSolver | None:
        return CompactSolver(*self._banks) if has_compact_solution(*self._banks) else None

    def _averages(self, sizes: Sizes) -> Floats:
        if self._compact is None:
            return self._general.averages(sizes)
        rows, accurate = self._compact.averages(sizes)
        if not accurate.all():
            rows[~accurate] = self._general.averages(sizes[~accurate])
        return rows


def _whole(sizes: Floats | float) -> Sizes:
    flat = np.asarray(sizes, dtype=float).ravel()
    wrong = ~((flat >= 0) & (flat <= limits.MAX_BUFFER) & (flat == np.floor(flat)))
    if wrong.any():
        raise InputError(
            f"A buffer of parts holds a whole number from 0 to {limits.MAX_BUFFER:g}, not {flat[wrong][0]:g}"
        )
    return flat.astype(np.int64)
