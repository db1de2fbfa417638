"""Naming the traits of a line in a formula's warnings and refusals."""

from typing import NoReturn

import numpy as np

from evaluators.network import NO_CREW, Network, network_of
from evaluators.protocol import Flags
from scenarios.errors import InputError, listed
from scenarios.model.scenario import Line
from scenarios.model.traits import Trait

_MOST_NAMES = 3  # of stations in one phrase, to keep a message short


def found(line: Line | Network, *traits: Trait) -> list[str]:
    """Those of `traits` that the line has, each as a phrase such as "parallel machines (at 'Packer')"."""
    network = network_of(line)
    phrases = []
    for trait in traits:
        if network.has(trait):
            names = [f"'{network.stations.names[station]}'" for station in network.traits[trait]]
            phrases.append(f"{trait.value} (at {listed(names, _MOST_NAMES)})")
    return phrases


def refuse(line: Line | Network, method: str, reason: str) -> NoReturn:
    """Raise the error that says what `method` cannot model."""
    raise InputError(
        f"Line '{line.name}': the {method} method cannot model {reason}. Use --method simulation.",
        field="method",
    )


def refuse_any(line: Line | Network, method: str, *traits: Trait) -> None:
    """Refuse the line if it has any of `traits`, and name all that it has."""
    phrases = found(line, *traits)
    if phrases:
        refuse(line, method, "; ".join(phrases))


def may_wait(network: Network) -> Flags:
    """For each failure mode, whether its crew has more machines to mend than it has people."""
    crew = network.modes.crew
    return np.isin(crew, np.flatnonzero(network.crews.short)) & (crew != NO_CREW)
