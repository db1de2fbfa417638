"""How a pair that makes parts differs from a flow: uneven cycles cost time, and the machines hold parts.

**Uneven cycles.** While both run, the difference between their finishing times is a random walk, with the drift m
and the variance v of the difference between their times for one unit. The buffer confines it to a band of width w:
the time to make the buffer's worth, and more, since a step may overshoot the band's edge (Siegmund 1979). A Brownian
motion so confined is pushed back at the slower machine's edge at the rate

    loss(m, v, w) = |m| / (exp(2 |m| w / v) - 1),

which both machines lose on top of the slower one's time. With an overshoot of sqrt(2) standard deviations, this
is exact for two alike exponential machines at every size: their throughput is (size + 2) / (size + 3).

Stops that the buffer absorbs are part of the same walk. The fluid pair already counts them, so what uneven cycles
cost is the loss with both, less the loss with those stops alone.

**Parts in machines.** Two flows with no buffer stop together. Two machines do not: one that waits is a free place
or a finished part, and one that has a part may break down while the other is down already. The pair's storage
grows by a part for each machine, times the share of its time in which that is so.

The weights below are of order 1 by these arguments. Their values are a least-squares fit to simulations of 160
random rows. `benchmarks.layouts.uneven` checks them on the next 100, and neither holds a reference line.
"""

import math

from evaluators.compiled import inlined
from evaluators.decomposition.stations import DOWN, JITTER, ROOTED, RUN, Machine
from evaluators.fluid_pair import decayed

_OVERSHOOT = math.sqrt(2)
_OF_PARALLEL = 0.25  # of the places in parallel machines, those that help against uneven cycles
_STOP_WEIGHT = 0.85  # of a stop's length, against the band's width, in how much of it the buffer absorbs
# The variance of the time lost in a cycle over its squared mean; 2.1 if it were half a normal.
_LOST_SCV = 1.7
_SLACK_OF_WAITS = 3.0
_SLACK_OF_STOPS = 1.25
_SLACK_OF_PARALLEL = 4.0  # a machine among several waits for longer at a time than its share suggests
# Of 2 |m| w / v: below it the closed form loses digits, and its series is exact enough.
_NEARLY_BALANCED = 0.01
_TINY = 1e-150  # divides in place of 0, where the numerator is 0 too


@inlined
def jitter(up: Machine, down: Machine, size: float, step: float, held: float) -> tuple[float, float]:
    """The time lost for each unit of flow, and how much the pair's pace depends on `up`, from 0 to 1.

    `step` is the amount that one cycle moves, and `held` what parallel machines hold.
    """
    variance = up[JITTER] + down[JITTER] + _TINY
    width = (size + _OF_PARALLEL * held) * (up[RUN] + down[RUN]) / 2 + _OVERSHOOT * math.sqrt(variance * step)
    (before, of_up), (after, of_down) = _absorbed(up, width), _absorbed(down, width)
    drift, of_stops = up[RUN] + before - down[RUN] - after, of_up + of_down + _TINY
    loss, of_faster = _confined(abs(drift), variance + of_stops, width)
    loss -= _confined(abs(drift), of_stops, width)[0]
    return max(loss, 0.0), of_faster if drift < 0 else 1 - of_faster


@inlined
def variance_of(lost: float, step: float) -> float:
    """The JITTER that comes with the time `lost` to uneven cycles."""
    return _LOST_SCV * lost * lost * step


@inlined
def slack(up: Machine, down: Machine, lost: float, step: float, held: float) -> float:
    """The storage that the machines themselves are, against stops. It is 0 for a flow, whose `step` is."""
    waits, stops = 2 * lost, up[DOWN] + down[DOWN]
    share = (_SLACK_OF_WAITS * waits + _SLACK_OF_STOPS * stops) / (up[RUN] + down[RUN] + waits + stops)
    return (step + _SLACK_OF_PARALLEL * held) * share


@inlined
def _absorbed(machine: Machine, width: float) -> tuple[float, float]:
    """The drift and the variance that a machine's stops add, if each is cut off at about `width`."""
    stop = (machine[ROOTED] / (machine[DOWN] + _TINY)) ** 2
    share = width / (width + _STOP_WEIGHT * stop)
    return machine[DOWN] * share, 2 * machine[DOWN] * stop * share * share


@inlined
def _confined(drift: float, variance: float, width: float) -> tuple[float, float]:
    """The loss, and how fast it falls as the drift grows."""
    z = 2 * drift * width / variance
    if z < _NEARLY_BALANCED:
        return variance / (2 * width) * (1 - z / 2 + z * z * (1 / 12)), 1 / 2 - z * (1 / 6)
    chance = decayed(-z)
    tail = chance / (1 - chance)
    return drift * tail, tail * (z * (1 + tail) - 1)
