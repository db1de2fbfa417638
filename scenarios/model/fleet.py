"""Lists a station's physical machines and their failure modes, whichever way the station was written."""

from collections.abc import Iterable
from typing import NamedTuple

from scenarios.model.stations import NO_CREW, FailureMode, Machine, Station
from scenarios.model.values.distributions import (
    CONSTANT_LIFE,
    EXPONENTIAL_LIFE,
    EXPONENTIAL_REPAIR,
    Life,
    Repair,
)
from scenarios.model.values.units import Cycles


class Mode(NamedTuple):
    """One way in which a machine stops. A regular stop has its interval as `mttf`, and a constant `life`."""

    mttf: float
    mttr: float
    repair: Repair
    life: Life = EXPONENTIAL_LIFE
    crew: str | None = None
    name: str | None = None
    stops: float | None = None  # logged stops behind its figures; alike machines (`count`) share them


class FleetMachine(NamedTuple):
    """One physical machine, with all that it inherits from its station. With no modes it never stops."""

    rate: float
    modes: tuple[Mode, ...]

    @property
    def downtime_ratio(self) -> float:
        """The time that it is down for each unit of time that it runs."""
        return sum(mode.mttr / mode.mttf for mode in self.modes)


def fleet(station: Station) -> tuple[FleetMachine, ...]:
    """Return the physical machines of `station`."""
    if not station.machines:
        return (_fleet_machine(station, station),) * station.count
    machines = [_fleet_machine(station, machine) for machine in station.machines]
    return _share_logged_stops(station.stops, machines)


def typical_stop(stations: Iterable[Station]) -> float | None:
    """Return the units of output that a stop costs, or None if nothing stops.

    It is the mean over all failure modes, each weighted by the share of time for which it keeps its machine down.
    """
    weights = []
    weighted_units = []
    for station in stations:
        for machine in fleet(station):
            for mode in machine.modes:
                weight = mode.mttr / (mode.mttf + mode.mttr)
                weights.append(weight)
                weighted_units.append(weight * (mode.mttr * machine.rate))
    if not weights:
        return None
    return sum(weighted_units) / sum(weights)


def _fleet_machine(station: Station, machine: Machine) -> FleetMachine:
    assert machine.rate is not None
    cycle_time = station.makes / machine.rate
    modes = [_mode(written, machine, station, cycle_time) for written in machine.failure_modes]
    if not modes and machine.mttr:
        only_mode = _mode(machine, machine, station, cycle_time)
        modes = [only_mode._replace(name=None)]  # The name is the machine's, not a mode's.
    return _share_logged_stops(machine.stops, [FleetMachine(machine.rate, tuple(modes))])[0]


def _mode(written: FailureMode | Machine, machine: Machine, station: Station, cycle_time: float) -> Mode:
    """Complete a mode. Where it states no `repair`, `life` or `crew`, it takes its machine's or its station's."""
    life = CONSTANT_LIFE
    if isinstance(written.every, Cycles):
        mttf = written.every.cycles * cycle_time
    elif written.every:
        mttf = written.every
    else:
        assert written.mttf is not None
        mttf = written.mttf
        life = written.life or machine.life or station.life or EXPONENTIAL_LIFE

    crew = written.crew or machine.crew or station.crew
    if crew == NO_CREW:
        crew = None

    repair = written.repair or machine.repair or station.repair or EXPONENTIAL_REPAIR
    assert written.mttr is not None
    return Mode(mttf, written.mttr, repair, life, crew, written.name, written.stops)


def _share_logged_stops(stops: int | None, machines: list[FleetMachine]) -> tuple[FleetMachine, ...]:
    """Give each mode that states no count of logged stops its share of `stops`, by how often it strikes."""
    if not stops:
        return tuple(machines)
    total_frequency = sum(1 / mode.mttf for machine in machines for mode in machine.modes)

    def with_stops(mode: Mode) -> Mode:
        return mode._replace(stops=mode.stops or stops / mode.mttf / total_frequency)

    return tuple(FleetMachine(machine.rate, tuple(map(with_stops, machine.modes))) for machine in machines)
