"""The features of a line that formulas assume away, each with the stations that have it."""

from collections.abc import Callable
from typing import NoReturn

from scenarios.errors import InputError, listed
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line
from scenarios.model.stations import Station

PARALLEL = "parallel machines"
MODES = "several failure modes"
SHAPED_REPAIRS = "repair times that are not exponential"
RANDOM_PROCESSING = "random processing times"

_TESTS: dict[str, Callable[[Station], bool]] = {
    PARALLEL: lambda station: len(fleet(station)) > 1,
    MODES: lambda station: any(len(unit.modes) > 1 for unit in fleet(station)),
    SHAPED_REPAIRS: lambda station: any(
        not mode.repair.is_exponential for unit in fleet(station) for mode in unit.modes
    ),
    RANDOM_PROCESSING: lambda station: not station.processing.constant,
}


def found(line: Line, *traits: str) -> list[str]:
    """Those of `traits` that the line has, each as a phrase such as "parallel machines (at 'Packer')"."""
    phrases = []
    for trait in traits:
        names = [f"'{station.name}'" for station in line.stations if _TESTS[trait](station)]
        if names:
            phrases.append(f"{trait} (at {listed(names, 3)})")
    return phrases


def refuse(line: Line, method: str, reason: str) -> NoReturn:
    raise InputError(
        f"Line '{line.name}': the {method} method cannot model {reason}. Use --method simulation.",
        field="method",
    )
