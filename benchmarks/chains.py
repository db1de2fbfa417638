"""The level solver against SciPy's sparse solver, on three plus three machines: python -m benchmarks.chains

The line is that of Diamantidis and Papadopoulos (2009), table 6. Both are timed from the line's description
to its throughput, with nothing kept between runs. SciPy gets the matrix in its most favourable form: banded,
with one weight fixed in place of the dense row that makes the probabilities add up to 1.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from benchmarks.against import Row
from benchmarks.common import timed
from evaluators.exact.chains.assumptions import banks_of
from evaluators.exact.chains.evaluator import PartsPair
from evaluators.exact.chains.levels.rates import LevelRates, Levels
from evaluators.exact.chains.measures import THROUGHPUT
from evaluators.protocol import Floats, Integers
from scenarios.model.scenario import Line
from scenarios.reading.load import load

_STATION = {"count": 3, "rate": 1, "mttf": 100, "mttr": 10, "processing": "exponential"}
_ROUNDS = 7


def compare() -> Iterator[Row]:
    """Time the solvers in turn for several rounds, and compare the best time of each."""
    line = load({"lines": [{"stations": [{"name": name, **_STATION} for name in "AB"]}]}).lines[0]
    if abs(_by_scipy(line, 100) / _by_levels(line, 100) - 1) > 1e-9:
        raise RuntimeError("The two solvers disagree, so their times cannot be compared")
    runs = [
        partial(_by_levels, line, 100),
        partial(_by_levels, line, 10**6),
        partial(_by_scipy, line, 100),
        partial(_by_scipy, line, 100, "MMD_AT_PLUS_A"),
    ]
    rounds = []
    for _ in range(_ROUNDS):
        rounds.append([_seconds(run) for run in runs])
    small, large, default, tuned = np.min(rounds, axis=0)
    yield Row("3 + 3 machines, buffer 100: SciPy's spsolve over ours", "", default / small, "10 or more")
    yield Row("The same, with the column ordering that suits SciPy best", "", tuned / small, "none")
    yield Row("3 + 3 machines: time at buffer 10^6 over buffer 100", "", large / small, "5 or less")


def _by_levels(line: Line, size: int) -> float:
    return PartsPair(line).performance(np.array([size])).throughput


def _by_scipy(line: Line, size: int, ordering: str | None = None) -> float:
    levels = Levels(*banks_of(line))
    groups = _level_groups(levels, size)
    rate, source, target = _generator(levels, groups)
    output = np.concatenate(
        [np.tile(level.rewards[:, THROUGHPUT], len(numbers)) for level, numbers in groups]
    )

    # One state's balance equation gives way to "its weight is 1". It has every machine up, at level 0.
    fixed = levels.outward_entries.start
    rate[target == fixed] = 0
    rate[(target == fixed) & (source == fixed)] = 1
    right_side = np.zeros(len(output))
    right_side[fixed] = 1

    balance = sparse.csc_array((rate, (target, source)))
    balance.eliminate_zeros()
    weights = spsolve(balance, right_side, permc_spec=ordering)
    return float(weights @ output / weights.sum())


def _level_groups(levels: Levels, size: int) -> list[tuple[LevelRates, list[int]]]:
    """The rates of each kind of level, with the numbers of the levels that have them, from level 0 upwards."""
    first, second = levels.machines
    groups = [(levels.level(starved=second - n), [n]) for n in range(second)]
    groups.append((levels.level(), list(range(second, second + size + 1))))
    groups += [(levels.level(blocked=i), [second + size + i]) for i in range(1, first + 1)]
    return groups


def _generator(
    levels: Levels, groups: list[tuple[LevelRates, list[int]]]
) -> tuple[Floats, Integers, Integers]:
    """The rate, the source and the target of each entry of the generator. States are numbered level by level."""
    outward_step = levels.phases
    if levels.rising:
        outward_step = -levels.phases
    rates = []
    sources = []
    targets = []
    for level, numbers in groups:
        first_states = levels.phases * np.array(numbers)[:, None]
        leaving = level.within.sum(axis=1) + level.inward.sum(axis=1) + level.outward.sum(axis=1)
        for block, shift in (
            (level.within - np.diag(leaving), 0),
            (level.inward, levels.inward_entries.start - outward_step),
            (level.outward, levels.outward_entries.start + outward_step),
        ):
            i, j = np.nonzero(block)
            rates.append(np.tile(block[i, j], len(numbers)))
            sources.append((first_states + i).ravel())
            targets.append((first_states + j + shift).ravel())
    return np.concatenate(rates), np.concatenate(sources), np.concatenate(targets)


def _seconds(run: Callable[[], float]) -> float:
    """The fastest of three runs in a row, so that neither solver pays for the other's use of the caches."""
    return min(timed(run)[0] for _ in range(3))


if __name__ == "__main__":
    for row in compare():
        print(f"{row.work}: {row.ratio:.1f} ({row.target})")
