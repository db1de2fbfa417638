"""The exact models: which one fits a line, and the two that need no chain of parts."""

from dataclasses import replace
from typing import ClassVar

from evaluators import traits
from evaluators.decomposition.evaluator import Decomposition
from evaluators.protocol import Evaluator, Floats, Performance
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line


class LoneStation(Decomposition):
    """One station makes its own rate, whatever its distributions."""

    method: ClassVar[str] = "exact"

    def performance(self, sizes: Floats) -> Performance:
        held = len(fleet(self.line.stations[0])) if self.line.flow == "parts" else 0
        return replace(super().performance(sizes), work_in_process=float(held))


class FluidPair(Decomposition):
    """Two fluid machines. The decomposition is then a single `solve_pair`, with nothing approximated."""

    method: ClassVar[str] = "exact"

    def __init__(self, line: Line) -> None:
        for trait in traits.found(line, traits.PARALLEL, traits.MODES, traits.SHAPED_REPAIRS):
            traits.refuse(line, self.method, f"a fluid line with {trait}")
        super().__init__(line)


def exact(line: Line) -> Evaluator:
    """The exact model that the line's description calls for."""
    if len(line.stations) > 2:
        traits.refuse(line, "exact", f"{len(line.stations)} stations, only one or two")
    if len(line.stations) == 1:
        return LoneStation(line)
    if line.flow == "fluid":
        return FluidPair(line)
    from evaluators.exact.chains.evaluator import PartsPair

    return PartsPair(line)
