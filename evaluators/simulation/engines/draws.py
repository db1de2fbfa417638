"""The random times that all engines draw.

Each distribution of each machine has its own SplitMix64 stream (Steele, Lea and Flood 2014), so a machine meets
the same lives, repairs and processing times whatever happens elsewhere in the line.
"""

import math

import numpy as np

from evaluators.compiled import Record, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import (
    CONSTANT,
    ERLANG,
    EXPONENTIAL,
    GAMMA,
    LOGNORMAL,
    SAMPLES,
    WEIBULL,
)

# The constants of SplitMix64.
_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)

_SQUEEZE = 0.0331  # from Marsaglia and Tsang: it accepts most gamma draws without a logarithm


@inlined
def _mix(z: np.uint64) -> np.uint64:
    """Scramble 64 bits, as SplitMix64 does to turn its state into its output."""
    z = (z ^ (z >> np.uint64(30))) * _FIRST_MULTIPLIER
    z = (z ^ (z >> np.uint64(27))) * _SECOND_MULTIPLIER
    return z ^ (z >> np.uint64(31))


@inlined
def seed_stream(source: Record, seed: np.uint64) -> None:
    """Turn the stream's key, which names its place in the line, into its start for this run."""
    source.stream = _mix(seed + _mix(source.stream))


@inlined
def uniform(source: Record) -> float:
    """Draw the midpoint of one of 2^52 equal parts of the unit interval, which is never 0 or 1."""
    source.stream += _INCREMENT
    top_52_bits = np.int64(_mix(source.stream) >> np.uint64(12))
    return (float(top_52_bits) + 0.5) * 2.0**-52


@inlined
def _normal(source: Record) -> float:
    """Draw from the standard normal distribution by Marsaglia's polar method."""
    while True:
        x = 2 * uniform(source) - 1
        y = 2 * uniform(source) - 1
        square = x * x + y * y
        if square < 1:
            return x * math.sqrt(-2 * math.log(square) / square)


@inlined
def _gamma(source: Record, shape: float) -> float:
    """Draw from a gamma distribution with scale 1 by Marsaglia and Tsang's method, in their symbols.

    The method needs a shape of at least 1. Below that, Gamma(shape) = Gamma(shape + 1) x U^(1 / shape).
    """
    drawn_shape = shape
    if shape < 1:
        drawn_shape += 1
    d = drawn_shape - 1 / 3
    c = 1 / math.sqrt(9 * d)
    while True:
        x = _normal(source)
        v = (1 + c * x) ** 3
        u = uniform(source)
        if v > 0 and (u < 1 - _SQUEEZE * x**4 or math.log(u) < x * x / 2 + d * (1 - v + math.log(v))):
            break
    if shape < 1:
        return d * v * uniform(source) ** (1 / shape)
    return d * v


@inlined
def draw(source: Record, samples: Floats) -> float:
    """Draw a time from `source`, a `DRAW` record. `samples` holds the observed times that it may choose from."""
    if source.kind == EXPONENTIAL:
        return -math.log(uniform(source)) * source.mean
    if source.kind == CONSTANT:
        return source.mean
    return _draw_other(source, samples)


@kernel
def _draw_other(source: Record, samples: Floats) -> float:
    """Draw from one of the less common kinds. These are not inlined, which keeps the engines' loops small."""
    if source.kind == ERLANG:
        product = 1.0
        for _ in range(int(source.shape)):
            product *= uniform(source)
        return -math.log(product) * source.scale
    if source.kind == GAMMA:
        return _gamma(source, source.shape) * source.scale
    if source.kind == LOGNORMAL:
        return math.exp(source.shape * _normal(source)) * source.scale
    if source.kind == WEIBULL:
        return (-math.log(uniform(source))) ** (1 / source.shape) * source.scale
    chosen = source.first + int(uniform(source) * (source.end - source.first))
    return samples[chosen] * source.scale


@inlined
def residual_life(life: Record, samples: Floats) -> float:
    """Draw what is left of a life that is met at a random moment.

    Such a life is drawn in proportion to its length, and the moment is uniform within it. For a constant life that
    is a random phase. Weighting by length adds 1 to a gamma's shape and its variance to a lognormal's logarithm, and
    turns a Weibull of shape k into Gamma(1 + 1 / k)^(1 / k).
    """
    if life.kind == EXPONENTIAL:
        return -math.log(uniform(life)) * life.mean
    if life.kind == CONSTANT:
        whole = life.mean
    elif life.kind == LOGNORMAL:
        whole = math.exp(life.shape * (_normal(life) + life.shape)) * life.scale
    elif life.kind == WEIBULL:
        power = 1 / life.shape
        whole = _gamma(life, 1 + power) ** power * life.scale
    elif life.kind == SAMPLES:
        # They have a mean of 1, so end to end they are as long as they are many.
        moment = uniform(life) * (life.end - life.first)
        chosen = life.first
        while chosen < life.end - 1 and moment > samples[chosen]:
            moment -= samples[chosen]
            chosen += 1
        whole = samples[chosen] * life.scale
    else:
        whole = _gamma(life, 1 + life.shape) * life.scale
    return whole * uniform(life)
