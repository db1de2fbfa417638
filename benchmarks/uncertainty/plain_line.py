"""A plain simulation of a row of machines with a flow between them, which shares no code with Interstage.

It stands in for a plant: it writes the stop log that a plant would, and counts each shift's output.
"""

import math
import random
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_TOUCHING = 1e-7  # A level, a life or a period that is this near to its end has reached it.
_LONGEST_WARM_UP = 50  # MTTFs


class PlainMachine(NamedTuple):
    """A machine that wears only as it works."""

    rate: float
    mttf: float
    mttr: float
    cv: float  # of its repair times
    repair: str = "lognormal"  # or gamma
    life_cv: float = 1.0  # above 1, its stops come in bursts


class Record(NamedTuple):
    """What the plant wrote down."""

    stops: list[tuple[int, float, float]]  # machine, start and length
    outputs: list[float]  # of each period
    states: list[tuple[float, int, str]]  # the time of each change, the machine, and its new state
    causes: list[tuple[float, int | None]]  # each change in the machine that holds up the watched one


def run(
    machines: Sequence[PlainMachine],
    sizes: Sequence[float],
    period: float,
    periods: int,
    seed: int,
    watched: int | None = None,
) -> Record:
    """Simulate that many periods. A warm-up goes before, unrecorded, so that the first opens in the steady state.

    States and causes are recorded only if a machine is `watched`.
    """
    draw = random.Random(seed)
    lives = [_life(machine, draw) for machine in machines]  # in units still to be made
    repairs = [0.0] * len(machines)  # in time still to go
    levels = [size / 2 for size in sizes]
    stops = []
    outputs: list[float] = []
    states: list[tuple[float, int, str]] = []
    causes: list[tuple[float, int | None]] = []
    latest = [""] * len(machines)
    now = -min(period, _LONGEST_WARM_UP * max(machine.mttf for machine in machines))
    period_end = 0.0
    made = 0.0
    while len(outputs) <= periods:
        flows = _flows(machines, repairs, levels, sizes)
        rises = [inflow - outflow for inflow, outflow in pairwise(flows)]

        if watched is not None and outputs:
            present = _states(flows, repairs, levels)
            states += [(now, i, state) for i, state in enumerate(present) if state != latest[i]]
            latest = present
            cause = _cause(present, watched)
            if not causes or cause != causes[-1][1]:
                causes.append((now, cause))

        times_to_events = [period_end - now]
        times_to_events += [repair for repair in repairs if repair > 0]
        times_to_events += [life / flow for life, flow in zip(lives, flows, strict=True) if flow]
        for size, level, rise in zip(sizes, levels, rises, strict=True):
            if rise > 0:
                times_to_events.append((size - level) / rise)
            elif rise < 0:
                times_to_events.append(-level / rise)
        step = min(times_to_events)

        now += step
        made += flows[-1] * step
        levels = [level + rise * step for level, rise in zip(levels, rises, strict=True)]
        for i, machine in enumerate(machines):
            repairs[i] = max(repairs[i] - step, 0.0)
            lives[i] -= flows[i] * step
            if lives[i] <= _TOUCHING:
                repairs[i] = _repair_time(machine, draw)
                lives[i] = _life(machine, draw)
                if now >= 0:
                    stops.append((i, now, repairs[i]))
        if now >= period_end - _TOUCHING:
            outputs.append(made)
            made = 0.0
            period_end += period
    return Record(stops, outputs[1:], states, causes)


def _flows(
    machines: Sequence[PlainMachine], repairs: list[float], levels: list[float], sizes: Sequence[float]
) -> list[float]:
    """Each machine's rate. An empty buffer holds back the machine after it, and a full one the machine before it."""
    flows = [machine.rate for machine in machines]
    for i, repair in enumerate(repairs):
        if repair > 0:
            flows[i] = 0.0
    for j in range(len(levels)):
        if levels[j] <= _TOUCHING:
            flows[j + 1] = min(flows[j + 1], flows[j])
    for j in reversed(range(len(levels))):
        if levels[j] >= sizes[j] - _TOUCHING:
            flows[j] = min(flows[j], flows[j + 1])
    return flows


def _states(flows: list[float], repairs: list[float], levels: list[float]) -> list[str]:
    """What each machine's controller would say. One that is slowed by a neighbour is running."""
    states: list[str] = []
    for i, flow in enumerate(flows):
        if repairs[i] > 0:
            states.append("Fault")
        elif flow > 0:
            states.append("Running")
        elif i and levels[i - 1] <= _TOUCHING and states[-1] in ("Fault", "Starved"):
            states.append("Starved")
        else:
            states.append("Blocked")
    return states


def _cause(states: list[str], machine: int) -> int | None:
    """Follow the waits from this machine to the one that is down."""
    if states[machine] == "Running":
        return None
    while states[machine] == "Starved":
        machine -= 1
    while states[machine] == "Blocked":
        machine += 1
    return machine


def _life(machine: PlainMachine, draw: random.Random) -> float:
    if machine.life_cv == 1:
        return draw.expovariate(1 / machine.mttf) * machine.rate
    return machine.mttf * _lognormal(machine.life_cv, draw) * machine.rate


def _repair_time(machine: PlainMachine, draw: random.Random) -> float:
    if machine.repair == "gamma":
        return machine.mttr * draw.gammavariate(machine.cv**-2, machine.cv**2)
    return machine.mttr * _lognormal(machine.cv, draw)


def _lognormal(cv: float, draw: random.Random) -> float:
    """Draw a time with a mean of 1."""
    variance = math.log1p(cv**2)
    return draw.lognormvariate(-variance / 2, math.sqrt(variance))
