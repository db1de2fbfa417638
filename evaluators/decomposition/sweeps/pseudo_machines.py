"""A station as it is seen from one pool, and what that pool does to it.

Seen from a pool, a station is a *pseudo-machine*: its own machine plus all that hinders it at its other pools.
That is starving where it drains them, and blocking where it fills them. Solving the pool between pseudo-machines
gives the *hindrance* at its own ports.

A hindrance has a machine's four figures, and adds to them. Slowed running adds to RUN, and standing to DOWN, in
stops as long as those of the far side. With failures by the clock (`timed`), shares of time multiply instead: the
first three figures are then relative to the machine that they hinder.

Random cycles pass along the line too. A station's VARIANCE moves towards the far side's as far as that side sets
the pair's pace, and the delay from random cycles is itself random.

Throughout, `states` is one design's (ports,) of `PORT_STATE`, and `ports` is (ports,) of `pools.PORT`.
"""

import math

import numpy as np

from evaluators.compiled import Record, Table, inlined
from evaluators.decomposition.stations import DOWN, FIGURES, RUN, VARIANCE, WEIGHTED_DOWN, MachineTimes
from evaluators.decomposition.sweeps.pairs import NEVER_DOWN, UPSTREAM, machine_at
from evaluators.decomposition.sweeps.parts import variance_of_delay

PORT_STATE = np.dtype(
    [
        ("own", np.float64, FIGURES),  # the machine of the port's station
        ("hindrance", np.float64, FIGURES),  # what the port's pool adds to it
        ("time", np.float64),  # that the station takes for one unit of output
        ("before_sweep", np.float64, FIGURES),  # the hindrance as this sweep began, for damping
        ("history", np.float64, (2, FIGURES)),  # the hindrance one and two sweeps before an extrapolation
    ]
)

_LEAST_SHARE = 1e-12  # of time or speed that a pseudo-machine keeps, so that nothing divides by 0


@inlined
def combined_machine(states: Table, ports: Table, first: int, end: int, timed: bool) -> MachineTimes:
    """Return the pseudo-machines at ports `first`:`end`, which are one side of a pool, as one machine.

    They are combined as `stations.as_machines` combines parallel machines: speeds, outputs and variances add up.
    """
    speed = 0.0
    output = 0.0
    output_times_ratio = 0.0  # the ratio is that of time down to time running
    stop_variance = 0.0
    cycle_variance = 0.0
    for port in range(first, end):
        machine = _pseudo_machine(states, ports, port, timed)
        share = ports[port].share
        if end - first == 1 and share == 1:
            return machine
        leg_speed = share / machine.run
        leg_output = share / (machine.run + machine.down)
        down_times_stop = machine.weighted_down * machine.weighted_down / max(machine.down, NEVER_DOWN)
        speed += leg_speed
        output += leg_output
        output_times_ratio += leg_output * machine.down / machine.run
        stop_variance += down_times_stop * leg_output * leg_output * leg_output / share
        cycle_variance += machine.variance * leg_speed * leg_speed * leg_speed / share
    down = output_times_ratio / (output * speed)
    return MachineTimes(
        run=1 / speed,
        down=down,
        weighted_down=math.sqrt(down * stop_variance / output) / output,
        variance=cycle_variance / (speed * speed * speed),
    )


@inlined
def _pseudo_machine(states: Table, ports: Table, port: int, timed: bool) -> MachineTimes:
    """Return the station at `port` with the hindrances at its other ports.

    This also sets the port's `time`, to which `update_hindrance` adds the port's own hindrance.
    """
    own = states[port].own
    run = own[RUN]
    down = own[DOWN]
    weighted_down = own[WEIGHTED_DOWN]
    variance = own[VARIANCE]
    other = ports[port].next
    while other != port:
        hindrance = states[other].hindrance
        if timed:
            slowdown = 1 + hindrance[RUN]
            run *= slowdown
            down *= slowdown
            weighted_down *= slowdown
            scale = run + down
        else:
            run += hindrance[RUN]
            scale = 1.0
        down += scale * hindrance[DOWN]
        weighted_down += scale * hindrance[WEIGHTED_DOWN]
        variance += hindrance[VARIANCE]
        other = ports[other].next
    states[port].time = run + down
    return MachineTimes(run, down, weighted_down, max(variance, 0.0))


@inlined
def update_hindrance(
    state: Record, share: float, pairs: Record, side: int, lane: int, timed: bool, lot: float
) -> float:
    """Set the hindrance at a port on one `side` of a solved pair, and return by how much it changed, relatively.

    `state` is the port's, and `share` its share of the pool's flow. Divided by the flow, the pair's shares of time
    are times for each unit. Legs side by side are hindered for the same share of their own time.
    """
    near = machine_at(pairs, side, lane)
    far = machine_at(pairs, 1 - side, lane)
    flow = pairs.flow[lane]
    delay = pairs.delay[lane]
    idle = pairs.idle[side, lane]
    slowed = pairs.slowed[side, lane]

    state.time /= flow * (near.run + near.down)
    if timed:
        per_time_up = 1 + near.down / near.run
        moving = max(1 - idle * per_time_up, _LEAST_SHARE)
        speed_kept = min(max(1 - slowed * per_time_up / moving, _LEAST_SHARE), 1.0)
        more_run = (1 + delay / near.run) / speed_kept - 1
        more_down = idle * per_time_up / moving
    else:
        more_run = (slowed + delay * flow) * state.time
        more_down = idle * state.time

    hindrance = state.hindrance
    change = abs(more_run + more_down - hindrance[RUN] - hindrance[DOWN])
    hindrance[RUN] = more_run
    hindrance[DOWN] = more_down
    hindrance[WEIGHTED_DOWN] = more_down * far.weighted_down / max(far.down, NEVER_DOWN)
    if near.variance + far.variance > 0:
        far_weight = pairs.upstream_weight[lane]
        if side == UPSTREAM:
            far_weight = 1 - far_weight
        from_far_side = far_weight * (far.variance / share - state.own[VARIANCE])
        hindrance[VARIANCE] = from_far_side + variance_of_delay(delay, lot) / share

    if timed:  # the hindrance is relative already
        return change
    return change * flow
