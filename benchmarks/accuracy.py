"""Each method's error by line length, and how often the intervals hold the truth: python -m benchmarks.accuracy"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

import interstage
from benchmarks.common import cases, print_table
from interstage.results.evaluation import LineResult

_LENGTHS = {"3": (3, 3), "4 to 6": (4, 6), "8 to 12": (8, 12), "19 to 24": (19, 24), "50": (50, 50)}
_RUNS = 1000
_PRECISION = 0.001  # of the runs on two stations
_COARSE = 0.005  # the precision of the runs on longer lines, so that a thousand are affordable
_FINER = 25  # times, is the run that stands for the truth where no exact model gives it
_PAIR = [
    {"name": "A", "rate": 1.1, "mttf": 30, "mttr": 4, "buffer": 6},
    {"name": "B", "rate": 1, "mttf": 12, "mttr": 1.5},
]


def _evaluated(scenario: Any, method: Any, **keywords: Any) -> LineResult:
    return interstage.evaluate(scenario, method, bottleneck=False, **keywords).lines[0]


def errors() -> Iterator[list[str]]:
    """A row for each method, with its mean and its largest error against the reference lines' own long runs."""
    by_method: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for case in cases("lines") + cases("published"):
        (line,) = interstage.load(case["scenario"]).lines
        length = next(name for name, (low, high) in _LENGTHS.items() if low <= len(line.stations) <= high)
        for method, throughput in _throughputs(case, line.flow).items():
            by_method[method][length].append(abs(throughput / case["throughput"] - 1))
    for method, by_length in by_method.items():
        yield [method] + [_mean_and_largest(by_length[length]) for length in _LENGTHS]


def _throughputs(case: dict[str, Any], flow: str) -> dict[str, float]:
    """A reference line's throughput by each method that suits it."""
    scenario = case["scenario"]
    throughputs = {
        "`simulation`": _evaluated(scenario, "auto").throughput,
        f"`decomposition`, {flow}": _evaluated(scenario, "decomposition").throughput,
    }
    if case.get("one_mode_decomposition"):
        throughputs["Textbook decomposition (ADDX), fluid"] = case["one_mode_decomposition"]
    if case["id"].startswith("paced"):
        throughputs["`equivalent`, equal speeds"] = _evaluated(scenario, "equivalent").throughput
    return throughputs


def _mean_and_largest(shares: list[float]) -> str:
    if not shares:
        return ""
    return f"{np.mean(shares):.2%} ({max(shares):.2%})"


def coverage() -> Iterator[list[str]]:
    """A row for each of several lines, with how often a simulation's 95% interval holds its true throughput."""
    yield _against_exact("Two stations, fluid", _pair())
    yield _against_exact("Two, Erlang processing", _pair(processing={"erlang": 3}))
    for cv in (2, 4):
        scenario = _pair(repair={"lognormal": cv})
        yield _against_finer_run(f"Two, lognormal repairs, CV {cv}", scenario, _PRECISION)
    real_lines = {case["id"]: case["scenario"] for case in cases("real-lines")}
    for kind in ("conveyors", "regular stops", "crews", "pallets"):
        yield _against_finer_run(f"Reference line with {kind}", real_lines[f"{kind} 1"], _COARSE)


def _pair(**keys: Any) -> dict[str, Any]:
    return {"lines": [{"stations": [station | keys for station in _PAIR]}]}


def _against_exact(name: str, scenario: dict[str, Any]) -> list[str]:
    truth = _evaluated(scenario, "exact").throughput
    return [name, "exact", _share_held(scenario, truth, _PRECISION)]


def _against_finer_run(name: str, scenario: dict[str, Any], precision: float) -> list[str]:
    truth = _evaluated(scenario, "simulation", seed=_RUNS, precision=precision / _FINER, effort=10).throughput
    return [name, f"a run {_FINER} times as fine", _share_held(scenario, truth, precision)]


def _share_held(scenario: dict[str, Any], truth: float, precision: float) -> str:
    loaded = interstage.load(scenario)
    runs = [_evaluated(loaded, "simulation", seed=seed, precision=precision) for seed in range(_RUNS)]
    held = [abs(run.throughput - truth) <= (run.ci95 or 0) for run in runs]
    return f"{np.mean(held):.1%}"


if __name__ == "__main__":
    print_table(["Stations", *_LENGTHS], errors())
    print()
    print_table(["Line", "Truth", f"Intervals that hold it, of {_RUNS:,}"], coverage())
