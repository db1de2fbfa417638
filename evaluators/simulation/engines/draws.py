"""Random times and failures, shared by the engines.

Each distribution of each machine has its own SplitMix64 stream (Steele, Lea and Flood 2014), so a machine meets
the same lives, repairs and processing times whatever happens elsewhere in the line.
"""

import math

import numpy as np

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import CONSTANT, ERLANG, EXPONENTIAL, GAMMA, LOGNORMAL

_GOLDEN, _FIRST, _SECOND = (
    np.uint64(0x9E3779B97F4A7C15),
    np.uint64(0xBF58476D1CE4E5B9),
    np.uint64(0x94D049BB133111EB),
)
_MOST_SKIPPED = 100_000


@inlined
def _mix(z: np.uint64) -> np.uint64:
    z = (z ^ (z >> np.uint64(30))) * _FIRST
    z = (z ^ (z >> np.uint64(27))) * _SECOND
    return z ^ (z >> np.uint64(31))


@inlined
def _uniform(source: Record) -> float:
    source.stream += _GOLDEN
    return (float(np.int64(_mix(source.stream) >> np.uint64(12))) + 0.5) * 2.0**-52


@inlined
def _normal(source: Record) -> float:
    """Marsaglia's polar method."""
    while True:
        x, y = 2 * _uniform(source) - 1, 2 * _uniform(source) - 1
        radius = x * x + y * y
        if radius < 1:
            return x * math.sqrt(-2 * math.log(radius) / radius)


@inlined
def _gamma(source: Record) -> float:
    """Marsaglia and Tsang's method, at scale 1."""
    small = source.shape < 1
    d = source.shape + small - 1 / 3
    c = 1 / math.sqrt(9 * d)
    while True:
        x = _normal(source)
        v = (1 + c * x) ** 3
        u = _uniform(source)
        if v > 0 and (u < 1 - 0.0331 * x**4 or math.log(u) < x * x / 2 + d * (1 - v + math.log(v))):
            return d * v * _uniform(source) ** (1 / source.shape) if small else d * v


@kernel
def _shaped(source: Record, samples: Floats) -> float:
    if source.kind == ERLANG:
        product = 1.0
        for _ in range(int(source.shape)):
            product *= _uniform(source)
        return -math.log(product) * source.scale
    if source.kind == GAMMA:
        return _gamma(source) * source.scale
    if source.kind == LOGNORMAL:
        return math.exp(source.shape * _normal(source)) * source.scale
    return samples[source.first + int(_uniform(source) * (source.end - source.first))] * source.scale


@inlined
def _exponential(source: Record) -> float:
    return -math.log(_uniform(source)) * source.mean


@inlined
def draw(source: Record, samples: Floats) -> float:
    if source.kind == EXPONENTIAL:
        return _exponential(source)
    return source.mean if source.kind == CONSTANT else _shaped(source, samples)


@inlined
def fail(machine: Record, modes: Table, samples: Floats) -> float:
    """Bring the machine's wear up to its next failure, and return the length of the repair."""
    wear, repair, due = machine.due, 0.0, math.inf
    for k in range(machine.first, machine.end):
        mode = modes[k]
        if mode.due <= wear:
            length = draw(mode.repair, samples)
            mode.stops += 1
            mode.excess += length - mode.repair.mean
            mode.clipped += min(length, mode.repair.mean) - mode.clipped_mean
            mode.due = wear + _exponential(mode.life)
            repair += length
        due = min(due, mode.due)
    machine.wear, machine.due = wear, due
    return repair


@inlined
def _processing(machine: Record, samples: Floats) -> float:
    time = draw(machine.processing, samples)
    machine.excess += time - machine.processing.mean
    return time


@inlined
def make_part(machine: Record, modes: Table, samples: Floats) -> tuple[float, float]:
    """The time worked and the time down for one part, on a machine that starts it up."""
    left, worked, down = _processing(machine, samples), 0.0, 0.0
    while machine.wear + left > machine.due:
        until = machine.due - machine.wear
        worked += until
        down += fail(machine, modes, samples)
        left = _processing(machine, samples) if machine.restart else left - until
    machine.wear += left
    return worked + left, down


@kernel
def begin(
    seed: np.uint64, stations: Table, machines: Table, modes: Table, samples: Floats, timed: bool
) -> None:
    """Seed every stream and draw the first lives.

    A machine that has already filled buffers is worn by that work. Its failures then fall on the same parts
    whatever the starting levels, which keeps two designs on common random numbers.
    """
    for j in range(len(machines)):
        machine = machines[j]
        machine.processing.stream = _mix(seed + _mix(machine.processing.stream))
        machine.due = math.inf
        for k in range(machine.first, machine.end):
            mode = modes[k]
            mode.life.stream = _mix(seed + _mix(mode.life.stream))
            mode.repair.stream = _mix(seed + _mix(mode.repair.stream))
            mode.due = _exponential(mode.life)
            machine.due = min(machine.due, mode.due)
        station = stations[machine.station]
        worn = 0.0 if timed else station.ahead / station.capacity
        for _ in range(_MOST_SKIPPED):
            if machine.due > worn:
                machine.wear = worn
                break
            fail(machine, modes, samples)


@kernel
def snapshot(now: float, stations: Table, machines: Table, modes: Table, row: Floats) -> None:
    """Write the running sums as one row: see `evaluators.simulation.replication.Tally`."""
    row[0] = now
    at = 1
    for i in range(len(stations)):
        s = stations[i]
        for value in (s.working, s.down, s.starved, s.blocked, s.stock, s.empty, s.full, s.level):
            row[at] = value
            at += 1
    for k in range(len(modes)):
        mode = modes[k]
        row[at] = mode.stops - machines[mode.machine].wear / mode.life.mean
        row[at + 1], row[at + 2] = mode.excess, mode.clipped
        at += 3
    for j in range(len(machines)):
        row[at + j] = machines[j].excess
