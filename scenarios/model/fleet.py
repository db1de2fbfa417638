"""A station's machines spelled out one by one, whichever way the station was written."""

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


class Unit(NamedTuple):
    """One physical machine. With no modes it never fails."""

    rate: float
    modes: tuple[Mode, ...]

    @property
    def downtime_ratio(self) -> float:
        """Time down for each unit of time up."""
        return sum(mode.mttr / mode.mttf for mode in self.modes)


def fleet(station: Station) -> tuple[Unit, ...]:
    """The machines of `station`. A mode or machine with no `repair`, `life` or `crew` takes its owner's."""
    if station.machines:
        return _sharing(station.stops, [_unit(station, machine) for machine in station.machines])
    return (_unit(station, station),) * station.count


def typical_stop(stations: Iterable[Station]) -> float | None:
    """The output that a stop costs, averaged by each mode's share of time. None if nothing stops."""
    losses = [
        (mode.mttr / (mode.mttf + mode.mttr), mode.mttr * unit.rate)
        for station in stations
        for unit in fleet(station)
        for mode in unit.modes
    ]
    return sum(weight * loss for weight, loss in losses) / sum(w for w, _ in losses) if losses else None


def _unit(station: Station, machine: Machine) -> Unit:
    assert machine.rate is not None
    cycle = station.makes / machine.rate
    kinds = machine.failure_modes or ((machine,) if machine.mttr else ())
    unit = Unit(machine.rate, tuple(_mode(kind, machine, station, cycle) for kind in kinds))
    return _sharing(machine.stops, [unit])[0]


def _mode(kind: FailureMode | Machine, machine: Machine, station: Station, cycle: float) -> Mode:
    every = kind.every.cycles * cycle if isinstance(kind.every, Cycles) else kind.every
    mttf, crew = every or kind.mttf, kind.crew or machine.crew or station.crew
    assert mttf is not None
    assert kind.mttr is not None
    return Mode(
        mttf,
        kind.mttr,
        repair=kind.repair or machine.repair or station.repair or EXPONENTIAL_REPAIR,
        life=CONSTANT_LIFE if every else kind.life or machine.life or station.life or EXPONENTIAL_LIFE,
        crew=None if crew == NO_CREW else crew,
        name=None if kind is machine else kind.name,
        stops=kind.stops,
    )


def _sharing(stops: int | None, units: list[Unit]) -> tuple[Unit, ...]:
    """An owner's count of stops, shared among its modes that state none by how often each strikes."""
    if not stops:
        return tuple(units)
    frequency = sum(1 / mode.mttf for unit in units for mode in unit.modes)

    def counted(mode: Mode) -> Mode:
        return mode if mode.stops else mode._replace(stops=stops / mode.mttf / frequency)

    return tuple(Unit(unit.rate, tuple(map(counted, unit.modes))) for unit in units)
