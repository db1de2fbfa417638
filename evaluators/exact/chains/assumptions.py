"""Which lines the chain can model, and why it cannot model the others."""

import math
from typing import NoReturn

import numpy as np

from evaluators import traits
from evaluators.exact.chains.machines import Bank, ErlangMachine, StopRates
from evaluators.network import Network, network_of
from scenarios.errors import InputError
from scenarios.model.scenario import Line
from scenarios.model.traits import BEYOND_FORMULAS, Trait

_GIB = 2**30  # bytes
_MEMORY_LIMIT = 2 * _GIB
_BYTES_PER_FLOAT = 8
_DOUBLINGS = 40  # enough for the largest buffer that a scenario accepts
_LEVEL_MATRICES = 11  # of phases x phases, alive at once while a level is reduced
_SPARE_STRETCHES = 4  # working copies beside the doublings that are kept
_LEAST_SURVIVAL = 1e-60  # of an attempt at a part; rarer finishes would underflow in the solver's products
_SPELLED_OUT_BELOW = 10**9  # a message gives larger counts as powers of ten


def banks_of(line: Line | Network) -> tuple[Bank, Bank]:
    """Return the machines of both stations. Raises `InputError` unless the chain models them and fits in memory."""
    network = network_of(line)
    if network.buffers != 1:
        _refuse(f"The exact models need two stations, and '{line.name}' has {network.buffers + 1}")
    if not network.parts:
        _refuse(f"The exact models of parts need flow: parts, and '{line.name}' is fluid")
    traits.refuse_any(network, "exact", *BEYOND_FORMULAS, Trait.SAMPLED_LIVES)
    first = _bank(network, 0)
    second = _bank(network, 1)
    if _bytes_needed(first, second) > _MEMORY_LIMIT:
        _refuse(
            f"The exact chain of '{line.name}' has {_count_in_words(count_phases(first + second))} states for each "
            f"buffer level, too many for the limit of {_MEMORY_LIMIT / _GIB:g} GiB of memory"
        )
    return first, second


def count_phases(machines: Bank) -> int:
    """Return the number of states that these machines can be in together."""
    return math.prod(machine.state_count for machine in machines)


def interchangeable(bank: Bank) -> bool:
    """Return whether it makes no difference which of the machines are the ones that wait."""
    if len(bank) == 1:
        return True
    alike = len(set(bank)) == 1
    return alike and not bank[0].modes


def _refuse(reason: str) -> NoReturn:
    raise InputError(f"{reason}. Simulate the line instead (--method simulation)")


def _count_in_words(count: int) -> str:
    if count < _SPELLED_OUT_BELOW:
        return f"{count:,}"
    return f"about 10^{math.log10(count):.0f}"


def _bank(network: Network, station: int) -> Bank:
    """Return the machines of one station, if the chain can model them."""
    name = network.stations.names[station]
    processing = network.stations.processing[station]
    numbers = range(network.stations.first[station], network.stations.end[station])
    stages = processing.phases
    if stages is None:
        shape = f"gamma with cv {processing.cv:g}"
        if processing.constant:
            shape = "constant"
        _refuse(f"The exact models of parts need exponential or Erlang processing; '{name}' is {shape}")
    if stages > 1 and len(numbers) > 1:
        _refuse(f"The exact model of parallel machines needs exponential processing; '{name}' is Erlang")
    for mode in np.flatnonzero(network.station_of_mode == station):
        repair = network.modes.repair[mode]
        if not repair.is_exponential:
            _refuse(f"The exact models need exponential repairs; '{name}' has {repair.kind}")

    bank = tuple(_machine(network, number, stages) for number in numbers)
    if bank[0].survival[-1] < _LEAST_SURVIVAL:
        _refuse(
            f"'{name}' restarts its part so often that under {_LEAST_SURVIVAL:g} of its attempts "
            "finish, which is the limit of the exact model"
        )
    return bank


def _machine(network: Network, number: int, stages: int) -> ErlangMachine:
    machines = network.machines
    modes = [
        StopRates(failure=1 / float(network.modes.mttf[mode]), repair=1 / float(network.modes.mttr[mode]))
        for mode in range(machines.first[number], machines.end[number])
    ]
    return ErlangMachine(
        rate=float(machines.rate[number]),
        stages=stages,
        modes=tuple(modes),
        restarts=bool(network.stations.restarts[machines.station[number]]),
        fails_idle=network.timed,
    )


def _bytes_needed(first: Bank, second: Bank) -> int:
    """Return a bound on the memory that the level solver holds, at any buffer size."""
    phases = count_phases(first + second)
    # A level is entered only in the states that follow a finished part: for a lone machine, just one.
    entries = 0
    for bank in (first, second):
        if len(bank) == 1:
            entries += phases // bank[0].state_count
        else:
            entries += phases
    one_level = _LEVEL_MATRICES * phases**2
    boundary = max(len(first), len(second)) * 2 * entries * phases
    stretches = (_DOUBLINGS + _SPARE_STRETCHES) * entries**2
    return _BYTES_PER_FLOAT * (one_level + boundary + stretches)
