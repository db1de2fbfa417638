"""Reading a scenario, and then correcting the failure data that need a model of the line."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from scenarios.model.scenario import Scenario
from scenarios.reading import load as reading

_Arguments = ParamSpec("_Arguments")


def corrected(scenario: Scenario) -> Scenario:
    """With every `mttf_basis: scheduled` resolved. It is then gone, so nothing is ever corrected twice."""
    machines = (m for line in scenario.lines for s in line.stations for m in (s, *s.machines))
    if all(machine.mttf_basis == "running" for machine in machines):
        return scenario
    from optimizer.calibration.wear import on_running_time

    return on_running_time(scenario)


def _then_corrected(read: Callable[_Arguments, Scenario]) -> Callable[_Arguments, Scenario]:
    @wraps(read, assigned=("__doc__", "__name__", "__qualname__", "__annotations__"))
    def load(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Scenario:
        return corrected(read(*arguments, **keywords))

    return load


load = _then_corrected(reading.load)
