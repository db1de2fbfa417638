"""What the benchmarks share: reference cases, a stopwatch, a judge and a table."""

import json
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.measuring import Measurement, measure
from evaluators.simulation.planning import Planner
from evaluators.simulation.settings import Settings
from optimizer.workers import workers
from scenarios.reading.load import load

ANSWER_ONLY: dict[str, Any] = {"bottleneck": False, "sensitivity": False}

_DATA = Path(__file__).parent.parent / "tests" / "data"
_JUDGE_SEED = 987_654
_NORMAL_95 = 1.96  # standard deviations on each side of a 95% interval
_PRECISION = 0.001  # at which speeds are compared


def cases(file: str) -> list[dict[str, Any]]:
    """The reference cases in one file of `tests/data`."""
    return json.loads((_DATA / f"{file}.json").read_text())


def timed(run: Callable[[], Any]) -> tuple[float, Any]:
    """The seconds that a call takes, and its result."""
    start = time.perf_counter()
    result = run()
    return time.perf_counter() - start, result


def seconds(run: Callable[[], Any], repeats: int = 3) -> float:
    """The median time of some runs, after one that compiles and warms the caches."""
    run()
    return float(np.median([timed(run)[0] for _ in range(repeats)]))


def peak_megabytes(run: Callable[[], Any]) -> float:
    """The most that Python and NumPy hold at once during a call."""
    tracemalloc.start()
    run()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


def runs_needed(figures: Floats) -> float:
    """How many runs give their mean to 0.1%, if they scatter as those that gave these `figures` do."""
    return float(_NORMAL_95 * figures.std(ddof=1) / figures.mean() / _PRECISION) ** 2


def judged(
    scenario: dict[str, Any], *designs: Sequence[float], precision: float = 0.0003
) -> list[Measurement]:
    """Measure designs of one line in long runs, on common random numbers that no search has seen."""
    planner = Planner(load(scenario).lines[0])
    with workers() as pool:
        settings = Settings(_JUDGE_SEED, precision, runner=pool)
        return measure([(planner, np.array(sizes, dtype=float)) for sizes in designs], settings)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table in Markdown, and each row as soon as it is known."""
    print("| " + " | ".join(columns) + " |\n|" + "---|" * len(columns), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
