"""Which lines the chain can model, and why not otherwise."""

import math
from typing import NoReturn

from evaluators.exact.chains.machines import Bank, Machine
from scenarios.errors import InputError
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line
from scenarios.model.stations import Station

MEMORY_LIMIT = 2 * 2**30  # bytes
_DOUBLINGS = 40  # enough for the largest buffer that a scenario accepts
_LEAST_SURVIVAL = 1e-60  # of an attempt at a part; rarer finishes would underflow in the solver's products
_LEVEL_MATRICES = 11  # of phases x phases, alive at once while a level is reduced
_SPARE_STRETCHES = 4  # working copies beside the doublings that are kept


def refuse(reason: str) -> NoReturn:
    raise InputError(f"{reason}. Simulate the line instead (--method simulation)")


def banks_of(line: Line) -> tuple[Bank, Bank]:
    """The machines of both stations, if the chain can model them and fits in memory."""
    if len(line.stations) != 2:
        refuse(f"The exact models need two stations, and '{line.name}' has {len(line.stations)}")
    if line.flow != "parts":
        refuse(f"The exact models of parts need flow: parts, and '{line.name}' is {line.flow}")
    first, second = (_bank(station, line.failures == "time") for station in line.stations)
    if _bytes_needed(first, second) > MEMORY_LIMIT:
        phases = count_phases(first) * count_phases(second)
        count = f"{phases:,}" if phases < 10**9 else f"about 10^{math.log10(phases):.0f}"
        refuse(
            f"The exact chain of '{line.name}' has {count} states for each buffer level, too many for the "
            f"limit of {MEMORY_LIMIT / 2**30:g} GiB of memory"
        )
    return first, second


def count_phases(bank: Bank) -> int:
    return math.prod(machine.states for machine in bank)


def interchangeable(bank: Bank) -> bool:
    """Whether it makes no difference which of the machines are the ones that wait."""
    return len(bank) == 1 or (len(set(bank)) == 1 and not bank[0].modes)


def _bank(station: Station, fails_idle: bool) -> Bank:
    units, erlang = fleet(station), station.processing.phases
    if erlang is None:
        shape = "constant" if station.processing.constant else f"gamma with cv {station.processing.cv:g}"
        refuse(
            f"The exact models of parts need exponential or Erlang processing; '{station.name}' is {shape}"
        )
    if erlang > 1 and len(units) > 1:
        refuse(
            f"The exact model of parallel machines needs exponential processing; '{station.name}' is Erlang"
        )
    for mode in (mode for unit in units for mode in unit.modes):
        if not mode.repair.is_exponential:
            refuse(f"The exact models need exponential repairs; '{station.name}' has {mode.repair.kind}")
    restart = station.on_failure == "restart"
    bank = tuple(
        Machine(unit.rate, erlang, tuple((1 / m.mttf, 1 / m.mttr) for m in unit.modes), restart, fails_idle)
        for unit in units
    )
    if bank[0].survival[-1] < _LEAST_SURVIVAL:
        refuse(
            f"'{station.name}' restarts its part so often that under {_LEAST_SURVIVAL:g} of its attempts "
            "finish, which is the limit of the exact model"
        )
    return bank


def _bytes_needed(first: Bank, second: Bank) -> int:
    """A bound on what the level solver holds at any buffer size."""
    phases = count_phases(first) * count_phases(second)
    # A level is entered only in the states that follow a finished part: for a lone machine, just one.
    entries = sum(phases // (bank[0].states if len(bank) == 1 else 1) for bank in (first, second))
    boundary = max(len(first), len(second)) * 2 * entries * phases
    return 8 * (_LEVEL_MATRICES * phases**2 + boundary + (_DOUBLINGS + _SPARE_STRETCHES) * entries**2)
