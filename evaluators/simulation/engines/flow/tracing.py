"""A record of what some stations do in each step of a flow."""

from typing import NamedTuple

import numpy as np

from evaluators.compiled import Table, inlined
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.lanes import LANES, Lanes, load, save, where
from evaluators.simulation.engines.records import TINY

# A station's code is a sum of these.
EMPTY = 1  # the buffer after it stays so
FULL = 2
UNSUPPLIED = 4  # nothing reaches it
MACHINE_UP = 8  # for each of its machines


class Trace(NamedTuple):
    """Each step of a group of runs. A step that a run never reached has the time 0."""

    followed: Integers  # the stations' positions
    times: Floats  # (step, lane): at which the step begins
    codes: Floats  # (step, followed station, lane)
    paces: Floats  # (step, followed station, lane): its flow, as a share of what its machines that are up can make


def blank_trace(steps: int, followed: Integers) -> Trace:
    shape = (steps, len(followed), LANES)
    return Trace(followed, np.zeros((steps, LANES)), np.zeros(shape), np.zeros(shape))


@inlined
def trace_step(stations: Table, stores: Table, now: Lanes, rounding: float, trace: Trace, step: int) -> None:
    """Write one step. A flow of no more than `rounding` is none."""
    save(trace.times[step], now)
    for k in range(len(trace.followed)):
        i = trace.followed[k]
        station = stations[i]
        code = load(station.up) * MACHINE_UP + where(load(station.supply) <= rounding, UNSUPPLIED, 0)
        if i < len(stations) - 1:
            level = load(stores[i].level)
            net = load(stores[i].net)
            stays_empty = (level <= 0) & (net <= 0)
            stays_full = (level >= load(stores[i].size)) & (net >= 0)
            code += where(stays_empty, EMPTY, where(stays_full, FULL, 0))
        save(trace.codes[step, k], code)
        flow = load(station.flow)
        save(trace.paces[step, k], where(flow > rounding, flow / (load(station.capacity) + TINY), 0.0))
