"""Which lines the chain can model, and why not otherwise."""

import math
from typing import NoReturn

import numpy as np

from evaluators import traits
from evaluators.exact.chains.machines import Bank, Machine
from evaluators.network import Network, network_of
from scenarios.errors import InputError
from scenarios.model.scenario import Line

MEMORY_LIMIT = 2 * 2**30  # bytes
_DOUBLINGS = 40  # enough for the largest buffer that a scenario accepts
_LEAST_SURVIVAL = 1e-60  # of an attempt at a part; rarer finishes would underflow in the solver's products
_LEVEL_MATRICES = 11  # of phases x phases, alive at once while a level is reduced
_SPARE_STRETCHES = 4  # working copies beside the doublings that are kept


def refuse(reason: str) -> NoReturn:
    raise InputError(f"{reason}. Simulate the line instead (--method simulation)")


def banks_of(line: Line | Network) -> tuple[Bank, Bank]:
    """The machines of both stations, if the chain can model them and fits in memory."""
    network = network_of(line)
    if network.buffers != 1:
        refuse(f"The exact models need two stations, and '{line.name}' has {network.buffers + 1}")
    if not network.parts:
        refuse(f"The exact models of parts need flow: parts, and '{line.name}' is fluid")
    traits.refuse_any(network, "exact", *traits.BEYOND_THE_PAPERS)
    first, second = _bank(network, 0), _bank(network, 1)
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


def _bank(network: Network, station: int) -> Bank:
    stations, machines, modes = network.stations, network.machines, network.modes
    name, processing = stations.names[station], stations.processing[station]
    units, erlang = range(stations.first[station], stations.end[station]), processing.phases
    if erlang is None:
        shape = "constant" if processing.constant else f"gamma with cv {processing.cv:g}"
        refuse(f"The exact models of parts need exponential or Erlang processing; '{name}' is {shape}")
    if erlang > 1 and len(units) > 1:
        refuse(f"The exact model of parallel machines needs exponential processing; '{name}' is Erlang")
    for repair in (modes.repair[k] for k in np.flatnonzero(network.station_of_mode == station)):
        if not repair.is_exponential:
            refuse(f"The exact models need exponential repairs; '{name}' has {repair.kind}")
    rates = list(zip((1 / modes.mttf).tolist(), (1 / modes.mttr).tolist(), strict=True))
    restart = bool(stations.restarts[station])
    bank = tuple(
        Machine(
            float(machines.rate[j]),
            erlang,
            tuple(rates[machines.first[j] : machines.end[j]]),
            restart,
            network.timed,
        )
        for j in units
    )
    if bank[0].survival[-1] < _LEAST_SURVIVAL:
        refuse(
            f"'{name}' restarts its part so often that under {_LEAST_SURVIVAL:g} of its attempts "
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
