"""A station as it is seen from one pool, and what that pool does to it.

Seen from a pool, a station is its own machine plus all that hinders it at its other pools: starving where it
drains them, and blocking where it fills them. Solving the pool between such stand-ins gives the hindrance at its
own ports.

A hindrance has a machine's four figures, and adds to them. Slowed running adds to RUN, and standing to DOWN, in
stops as long as those of the far side. With failures by the clock (`timed`), shares of time multiply instead: the
first three figures are then relative to the machine that they hinder.

Uneven cycles pass along the line too. A station's JITTER moves towards the far side's as far as that side sets
the pair's pace, and the time that it loses to uneven cycles is itself uneven.

`line` is one design's (ports,) of `STATE`.
"""

import math

import numpy as np

from evaluators.compiled import Record, Table, inlined
from evaluators.decomposition.stations import DOWN, FIGURES, JITTER, ROOTED, RUN, Machine
from evaluators.decomposition.sweeps.pairs import FILLING, NEVER_DOWN, side_of
from evaluators.decomposition.sweeps.parts import variance_of

STATE = np.dtype(
    [
        ("own", np.float64, FIGURES),  # the port's station
        ("hindrance", np.float64, FIGURES),
        ("time", np.float64),  # that the station takes for one unit of output
        ("begun", np.float64, FIGURES),  # the hindrance as this sweep began, for shortened steps
        ("earlier", np.float64, (2, FIGURES)),  # the hindrance one and two sweeps before a leap
    ]
)

_LEAST_SHARE = 1e-12  # of time or speed that a stand-in keeps, so that nothing divides by 0


@inlined
def side(line: Table, ports: Table, first: int, end: int, timed: bool) -> Machine:
    """The stand-ins at ports `first`:`end` as one machine, by the rule of `stations` for parallel machines."""
    speed = made = lost = of_stops = of_cycles = 0.0
    for port in range(first, end):
        run, down, rooted, variance = _stand_in(line, ports, port, timed)
        share = ports[port].share
        if end - first == 1 and share == 1:
            return run, down, rooted, variance
        fast, own = share / run, share / (run + down)
        speed += fast
        made += own
        lost += own * down / run
        of_stops += rooted * rooted / max(down, NEVER_DOWN) * own * own * own / share
        of_cycles += variance * fast * fast * fast / share
    down = lost / (made * speed)
    return 1 / speed, down, math.sqrt(down * of_stops / made) / made, of_cycles / (speed * speed * speed)


@inlined
def _stand_in(line: Table, ports: Table, port: int, timed: bool) -> Machine:
    """The station at `port`, with the hindrances at its other ports. Its `time` is then without this port's."""
    own, other = line[port].own, ports[port].next
    run, down, rooted, variance = own[RUN], own[DOWN], own[ROOTED], own[JITTER]
    while other != port:
        by, scale = line[other].hindrance, 1.0
        if timed:
            slower = 1 + by[RUN]
            run, down, rooted = run * slower, down * slower, rooted * slower
            scale = run + down
        else:
            run += by[RUN]
        down += scale * by[DOWN]
        rooted += scale * by[ROOTED]
        variance += by[JITTER]
        other = ports[other].next
    line[port].time = run + down
    return run, down, rooted, max(variance, 0.0)


@inlined
def hinder(
    state: Record, share: float, pairs: Record, end: int, lane: int, timed: bool, step: float
) -> float:
    """Renew the hindrance at a port on side `end` of a solved pair. Returns by how much it changed, relatively.

    Over the flow, the pair's shares of time are times for each unit. Legs side by side are hindered for the
    same share of their own time.
    """
    near, far = side_of(pairs, end, lane), side_of(pairs, 1 - end, lane)
    flow, lost, stood, crept = (
        pairs.flow[lane],
        pairs.lost[lane],
        pairs.stood[end, lane],
        pairs.crept[end, lane],
    )
    state.time /= flow * (near[RUN] + near[DOWN])
    if timed:
        each_up = 1 + near[DOWN] / near[RUN]
        moving = max(1 - stood * each_up, _LEAST_SHARE)
        kept = min(max(1 - crept * each_up / moving, _LEAST_SHARE), 1.0)
        slowed, stopped = (1 + lost / near[RUN]) / kept - 1, stood * each_up / moving
    else:
        slowed, stopped = (crept + lost * flow) * state.time, stood * state.time
    hindrance = state.hindrance
    change = abs(slowed + stopped - hindrance[RUN] - hindrance[DOWN])
    hindrance[RUN], hindrance[DOWN] = slowed, stopped
    hindrance[ROOTED] = stopped * far[ROOTED] / max(far[DOWN], NEVER_DOWN)
    if near[JITTER] + far[JITTER] > 0:
        lead = 1 - pairs.lead[lane] if end == FILLING else pairs.lead[lane]
        hindrance[JITTER] = lead * (far[JITTER] / share - state.own[JITTER]) + variance_of(lost, step) / share
    return change if timed else change * flow
