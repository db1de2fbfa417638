"""The level solver against SciPy's sparse solver, on three plus three machines: python -m benchmarks.chains

The line is that of Diamantidis and Papadopoulos (2009), table 6. Both are timed from the line's description
to its throughput, with nothing kept between runs. SciPy gets the matrix in its most favourable form: banded,
with one weight fixed in place of the dense row that makes the probabilities add up to 1.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from evaluators.exact.chains.assumptions import banks_of
from evaluators.exact.chains.evaluator import PartsPair
from evaluators.exact.chains.levels.rates import Levels
from evaluators.exact.chains.measures import THROUGHPUT
from scenarios.model.scenario import Line
from scenarios.reading.load import load

_STATION = {"count": 3, "rate": 1, "mttf": 100, "mttr": 10, "processing": "exponential"}
_ROUNDS = 7


def compare() -> list[tuple[str, float, str]]:
    """What is compared, the measured ratio, and its target."""
    line = load({"lines": [{"stations": [{"name": name, **_STATION} for name in "AB"]}]}).lines[0]
    if abs(_by_scipy(line, 100) / _by_levels(line, 100) - 1) > 1e-9:
        raise RuntimeError("The two solvers disagree, so their times cannot be compared")
    runs = [
        partial(_by_levels, line, 100),
        partial(_by_levels, line, 10**6),
        partial(_by_scipy, line, 100),
        partial(_by_scipy, line, 100, "MMD_AT_PLUS_A"),
    ]
    small, large, default, tuned = np.min([[_seconds(run) for run in runs] for _ in range(_ROUNDS)], axis=0)
    return [
        ("3 + 3 machines, buffer 100: SciPy's spsolve over ours", float(default / small), "10 or more"),
        ("The same, with the column ordering that suits SciPy best", float(tuned / small), "none"),
        ("3 + 3 machines: time at buffer 10^6 over buffer 100", float(large / small), "5 or less"),
    ]


def _by_levels(line: Line, size: int) -> float:
    return PartsPair(line).performance(np.array([size])).throughput


def _by_scipy(line: Line, size: int, ordering: str | None = None) -> float:
    levels = Levels(*banks_of(line))
    first, second = levels.machines
    phases, up = levels.phases, -1 if levels.rising else 1
    kinds = [
        *((levels.level(starved=second - n), [n]) for n in range(second)),
        (levels.level(), list(range(second, second + size + 1))),
        *((levels.level(blocked=i), [second + size + i]) for i in range(1, first + 1)),
    ]
    cells = []
    for level, numbers in kinds:
        origins = phases * np.array(numbers)[:, None]
        leaving = sum(block.sum(axis=1) for block in level[:3])
        for block, shift in (
            (level.within - np.diag(leaving), 0),
            (level.inward, levels.inward_entries.start - up * phases),
            (level.outward, levels.outward_entries.start + up * phases),
        ):
            i, j = np.nonzero(block)
            cells.append(
                (np.tile(block[i, j], len(numbers)), (origins + i).ravel(), (origins + j + shift).ravel())
            )
    rate, source, target = map(np.concatenate, zip(*cells, strict=True))
    fixed = levels.outward_entries.start  # every machine up, at level 0
    rate[target == fixed] = source[target == fixed] == fixed
    output = np.concatenate([np.tile(level.rewards[:, THROUGHPUT], len(numbers)) for level, numbers in kinds])
    unit = np.eye(1, len(output), fixed)[0]
    balance = sparse.csc_array((rate, (target, source)))
    balance.eliminate_zeros()
    weights = spsolve(balance, unit, permc_spec=ordering)
    return float(weights @ output / weights.sum())


def _seconds(run: Callable[[], float]) -> float:
    """The fastest of three runs in a row, so that neither solver pays for the other's use of the caches."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    for label, ratio, target in compare():
        print(f"{label}: {ratio:.1f} ({target})")
