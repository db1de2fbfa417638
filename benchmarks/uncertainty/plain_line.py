"""A plain simulation of a row of machines with a flow between them, which shares no code with Interstage.

It stands in for a plant: it writes the stop log that a plant would, and counts each shift's output.
"""

import math
import random
from collections.abc import Sequence
from typing import NamedTuple

_TOUCHING = 1e-7  # of a buffer's ends


class PlainMachine(NamedTuple):
    """It wears as it works. Its repairs are lognormal."""

    rate: float
    mttf: float
    mttr: float
    cv: float


class Record(NamedTuple):
    stops: list[tuple[int, float, float]]  # machine, start and length
    outputs: list[float]  # of each period


def run(
    machines: Sequence[PlainMachine], sizes: Sequence[float], period: float, periods: int, seed: int
) -> Record:
    """One period goes before, unrecorded, so that the first opens in the steady state."""
    draw, count = random.Random(seed), len(machines)
    life = [draw.expovariate(1 / m.mttf) * m.rate for m in machines]  # in units still to be made
    repair, level = [0.0] * count, [size / 2 for size in sizes]
    record, now, made, closes = Record([], []), -period, 0.0, 0.0
    while len(record.outputs) <= periods:
        flow = [0.0 if left > 0 else m.rate for m, left in zip(machines, repair, strict=True)]
        for j in range(count - 1):
            if level[j] <= _TOUCHING:
                flow[j + 1] = min(flow[j + 1], flow[j])
        for j in reversed(range(count - 1)):
            if level[j] >= sizes[j] - _TOUCHING:
                flow[j] = min(flow[j], flow[j + 1])
        net = [flow[j] - flow[j + 1] for j in range(count - 1)]
        step = min(
            closes - now,
            *(left for left in repair if left > 0),
            *(left / speed for left, speed in zip(life, flow, strict=True) if speed),
            *((sizes[j] * (net[j] > 0) - level[j]) / net[j] for j in range(count - 1) if net[j]),
        )
        now, made = now + step, made + flow[-1] * step
        level = [amount + rise * step for amount, rise in zip(level, net, strict=True)]
        for i, machine in enumerate(machines):
            repair[i], life[i] = max(repair[i] - step, 0.0), life[i] - flow[i] * step
            if life[i] <= _TOUCHING:
                variance = math.log1p(machine.cv**2)
                repair[i] = machine.mttr * draw.lognormvariate(-variance / 2, math.sqrt(variance))
                life[i] = draw.expovariate(1 / machine.mttf) * machine.rate
                record.stops.append((i, now, repair[i]))
        if now >= closes - _TOUCHING:
            record.outputs.append(made)
            made, closes = 0.0, closes + period
    return Record([stop for stop in record.stops if stop[1] >= 0], record.outputs[1:])
