"""What the benchmarks share: reference cases, a stopwatch, a judge and a table."""

import json
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from evaluators.simulation.measuring import Measurement, Settings, measure
from evaluators.simulation.planning import Planner
from optimizer.workers import workers
from scenarios.reading.load import load

ANSWER_ONLY: dict[str, Any] = {"bottleneck": False, "sensitivity": False}

_DATA = Path(__file__).parent.parent / "tests" / "data"
_JUDGE_SEED = 987_654


def cases(file: str) -> list[dict[str, Any]]:
    return json.loads((_DATA / f"{file}.json").read_text())


def timed(run: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = run()
    return time.perf_counter() - start, result


def seconds(run: Callable[[], Any], repeats: int = 3) -> float:
    """The median of some runs, after one that compiles and warms the caches."""
    run()
    return float(np.median([timed(run)[0] for _ in range(repeats)]))


def judged(
    scenario: dict[str, Any], *designs: Sequence[float], precision: float = 0.0003
) -> list[Measurement]:
    """Long runs on common random numbers that no search has seen."""
    planner = Planner(load(scenario).lines[0])
    with workers() as pool:
        settings = Settings(_JUDGE_SEED, precision, runner=pool)
        return measure([(planner, np.array(sizes, dtype=float)) for sizes in designs], settings)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In Markdown, each row as soon as it is known."""
    print("| " + " | ".join(columns) + " |\n|" + "---|" * len(columns), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
