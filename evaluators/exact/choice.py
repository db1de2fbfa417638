"""The exact models: which one fits a line, and the two that need no chain of parts."""

from dataclasses import replace
from typing import ClassVar

from evaluators import traits
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of
from evaluators.protocol import Abilities, Evaluator, Floats, Performance
from scenarios.model.scenario import Line


class _Undivided(Decomposition):
    """A line so short that its decomposition approximates nothing."""

    method: ClassVar[str] = "exact"

    @property
    def abilities(self) -> Abilities:
        return super().abilities._replace(exact=True)


class LoneStation(_Undivided):
    """One station makes its own rate, whatever its distributions, while its machines do not hinder each other."""

    def __init__(self, line: Line | Network) -> None:
        network = network_of(line)
        traits.refuse_any(network, self.method, traits.LOOPS, traits.CREWS)
        for trait in traits.found(network, traits.SHAPED_LIVES):
            if network.timed:
                traits.refuse(network, self.method, f"failures: time together with {trait}")
            if network.stations.restarts.any():
                traits.refuse(network, self.method, f"parts that restart together with {trait}")
        super().__init__(network)

    def performance(self, sizes: Floats) -> Performance:
        network = self.network
        held = len(network.machines.rate) * network.stations.makes[0] if network.parts else 0
        return replace(super().performance(sizes), work_in_process=float(held))


class FluidPair(_Undivided):
    """Two fluid machines. The decomposition is then a single `solve_pair`."""

    def __init__(self, line: Line | Network) -> None:
        traits.refuse_any(line, self.method, *traits.BEYOND_THE_PAPERS)
        for trait in traits.found(line, traits.PARALLEL, traits.MODES, traits.SHAPED_REPAIRS):
            traits.refuse(line, self.method, f"a fluid line with {trait}")
        super().__init__(line)


def exact(line: Line | Network) -> Evaluator:
    """The exact model that the line's description calls for."""
    network = network_of(line)
    stations = len(network.stations.names)
    if stations > 2:
        traits.refuse(network, "exact", f"{stations} stations, only one or two")
    if stations == 1:
        return LoneStation(network)
    if not network.parts:
        return FluidPair(network)
    from evaluators.exact.chains.evaluator import PartsPair

    return PartsPair(network)
