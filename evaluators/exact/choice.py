"""The exact models: which one fits a line, and the two that need no chain of parts."""

from dataclasses import replace
from typing import ClassVar

from evaluators import traits
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Evaluator, Floats, Performance
from scenarios.model.scenario import Line
from scenarios.model.traits import BEYOND_FORMULAS, Trait


class _ExactDecomposition(Decomposition):
    """The decomposition of a line so short that nothing is approximated."""

    method: ClassVar[str] = "exact"

    @property
    def abilities(self) -> Abilities:
        return super().abilities._replace(exact=True)


class LoneStation(_ExactDecomposition):
    """The exact evaluator for one station.

    It makes its own rate, whatever its distributions, while its machines do not hinder each other.
    """

    def __init__(self, line: Line | Network) -> None:
        network = network_of(line)
        traits.refuse_any(network, self.method, Trait.LOOPS, Trait.CREW_WAITS)
        for trait in traits.found(network, Trait.SHAPED_LIVES, Trait.SAMPLED_LIVES):
            if network.timed:
                traits.refuse(network, self.method, f"failures: time together with {trait}")
            if network.stations.restarts.any():
                traits.refuse(network, self.method, f"parts that restart together with {trait}")
        super().__init__(network)

    def performance(self, sizes: Floats) -> Performance:
        in_machines = 0.0
        if self.network.parts:
            in_machines = float(len(self.network.machines.rate) * self.network.stations.makes[0])
        return replace(super().performance(sizes), work_in_process=in_machines)


class FluidPair(_ExactDecomposition):
    """The exact evaluator for two fluid machines, whose decomposition is the one pair of `fluid_pair`."""

    def __init__(self, line: Line | Network) -> None:
        traits.refuse_any(line, self.method, *BEYOND_FORMULAS)
        for trait in traits.found(
            line, Trait.PARALLEL, Trait.MODES, Trait.SHAPED_REPAIRS, Trait.SAMPLED_LIVES
        ):
            traits.refuse(line, self.method, f"a fluid line with {trait}")
        super().__init__(line)


def exact(line: Line | Network) -> Evaluator:
    """Return the exact model that fits the line, or raise `InputError` with the reason that none does."""
    network = network_of(line)
    stations = len(network.stations.names)
    if stations > 2:
        traits.refuse(network, "exact", f"{stations} stations, only one or two")
    if stations == 1:
        return LoneStation(network)
    if not network.parts:
        return FluidPair(network)
    # Few lines need the chains, so the others do not wait for their import.
    from evaluators.exact.chains.evaluator import PartsPair

    return PartsPair(network)
