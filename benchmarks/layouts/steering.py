"""How well the decomposition steers on real lines: python -m benchmarks.layouts.steering

Its best split of the installed storage is set against that of a search corrected by simulation, and both are
judged on fresh random numbers. For each loop, so is the number of pallets that pays best at a price.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, cases, judged, print_table
from evaluators.decomposition.evaluator import Decomposition
from evaluators.simulation.evaluator import Simulation

_PRECISION = 0.001
_MOST_PALLETS = 40
_PRICE = 0.002  # of a pallet, as a share of the line's throughput


def row(name: str, scenario: dict[str, Any]) -> list[str]:
    (line,) = interstage.load(scenario).lines
    pallets, formula = [loop.pallets.size for loop in line.loops], Decomposition(line)
    splits = [
        interstage.size(scenario, total="installed", method=method, jobs=1, **ANSWER_ONLY).lines[0].buffers
        for method in ("decomposition", "auto")
    ]
    designs = [line.installed_design, *([buffer.size for buffer in split] + pallets for split in splits)]
    installed, ours, best = (
        each.performance.throughput for each in judged(scenario, *designs, precision=_PRECISION)
    )
    error = formula(np.array([line.installed_design])).throughput[0] / installed - 1
    cells = [name, f"{error:+.1%}", f"{best / installed - 1:.2%}", f"{1 - ours / best:.2%}", ""]
    if pallets:
        numbers = np.arange(1, _MOST_PALLETS + 1)
        tried = np.array([[*line.installed_design[:-1], n] for n in numbers], dtype=float)
        guessed, real = (
            model(tried).throughput / installed - _PRICE * numbers for model in (formula, Simulation(line))
        )
        cells[-1] = (
            f"{numbers[guessed.argmax()]} for {numbers[real.argmax()]}, {real.max() - real[guessed.argmax()]:.2%}"
        )
    return cells


def rows() -> Iterator[list[str]]:
    return (row(case["id"], case["scenario"]) for case in cases("real-lines"))


if __name__ == "__main__":
    print_table(
        ["Line", "Error", "The best split gains", "Its split loses", "Its pallets, and their loss"], rows()
    )
