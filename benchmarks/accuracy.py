"""Each method's error by line length, and how often the intervals hold the truth: python -m benchmarks.accuracy"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

import interstage
from benchmarks.common import cases, print_table

_LENGTHS = {"3": (3, 3), "4 to 6": (4, 6), "8 to 12": (8, 12), "19 to 24": (19, 24), "50": (50, 50)}
_RUNS = 1000
_COARSE = 0.005  # the precision of the runs on longer lines, so that a thousand are affordable
_PAIR = [
    {"name": "A", "rate": 1.1, "mttf": 30, "mttr": 4, "buffer": 6},
    {"name": "B", "rate": 1, "mttf": 12, "mttr": 1.5},
]


def _made(scenario: Any, method: str, **keywords: Any) -> Any:
    return interstage.evaluate(scenario, method, bottleneck=False, **keywords).lines[0]


def errors() -> Iterator[list[str]]:
    """The mean and the largest error against the reference lines' own long runs."""
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for case in cases("lines") + cases("published"):
        (line,) = interstage.load(case["scenario"]).lines
        length = next(name for name, (low, high) in _LENGTHS.items() if low <= len(line.stations) <= high)
        figures = {"`simulation`": _made(case["scenario"], "auto").throughput}
        figures[f"`decomposition`, {line.flow}"] = _made(case["scenario"], "decomposition").throughput
        if case.get("one_mode_decomposition"):
            figures["Textbook decomposition (ADDX), fluid"] = case["one_mode_decomposition"]
        if case["id"].startswith("paced"):
            figures["`equivalent`, equal speeds"] = _made(case["scenario"], "equivalent").throughput
        for method, figure in figures.items():
            found[method][length].append(abs(figure / case["throughput"] - 1))
    for method, by_length in found.items():
        cells = [by_length[length] for length in _LENGTHS]
        yield [method, *(f"{np.mean(cell):.2%} ({max(cell):.2%})" if cell else "" for cell in cells)]


def coverage() -> Iterator[list[str]]:
    def pair(**keys: Any) -> dict[str, Any]:
        return {"lines": [{"stations": [station | keys for station in _PAIR]}]}

    lines = {"Two stations, fluid": pair(), "Two, Erlang processing": pair(processing={"erlang": 3})}
    lines |= {f"Two, lognormal repairs, CV {cv}": pair(repair={"lognormal": cv}) for cv in (2, 4)}
    exact = list(lines)[:2]
    for kind in ("conveyors", "regular stops", "crews", "pallets"):
        (case,) = [case for case in cases("real-lines") if case["id"] == f"{kind} 1"]
        lines[f"Reference line with {kind}"] = case["scenario"]
    for name, scenario in lines.items():
        precision = _COARSE if name.startswith("Reference") else 0.001
        if name in exact:
            truth, source = _made(scenario, "exact").throughput, "exact"
        else:
            truth = _made(scenario, "simulation", seed=_RUNS, precision=precision / 25, effort=10).throughput
            source = "a run 25 times as fine"
        loaded = interstage.load(scenario)
        runs = [_made(loaded, "simulation", seed=seed, precision=precision) for seed in range(_RUNS)]
        yield [name, source, f"{np.mean([abs(run.throughput - truth) <= run.ci95 for run in runs]):.1%}"]


if __name__ == "__main__":
    print_table(["Stations", *_LENGTHS], errors())
    print()
    print_table(["Line", "Truth", f"Intervals that hold it, of {_RUNS:,}"], coverage())
