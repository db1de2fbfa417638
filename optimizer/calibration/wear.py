"""The MTTF of machines whose log does not show when they waited.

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
_PURPOSE = 720
_MOST_ROUNDS = 4
_SETTLED = 0.003  # a last change of the factors this small moves throughput by well under the noise
_PACES = (0.1, 2.0)  # of the throughput before a round: a line slower than this contradicts its log
_LEAST_WORK = 1e-3  # a share of time. A leg that the model never uses still stopped in the plant
_DIGITS = 5  # of a factor, so that the last bits of a computer's arithmetic do not show in a saved scenario


def on_running_time(scenario: Scenario) -> Scenario:
    """With each `mttf_basis: scheduled` resolved and taken out. Its `source` says what was done."""
    lines, reading, warnings = [], list(scenario.source.reading), list(scenario.source.warnings)
    for line in scenario.lines:
        scheduled, factors = _scheduled(line), None
        if scheduled.any():
            factors = _factors(line, scheduled & (line.failures == "operation"))
            if factors is None:
                warnings.append(
                    f"Line '{line.name}' cannot stop as often as its log says with the buffers that are given, so "
                    "its MTTFs still count the time spent waiting. Check the buffers and the scheduled time."
                )
            else:
                reading += _account(line, factors, scenario.time_unit)
        lines.append(line if factors is None else _worn(line, factors))
    source = scenario.source._replace(reading=tuple(reading), warnings=tuple(dict.fromkeys(warnings)))
    return scenario.model_copy(update={"lines": tuple(lines)}).with_source(source)


def _scheduled(line: Line) -> Flags:
    """For each machine of the network."""
    return np.array(
        [
            "scheduled" in (station.mttf_basis, machine.mttf_basis)
            for station in line.stations
            for machine in station.machines or [station] * station.count
        ]
    )


def _factors(line: Line, scheduled: Flags) -> Floats | None:
    """On each machine's MTTF. None if the installed line cannot stop as often as was logged."""
    network, factors = network_of(line), np.ones(len(scheduled))
    for _ in range(_MOST_ROUNDS * bool(scheduled.any())):
        models = Models(_worn(line, factors), "auto", _SETTINGS)
        shares = models.measure(network.variables.installed, purpose=_PURPOSE)[0].performance.shares
        assert shares is not None
        working = np.maximum(shares[network.machines.station, WORKING], _LEAST_WORK)
        before, solved = factors, _solved(network, factors, working / _counted(network, working), scheduled)
        if solved is None:
            return None
        factors = np.array([float(f"{factor:.{_DIGITS}g}") for factor in solved])
        if abs(factors / before - 1).max() < _SETTLED:
            break
    return factors


def _counted(network: Network, working: Floats) -> Floats:
    """The share of time that the log took as running. Regular stops are planned ones, which it left out too."""
    modes = network.modes
    regular = np.bincount(modes.machine, (modes.life_cv == 0) * modes.mttr / modes.mttf, len(working))
    return (1 - working * regular) / (1 + network.downtime_ratio - regular)


def _solved(network: Network, factors: Floats, wanted: Floats, scheduled: Flags) -> Floats | None:
    """The factors p x `wanted` that give p times the throughput that `factors` give."""
    formula, sizes, modes = Decomposition(network), network.variables.installed[None], network.modes

    def at(pace: float) -> Floats:
        return np.where(scheduled, np.minimum(pace * wanted, 1), 1)

    def throughput(on_machines: Floats) -> float:
        on_modes = np.where(modes.life_cv > 0, on_machines[modes.machine], 1.0)[None]
        return float(formula.varied(sizes, on_modes, np.ones_like(on_modes)).throughput[0])

    now = throughput(factors)
    pace = root(lambda pace: throughput(at(pace)) - pace * now, *_PACES)
    return None if pace is None else at(pace)


def _worn(line: Line, factors: Floats) -> Line:
    stations = []
    for station, first in zip(line.stations, network_of(line).stations.first, strict=True):
        if station.machines:
            machines = [_resolved(each, factors[first + k]) for k, each in enumerate(station.machines)]
            stations.append(_resolved(station, 1.0).model_copy(update={"machines": tuple(machines)}))
        else:
            stations.append(_resolved(station, factors[first]))
    return line.model_copy(update={"stations": tuple(stations)})


def _resolved(machine: Machine, factor: float) -> Any:
    copy = scaled(machine, mttf=float(factor)).model_copy(update={"mttf_basis": "running"})
    copy.model_fields_set.discard("mttf_basis")
    return copy


def _account(line: Line, factors: Floats, unit: str) -> Iterator[str]:
    network = network_of(line)
    if (factors < 1).any():
        yield (
            f"  Line '{line.name}': waits were not logged, and a waiting machine does not wear. MTTF on working "
            "time, so that the installed line stops as often as was logged:"
        )
    hazards = np.bincount(
        network.modes.machine, (network.modes.life_cv > 0) / network.modes.mttf, len(factors)
    )
    for name, first, end in zip(
        network.stations.names, network.stations.first, network.stations.end, strict=True
    ):
        own = slice(first, end)
        if hazards[own].any() and (factors[own] < 1).any():
            old, new = 1 / hazards[own].mean(), 1 / (hazards / factors)[own].mean()
            yield f"    '{name}': {old:.4g} -> {new:.4g} {unit}"
