"""A station's machines spelled out one by one, whichever way the station was written."""

from collections.abc import Iterable
from typing import NamedTuple

from scenarios.model.distributions import EXPONENTIAL_REPAIR, Repair
from scenarios.model.stations import Machine, Station


class Mode(NamedTuple):
    mttf: float
    mttr: float
    repair: Repair


class Unit(NamedTuple):
    """One physical machine. With no modes it never fails."""

    rate: float
    modes: tuple[Mode, ...]

    @property
    def downtime_ratio(self) -> float:
        """Time down for each unit of time up."""
        return sum(mode.mttr / mode.mttf for mode in self.modes)


def fleet(station: Station) -> tuple[Unit, ...]:
    """The machines of `station`. A mode or machine with no `repair` of its own takes its owner's."""
    repair = station.repair or EXPONENTIAL_REPAIR
    if station.machines:
        return tuple(_unit(machine, machine.repair or repair) for machine in station.machines)
    return (_unit(station, repair),) * station.count


def typical_stop(stations: Iterable[Station]) -> float | None:
    """The output that a stop costs, averaged by each mode's share of time. None if nothing stops."""
    losses = [
        (mode.mttr / (mode.mttf + mode.mttr), mode.mttr * unit.rate)
        for station in stations
        for unit in fleet(station)
        for mode in unit.modes
    ]
    return sum(weight * loss for weight, loss in losses) / sum(w for w, _ in losses) if losses else None


def _unit(machine: Machine, repair: Repair) -> Unit:
    kinds = machine.failure_modes or (machine,)
    modes = tuple(Mode(k.mttf, k.mttr, k.repair or repair) for k in kinds if k.mttf and k.mttr)
    assert machine.rate is not None
    return Unit(machine.rate, modes)
