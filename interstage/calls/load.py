"""The public `load`: it reads a scenario, and then corrects the failure data that need a model of the line."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from scenarios.model.scenario import Scenario
from scenarios.reading import load as reading

_Arguments = ParamSpec("_Arguments")


def with_own_stops(scenario: Scenario) -> Scenario:
    """Correct the stops of each machine that states an `mttf_basis`. The key goes, so it never happens twice."""
    if not _has_stops_as_logged(scenario):
        return scenario
    from optimizer.calibration.logs import calibrated

    return calibrated(scenario)


def _has_stops_as_logged(scenario: Scenario) -> bool:
    for line in scenario.lines:
        for station in line.stations:
            if any(machine.mttf_basis != "running" for machine in (station, *station.machines)):
                return True
    return False


def _then_corrected(read: Callable[_Arguments, Scenario]) -> Callable[_Arguments, Scenario]:
    """Add the correction to a reader, and keep the reader's signature and help."""

    @wraps(read, assigned=("__doc__", "__name__", "__qualname__", "__annotations__"))
    def load(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Scenario:
        return with_own_stops(read(*arguments, **keywords))

    return load


load = _then_corrected(reading.load)
