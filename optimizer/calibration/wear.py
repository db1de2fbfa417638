"""Correcting the MTTF of machines whose log does not show when they waited.

Such a log gives scheduled time less the machine's own stops, over the number of stops. But a machine wears only
while it works, so that overstates its MTTF. With a logged share of downtime d, the log has (1 - d) / mttf stops in
a unit of scheduled time, and a model in which the machine works a share w of the time has w / (true mttf). They are
equal if

    true mttf = mttf x w / (1 - d).

The share w is that of the corrected line, with its installed buffers, so this is a fixed point. Shares of working
time all move in proportion to throughput. The decomposition therefore solves it for one number, and simulation
supplies the shares.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from evaluators.decomposition.evaluator import Decomposition
from evaluators.models import Models
from evaluators.network import Network, network_of
from evaluators.protocol import WORKING, Flags, Floats
from evaluators.simulation.measuring import Settings
from optimizer.calibration.roots import root
from scenarios.model.scaled import scaled
from scenarios.model.scenario import Line, Scenario
from scenarios.model.stations import Machine

_SETTINGS = Settings(effort=0.1)  # never the user's: a scenario must not depend on a question's seed
_PURPOSE = 720  # of the random numbers
_MOST_ROUNDS = 4  # of simulation, in case its noise keeps the factors from settling
_SETTLED = 0.003  # A last change of the factors this small moves throughput by well under the noise.
_PACES = (0.1, 2.0)  # of the throughput before a round: a line slower than this contradicts its log
_LEAST_WORK = 1e-3  # a share of time. A leg that the model never uses still stopped in the plant.
_DIGITS = 5  # of a factor, so that the last bits of a computer's arithmetic do not show in a saved scenario


def on_running_time(scenario: Scenario) -> Scenario:
    """Return the scenario with each MTTF that is on scheduled time converted to running time.

    The `source` of the result says what was converted, and warns of each line where that was not possible.
    """
    lines = []
    reading = list(scenario.source.reading)
    warnings = list(scenario.source.warnings)
    for line in scenario.lines:
        scheduled = _on_scheduled_time(line)
        if not scheduled.any():
            lines.append(line)
            continue
        factors = _mttf_factors(line, scheduled)
        if factors is None:
            lines.append(line)
            warnings.append(
                f"Line '{line.name}' cannot stop as often as its log says with the buffers that are given, so "
                "its MTTFs still count the time spent waiting. Check the buffers and the scheduled time."
            )
        else:
            lines.append(_corrected_line(line, factors))
            reading += _describe_changes(line, factors, scenario.time_unit)
    source = scenario.source._replace(reading=tuple(reading), warnings=tuple(dict.fromkeys(warnings)))
    return scenario.model_copy(update={"lines": tuple(lines)}).with_source(source)


def _on_scheduled_time(line: Line) -> Flags:
    """Return, for each machine of the line's network, whether its MTTF is on scheduled time."""
    flags = []
    for station in line.stations:
        for machine in station.machines or [station] * station.count:
            flags.append("scheduled" in (station.mttf_basis, machine.mttf_basis))
    return np.array(flags)


def _mttf_factors(line: Line, scheduled: Flags) -> Floats | None:
    """Return the factor on each machine's MTTF, or None if the installed line cannot stop as often as was logged."""
    network = network_of(line)
    factors = np.ones(len(scheduled))
    if line.failures != "operation":  # Its machines wear while they wait too, so the log is right as it is.
        return factors
    for _ in range(_MOST_ROUNDS):
        working = _working_shares(_corrected_line(line, factors), network)
        wanted = working / _logged_as_running(network, working)
        solved = _consistent_factors(network, factors, wanted, scheduled)
        if solved is None:
            return None
        previous = factors
        factors = np.array([float(f"{factor:.{_DIGITS}g}") for factor in solved])
        if abs(factors / previous - 1).max() < _SETTLED:
            break
    return factors


def _working_shares(line: Line, network: Network) -> Floats:
    """Measure the share of time that each machine of the network works, with the installed buffers."""
    (measured,) = Models(line, "auto", _SETTINGS).measure(network.variables.installed, purpose=_PURPOSE)
    shares = measured.performance.shares
    assert shares is not None
    return np.maximum(shares[network.machines.station, WORKING], _LEAST_WORK)


def _logged_as_running(network: Network, working: Floats) -> Floats:
    """Return the share of time that the log took as running, for each machine.

    Regular stops are planned ones, which the log left out too.
    """
    modes = network.modes
    ratio_if_regular = np.where(modes.life_cv == 0, modes.mttr / modes.mttf, 0.0)
    regular_ratio = np.bincount(modes.machine, ratio_if_regular, len(working))
    return (1 - working * regular_ratio) / (1 + network.downtime_ratio - regular_ratio)


def _consistent_factors(network: Network, factors: Floats, wanted: Floats, scheduled: Flags) -> Floats | None:
    """Return the factors that agree with the throughput that they give, or None if there are none.

    `wanted` are the factors that the shares of working time under `factors` call for. If throughput changes by a
    pace p, so do those shares. This finds the p for which p x `wanted` gives p times the throughput of `factors`.
    """
    formula = Decomposition(network)
    installed = network.variables.installed[None]
    modes = network.modes

    def factors_at(pace: float) -> Floats:
        return np.where(scheduled, np.minimum(pace * wanted, 1), 1)

    def throughput(machine_factors: Floats) -> float:
        on_mttf = np.where(modes.life_cv > 0, machine_factors[modes.machine], 1.0)[None]
        on_mttr = np.ones_like(on_mttf)
        return float(formula.score_with_scaled_stops(installed, on_mttf, on_mttr).throughput[0])

    current = throughput(factors)
    pace = root(lambda pace: throughput(factors_at(pace)) - pace * current, *_PACES)
    if pace is None:
        return None
    return factors_at(pace)


def _corrected_line(line: Line, factors: Floats) -> Line:
    """Return the line with each machine's MTTF multiplied by its factor."""
    stations = []
    for station, first in zip(line.stations, network_of(line).stations.first, strict=True):
        if station.machines:
            machines = tuple(
                _corrected_machine(machine, factors[first + k]) for k, machine in enumerate(station.machines)
            )
            stations.append(_corrected_machine(station, 1.0).model_copy(update={"machines": machines}))
        else:
            stations.append(_corrected_machine(station, factors[first]))
    return line.model_copy(update={"stations": tuple(stations)})


def _corrected_machine(machine: Machine, factor: float) -> Any:
    """Return a machine or station with its MTTF multiplied by `factor`, and with no `mttf_basis` stated."""
    corrected = scaled(machine, mttf=float(factor)).model_copy(update={"mttf_basis": "running"})
    corrected.model_fields_set.discard("mttf_basis")
    return corrected


def _describe_changes(line: Line, factors: Floats, time_unit: str) -> Iterator[str]:
    """Yield the lines of text that tell the user each station's old and new MTTF."""
    network = network_of(line)
    modes = network.modes
    stations = network.stations
    if (factors < 1).any():
        yield (
            f"  Line '{line.name}': waits were not logged, and a waiting machine does not wear. MTTF on working "
            "time, so that the installed line stops as often as was logged:"
        )
    rate_if_random = np.where(modes.life_cv > 0, 1 / modes.mttf, 0.0)
    failure_rates = np.bincount(modes.machine, rate_if_random, len(factors))
    for name, first, end in zip(stations.names, stations.first, stations.end, strict=True):
        machines = slice(first, end)
        if failure_rates[machines].any() and (factors[machines] < 1).any():
            old = 1 / failure_rates[machines].mean()
            new = 1 / (failure_rates / factors)[machines].mean()
            yield f"    '{name}': {old:.4g} -> {new:.4g} {time_unit}"
