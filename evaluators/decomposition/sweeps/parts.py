"""How a pair that makes parts differs from a flow: random cycles cost time, and the machines hold parts.

**Random cycles.** While both run, the difference between their finishing times is a random walk, with the drift m
and the variance v of the difference between their times for one unit. The buffer confines it to a band of width w:
the time to make the buffer's worth, and more, since a step may overshoot the band's edge (Siegmund 1979). A Brownian
motion so confined is pushed back at the slower machine's edge at the rate

    push(m, v, w) = |m| / (exp(2 |m| w / v) - 1),

which both machines lose on top of the slower one's time. With an overshoot of sqrt(2) standard deviations, this
is exact for two alike exponential machines at every size: their throughput is (size + 2) / (size + 3).

Stops that the buffer absorbs are part of the same walk. The fluid pair already counts them, so the delay from
random cycles is the push with both, less the push with those stops alone.

**Parts in machines.** Two flows with no buffer stop together. Two machines do not: one that waits is a free place
or a finished part, and one that has a part may break down while the other is down already. The pair's storage
grows by a part for each machine, times the share of its time in which that is so.

Throughout, `lot` and `held` are those of the pool, in `pools.POOL`.
"""

import math

from evaluators.compiled import inlined
from evaluators.decomposition.stations import MachineTimes
from evaluators.exponentials import exp_nonpositive

_OVERSHOOT = math.sqrt(2)  # standard deviations

# These six weights are of order 1 by the arguments above. Their values are a least-squares fit to simulations of
# 160 random rows. `benchmarks.layouts.uneven` checks them on the next 100, and neither set holds a reference line.
_PARALLEL_PLACES_IN_BAND = 0.25  # the share of parallel machines' places that help against random cycles
_STOP_WEIGHT = 0.85  # of a stop's length, against the band's width, in how much of it the buffer absorbs
_DELAY_SCV = 1.7  # the variance of a cycle's delay over its squared mean; 2.1 for a normal's positive part
_STORAGE_OF_WAITS = 3.0  # lots of storage, for the share of time that the machines wait
_STORAGE_OF_STOPS = 1.25  # and for the share that they are down
_STORAGE_OF_PARALLEL = 4.0  # a machine among several waits for longer at a time than its share suggests

_SERIES_BELOW = 0.01  # of 2 |m| w / v: below it the closed form loses digits, and its series is exact enough
_TINY = 1e-150  # divides in place of 0, where the numerator is 0 too


@inlined
def random_cycle_delay(
    upstream: MachineTimes, downstream: MachineTimes, size: float, lot: float, held: float
) -> tuple[float, float]:
    """Return the time that random cycles add to each unit of flow, and how far `upstream` sets the pace (0 to 1)."""
    cycle_variance = upstream.variance + downstream.variance + _TINY
    places = size + _PARALLEL_PLACES_IN_BAND * held
    width = places * (upstream.run + downstream.run) / 2 + _OVERSHOOT * math.sqrt(cycle_variance * lot)

    upstream_stops, upstream_stop_variance = _absorbed_stops(upstream, width)
    downstream_stops, downstream_stop_variance = _absorbed_stops(downstream, width)
    drift = upstream.run + upstream_stops - downstream.run - downstream_stops
    stop_variance = upstream_stop_variance + downstream_stop_variance + _TINY

    push_with_both, weight_of_faster = _push(abs(drift), cycle_variance + stop_variance, width)
    push_with_stops, _ = _push(abs(drift), stop_variance, width)
    delay = max(push_with_both - push_with_stops, 0.0)
    if drift < 0:
        return delay, weight_of_faster
    return delay, 1 - weight_of_faster


@inlined
def variance_of_delay(delay: float, lot: float) -> float:
    """Return the variance that a `delay` from random cycles adds to a machine's time running."""
    return _DELAY_SCV * delay * delay * lot


@inlined
def storage_in_machines(
    upstream: MachineTimes, downstream: MachineTimes, delay: float, lot: float, held: float
) -> float:
    """Return the storage that the machines themselves give against stops. It is 0 for a flow."""
    waits = 2 * delay
    stops = upstream.down + downstream.down
    total_time = upstream.run + downstream.run + waits + stops
    weighted_share = (_STORAGE_OF_WAITS * waits + _STORAGE_OF_STOPS * stops) / total_time
    return (lot + _STORAGE_OF_PARALLEL * held) * weighted_share


@inlined
def _absorbed_stops(machine: MachineTimes, width: float) -> tuple[float, float]:
    """Return the drift and the variance that a machine's stops add, if each is cut off at about `width`."""
    stop_length = (machine.weighted_down / (machine.down + _TINY)) ** 2
    absorbed = width / (width + _STOP_WEIGHT * stop_length)
    drift = machine.down * absorbed
    variance = 2 * machine.down * stop_length * absorbed * absorbed
    return drift, variance


@inlined
def _push(drift: float, variance: float, width: float) -> tuple[float, float]:
    """Return push(m, v, w), and how fast it falls as the drift m grows."""
    z = 2 * drift * width / variance
    if z < _SERIES_BELOW:
        push = variance / (2 * width) * (1 - z / 2 + z * z * (1 / 12))
        fall = 1 / 2 - z * (1 / 6)
    else:
        decay = exp_nonpositive(-z)
        inverse_expm1 = decay / (1 - decay)  # 1 / (e^z - 1)
        push = drift * inverse_expm1
        fall = inverse_expm1 * (z * (1 + inverse_expm1) - 1)
    return push, fall
