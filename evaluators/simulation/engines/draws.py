"""Random times, shared by the engines.

Each distribution of each machine has its own SplitMix64 stream (Steele, Lea and Flood 2014), so a machine meets
the same lives, repairs and processing times whatever happens elsewhere in the line.
"""

import math

import numpy as np

from evaluators.compiled import Record, inlined, kernel
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import CONSTANT, ERLANG, EXPONENTIAL, GAMMA, LOGNORMAL, WEIBULL

_GOLDEN, _FIRST, _SECOND = (
    np.uint64(0x9E3779B97F4A7C15),
    np.uint64(0xBF58476D1CE4E5B9),
    np.uint64(0x94D049BB133111EB),
)


@inlined
def _mix(z: np.uint64) -> np.uint64:
    z = (z ^ (z >> np.uint64(30))) * _FIRST
    z = (z ^ (z >> np.uint64(27))) * _SECOND
    return z ^ (z >> np.uint64(31))


@inlined
def seed_stream(source: Record, seed: np.uint64) -> None:
    """Turn the stream's key, which names its place in the line, into its start for this run."""
    source.stream = _mix(seed + _mix(source.stream))


@inlined
def uniform(source: Record) -> float:
    source.stream += _GOLDEN
    return (float(np.int64(_mix(source.stream) >> np.uint64(12))) + 0.5) * 2.0**-52


@inlined
def _normal(source: Record) -> float:
    """Marsaglia's polar method."""
    while True:
        x, y = 2 * uniform(source) - 1, 2 * uniform(source) - 1
        radius = x * x + y * y
        if radius < 1:
            return x * math.sqrt(-2 * math.log(radius) / radius)


@inlined
def _gamma(source: Record, shape: float) -> float:
    """Marsaglia and Tsang's method, at scale 1."""
    small = shape < 1
    d = shape + small - 1 / 3
    c = 1 / math.sqrt(9 * d)
    while True:
        x = _normal(source)
        v = (1 + c * x) ** 3
        u = uniform(source)
        if v > 0 and (u < 1 - 0.0331 * x**4 or math.log(u) < x * x / 2 + d * (1 - v + math.log(v))):
            return d * v * uniform(source) ** (1 / shape) if small else d * v


@kernel
def _shaped(source: Record, samples: Floats) -> float:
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
    return samples[source.first + int(uniform(source) * (source.end - source.first))] * source.scale


@inlined
def draw(source: Record, samples: Floats) -> float:
    if source.kind == EXPONENTIAL:
        return -math.log(uniform(source)) * source.mean
    return source.mean if source.kind == CONSTANT else _shaped(source, samples)


@inlined
def remainder(life: Record) -> float:
    """What is left of a life that is met at a random moment.

    Such a life is drawn in proportion to its length, and the moment is uniform within it. For a constant life that
    is a random phase. Weighting by length adds 1 to a gamma's shape and its variance to a lognormal's logarithm.
    """
    if life.kind == EXPONENTIAL:
        return -math.log(uniform(life)) * life.mean
    if life.kind == CONSTANT:
        whole = life.mean
    elif life.kind == LOGNORMAL:
        whole = math.exp(life.shape * (_normal(life) + life.shape)) * life.scale
    else:
        shape, power = (1 / life.shape, 1 / life.shape) if life.kind == WEIBULL else (life.shape, 1.0)
        whole = _gamma(life, 1 + shape) ** power * life.scale
    return whole * uniform(life)
