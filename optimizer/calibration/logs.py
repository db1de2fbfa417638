"""Finding the stops with which the installed line, logged as the plant was, writes the plant's log.

A log counts a machine's stops against some clock, which `mttf_basis` names. A machine wears only as it works. If it
works a share w of the time, and the clock runs for a share c, then

    own mttf = logged mttf x w / c.

For `scheduled`, c is the time in which it is not down, and for `paced` that in which it moves at all. For `line` it
is the running time of the station that was watched. Only some of each machine's stops show there, and only in part
(`own_stops`), so their mean length is matched as well as their number.

The shares are those of the corrected line, so this is a fixed point. Each round simulates the line, logs it, and
corrects each machine by how far that log is from the plant's.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.decomposition.evaluator import Decomposition
from evaluators.diagnostics.causes import SeenStops, seen_at
from evaluators.diagnostics.states import logged_shares, state_log
from evaluators.models import Models
from evaluators.network import Network, network_of
from evaluators.protocol import WORKING, Flags, Floats
from evaluators.simulation.measuring import Settings
from evaluators.simulation.planning import Planner
from optimizer.calibration.own_stops import Correction, corrected
from optimizer.calibration.roots import root
from scenarios.errors import InputError
from scenarios.model.scaled import scaled_line
from scenarios.model.scenario import Line, Scenario

_SETTINGS = Settings(effort=0.1)  # never the user's: a scenario must not depend on a question's seed
_PURPOSE = 720  # of the random numbers
_MOST_ROUNDS = 8  # of simulation, in case its noise keeps the corrections from settling
# Last changes this small move throughput by well under the noise. That of a log of the line is larger, since it
# counts single stops; but only the seen ones of each machine are then off by that much.
_SETTLED = 0.003
_SETTLED_WHERE_SEEN = 0.04
_ASTRAY = 0.01  # of all time. If the last round still moves a downtime by this much, there is no fixed point.
_PACES = (0.1, 2.0)  # of the throughput before a round: a line slower than this contradicts its log
_LARGEST_STEP = 3.0  # the factor by which one round may change a machine, as its neighbours change too
_FEWEST_MODELLED = 30  # stops of a machine in the model's log. A rarer stop is taken as seen whole.
_LEAST_WORK = 1e-3  # a share of time. A leg that the model never uses still stopped in the plant.
_DIGITS = 5  # of a correction, so that the last bits of the arithmetic do not show in a saved scenario
_NEVER = 1e9  # times its interval, for a regular stop that is to play no part
_MTTF, _LENGTH, _BRIDGED = range(len(Correction._fields))  # the columns of an array of corrections


class _Machines(NamedTuple):
    """A line's failure data, with an entry for each machine of its network."""

    basis: NDArray[np.str_]
    frequency: Floats  # of its stops that are not regular
    mttr: Floats  # of those


def calibrated(scenario: Scenario) -> Scenario:
    """Return the scenario with each machine's own stops, wherever it has them as a log gave them.

    The `source` of the result says what was changed, and warns of each line where that was not possible.
    """
    lines = []
    reading = list(scenario.source.reading)
    warnings = list(scenario.source.warnings)
    for line in scenario.lines:
        own = line
        if (_machines(line).basis != "running").any():
            own = _calibrated_line(line) or line
            reading += _describe_changes(line, own, scenario.time_unit)
        if (_machines(own).basis != "running").any():
            warnings.append(
                f"Line '{line.name}' cannot stop as often as its log says with the buffers that are given, so its "
                "stops are used as they were logged, and its output is overstated. Check the buffers and the "
                "scheduled time."
            )
        lines.append(own)
    source = scenario.source._replace(reading=tuple(reading), warnings=tuple(dict.fromkeys(warnings)))
    return scenario.model_copy(update={"lines": tuple(lines)}).with_source(source)


def _machines(line: Line) -> _Machines:
    basis = []
    for station in line.stations:
        for machine in station.machines or [station] * station.count:
            if machine.mttf_basis == "running":
                basis.append(station.mttf_basis)
            else:
                basis.append(machine.mttf_basis)
    modes = network_of(line).modes
    frequency_if_random = np.where(modes.life_cv > 0, 1 / modes.mttf, 0.0)
    frequency = np.bincount(modes.machine, frequency_if_random, len(basis)).astype(float)
    downtime = np.bincount(modes.machine, frequency_if_random * modes.mttr, len(basis))
    return _Machines(np.array(basis), frequency, downtime / np.where(frequency > 0, frequency, 1))


def _calibrated_line(line: Line) -> Line | None:
    """Return the line with its machines' own stops, or None if it cannot have written its log."""
    logged = _machines(line)
    settled = np.where(logged.basis == "line", _SETTLED_WHERE_SEEN, _SETTLED)
    corrections = [Correction()] * len(logged.basis)
    unseen = np.zeros(len(logged.basis))
    for _ in range(_MOST_ROUNDS):
        previous = np.array(corrections)
        own = _corrected_line(line, corrections)
        wanted = previous.copy()
        if (logged.basis == "line").any():
            wanted, unseen = _by_log_of_the_line(own, logged, previous)
        if line.failures == "operation":  # Machines that wear while they wait have their MTTF by the clock.
            factors = _by_own_logs(own, logged, previous[:, _MTTF], wanted[:, _MTTF])
            if factors is None:
                return None
            wanted[:, _MTTF] = factors
        corrections = [Correction(*(float(f"{value:.{_DIGITS}g}") for value in row)) for row in wanted]
        scales = previous.copy()
        scales[:, _BRIDGED] = np.where(logged.mttr > 0, logged.mttr, 1)
        moved = (abs(wanted - previous) / scales).max(axis=1)
        if (moved < settled).all():
            break
    if (moved * logged.frequency * logged.mttr > _ASTRAY).any():
        return None
    return _with_unseen_stops(_corrected_line(line, corrections), unseen)


def _by_own_logs(own: Line, logged: _Machines, factors: Floats, wanted: Floats) -> Floats | None:
    """Return the next factors on the MTTFs. Those of machines that logged no stops of their own stay as `wanted`."""
    network = network_of(own)
    station = network.machines.station
    paced = logged.basis == "paced"
    if paced.any():
        shares = logged_shares(network, state_log(Planner(network), network.variables.installed, _SETTINGS))
        mean_pace = np.maximum(shares.working, _LEAST_WORK) / np.maximum(shares.running, _LEAST_WORK)
        wanted = np.where(paced, mean_pace[station], wanted)
    scheduled = logged.basis == "scheduled"
    if not scheduled.any():
        return wanted

    (measured,) = Models(own, "auto", _SETTINGS).measure(network.variables.installed, purpose=_PURPOSE)
    assert measured.performance.shares is not None
    working = np.maximum(measured.performance.shares[station, WORKING], _LEAST_WORK)
    wanted = np.where(scheduled, working / _not_down(network, factors, working), wanted)
    return _at_their_own_pace(network, factors, wanted, scheduled)


def _not_down(network: Network, factors: Floats, working: Floats) -> Floats:
    """Return the share of time that a log with no waits took as running, for each machine.

    `network` has the logged MTTFs times these `factors`. Regular stops are planned ones, which the log left out too.
    """
    modes = network.modes
    ratio_if_regular = np.where(modes.life_cv == 0, modes.mttr / modes.mttf, 0.0)
    regular_ratio = np.bincount(modes.machine, ratio_if_regular, len(working))
    logged_ratio = (network.downtime_ratio - regular_ratio) * factors
    return (1 - working * regular_ratio) / (1 + logged_ratio)


def _at_their_own_pace(network: Network, factors: Floats, wanted: Floats, scheduled: Flags) -> Floats | None:
    """Return the factors that agree with the throughput that they give, or None if there are none.

    `wanted` are the factors that the shares of working time under `factors` call for. If throughput changes by a
    pace p, so do those shares, but not the scheduled time. The decomposition finds the p for which p x `wanted`
    gives p times the throughput of `factors`, which spares most rounds.
    """
    formula = Decomposition(network)
    installed = network.variables.installed[None]
    modes = network.modes

    def factors_at(pace: float) -> Floats:
        return np.where(scheduled, np.minimum(pace * wanted, 1), wanted)

    def throughput(machine_factors: Floats) -> float:
        on_mttf = np.where(modes.life_cv > 0, (machine_factors / factors)[modes.machine], 1.0)[None]
        on_mttr = np.ones_like(on_mttf)
        return float(formula.score_with_scaled_stops(installed, on_mttf, on_mttr).throughput[0])

    current = throughput(factors)
    pace = root(lambda pace: throughput(factors_at(pace)) - pace * current, *_PACES)
    if pace is None:
        return None
    return factors_at(pace)


def _by_log_of_the_line(own: Line, logged: _Machines, corrections: Floats) -> tuple[Floats, Floats]:
    """Return the next corrections, as rows, and the share of each machine's stops that the log does not see."""
    watched = _watched_station(own, logged)
    modelled = _machines(own)
    # The plant's log counts neither its planned stops nor the time that they take.
    network = network_of(scaled_line(own, range(len(own.stations)), every=_NEVER))
    log = state_log(Planner(network), network.variables.installed, _SETTINGS)
    shares = logged_shares(network, log)
    wearing = shares.working
    if network.timed:
        wearing = shares.running + shares.starved + shares.blocked
    stops = seen_at(watched, network, log)

    wanted = corrections.copy()
    unseen = np.zeros(len(wanted))
    for machine in np.flatnonzero((logged.basis == "line") & (logged.frequency > 0)):
        station = network.machines.station[machine]
        seen_stops, seen_time, bridged = _what_is_seen(stops[station])
        frequency = modelled.frequency[machine] * seen_stops * wearing[station] / shares.running[watched]
        mttr = modelled.mttr[machine] * seen_time / seen_stops
        steps = np.array([frequency / logged.frequency[machine], logged.mttr[machine] / mttr])
        if bridged and not corrections[machine, _BRIDGED]:  # The lengths are yet to get back their start.
            steps[_LENGTH] = 1.0
        wanted[machine, [_MTTF, _LENGTH]] *= np.clip(steps, 1 / _LARGEST_STEP, _LARGEST_STEP)
        wanted[machine, _BRIDGED] = bridged
        unseen[machine] = 1 - seen_stops
    return wanted, unseen


def _what_is_seen(stops: SeenStops) -> tuple[float, float, float]:
    """Return the share of the stops that is seen, that of their time, and how much of a seen one is bridged."""
    is_seen = stops.seen > 0
    if len(is_seen) < _FEWEST_MODELLED:
        return 1.0, 1.0, 0.0
    if not is_seen.any():
        return 1 / len(is_seen), 1 / len(is_seen), 0.0
    bridged = max(float((stops.lengths - stops.seen)[is_seen].mean()), 0.0)
    return float(is_seen.mean()), float(stops.seen.sum() / stops.lengths.sum()), bridged


def _watched_station(line: Line, logged: _Machines) -> int:
    """Return the position of the station at which the line was logged. Refuse a line for which that cannot work."""
    network = network_of(line)
    names = network.stations.names
    watched = {station.logged_at for station in line.stations} - {None}
    if len(watched) != 1 or not watched <= set(names):
        raise InputError(
            f"Line '{line.name}': mttf_basis: line needs logged_at, with the name of one of its stations."
        )
    position = names.index(str(watched.pop()))
    is_parallel = network.stations.end - network.stations.first > 1
    for station in (position, *network.machines.station[logged.basis == "line"]):
        if is_parallel[station]:
            raise InputError(
                f"Line '{line.name}': '{names[station]}' has several machines, and when one of them stops the line "
                "only slows, which a log of the line does not show. Give it an MTTF and an MTTR of its own and "
                f'leave it out of the log with --machine "{names[station]}=", or describe it as one machine.',
                field="logged_at",
            )
    return position


def _corrected_line(line: Line, corrections: list[Correction]) -> Line:
    stations = []
    for station, first in zip(line.stations, network_of(line).stations.first, strict=True):
        if station.machines:
            machines = tuple(
                corrected(machine, corrections[first + k]) for k, machine in enumerate(station.machines)
            )
            stations.append(corrected(station, Correction()).model_copy(update={"machines": machines}))
        else:
            stations.append(corrected(station, corrections[first]))
    return line.model_copy(update={"stations": tuple(stations)})


def _with_unseen_stops(line: Line, unseen: Floats) -> Line:
    stations = list(line.stations)
    for i, first in enumerate(network_of(line).stations.first):
        if share := round(float(unseen[first]), 2):
            stations[i] = stations[i].model_copy(update={"unseen_stops": share})
    return line.model_copy(update={"stations": tuple(stations)})


_WHY = {
    "scheduled": "waits were not logged, and a waiting machine does not wear",
    "paced": "a machine that a neighbour slows is logged as running, but wears less",
    "line": "the log lacks the stops that the buffers bridged, and the start of the others",
}


def _describe_changes(line: Line, own: Line, time_unit: str) -> Iterator[str]:
    """Yield the lines of text that tell the user each station's logged figures and its own."""
    logged = _machines(line)
    found = _machines(own)
    changed = ~np.isclose(logged.frequency, found.frequency)
    if not changed.any():
        return
    why = "; ".join(text for basis, text in _WHY.items() if basis in logged.basis[changed])
    yield f"  Line '{line.name}': {why}. MTTF on working time, so that the installed line writes the same log:"
    stations = network_of(line).stations
    for station, first, end in zip(own.stations, stations.first, stations.end, strict=True):
        machines = slice(first, end)
        if not changed[machines].any():
            continue
        old = 1 / logged.frequency[machines].mean()
        new = 1 / found.frequency[machines].mean()
        text = f"    '{station.name}': {old:.4g} -> {new:.4g} {time_unit}"
        if station.unseen_stops:
            text += f"; MTTR {logged.mttr[first]:.3g} -> {found.mttr[first]:.3g} {time_unit}"
            text += f"; {station.unseen_stops:.0%} of its stops are not seen"
        yield text
