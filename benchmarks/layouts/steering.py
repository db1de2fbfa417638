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
from scenarios.model.scenario import Line

_PRECISION = 0.001
_MOST_PALLETS = 40
_PRICE = 0.002  # of a pallet, as a share of the line's throughput


def row(name: str, scenario: dict[str, Any]) -> list[str]:
    (line,) = interstage.load(scenario).lines
    pallets = [loop.pallets.size for loop in line.loops]
    formula_design = _best_split(scenario, "decomposition") + pallets
    best_design = _best_split(scenario, "auto") + pallets
    measured = judged(scenario, line.installed_design, formula_design, best_design, precision=_PRECISION)
    installed, by_formula, best = (each.performance.throughput for each in measured)
    error = Decomposition(line)(np.array([line.installed_design])).throughput[0] / installed - 1
    on_pallets = ""
    if pallets:
        on_pallets = _pallets_and_loss(line, installed)
    return [name, f"{error:+.1%}", f"{best / installed - 1:.2%}", f"{1 - by_formula / best:.2%}", on_pallets]


def _best_split(scenario: dict[str, Any], method: Any) -> list[float]:
    (line,) = interstage.size(scenario, total="installed", method=method, jobs=1, **ANSWER_ONLY).lines
    return [buffer.size for buffer in line.buffers]


def _pallets_and_loss(line: Line, installed_throughput: float) -> str:
    """The pallets that pay best by the formula and by simulation, and what it loses to follow the formula."""
    numbers = np.arange(1, _MOST_PALLETS + 1)
    designs = np.array([[*line.installed_design[:-1], number] for number in numbers], dtype=float)
    costs = _PRICE * numbers
    by_formula = Decomposition(line)(designs).throughput / installed_throughput - costs
    simulated = Simulation(line)(designs).throughput / installed_throughput - costs
    chosen = by_formula.argmax()
    best = simulated.argmax()
    return f"{numbers[chosen]} for {numbers[best]}, {simulated[best] - simulated[chosen]:.2%}"


def rows() -> Iterator[list[str]]:
    return (row(case["id"], case["scenario"]) for case in cases("real-lines"))


if __name__ == "__main__":
    print_table(
        ["Line", "Error", "The best split gains", "Its split loses", "Its pallets, and their loss"], rows()
    )
