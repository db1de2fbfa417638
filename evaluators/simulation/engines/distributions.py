"""The shapes that a scenario gives for its times, turned into the parameters that `draws` works with."""

import math
from collections.abc import Sequence

import numpy as np

from evaluators.compiled import Table
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines import records
from scenarios.model.values.distributions import Life, Processing, Repair

Shape = Life | Repair | Processing

_MOST_ERLANG_FACTORS = 8  # beyond this, the gamma method is quicker than a product of uniforms
_ORDER_DIGITS = 12  # so that the cv of an Erlang gives back its whole order in spite of rounding


def describe(draws: Table, shapes: Sequence[Shape], means: Floats, keys: Integers) -> None:
    """Fill in a table of `DRAW` records, each with its shape, its mean and the key of its stream."""
    parameters = np.array([_parameters(shape) for shape in shapes]).reshape(-1, 3)
    draws["kind"], draws["shape"], unit_scale = parameters.T
    draws["scale"] = unit_scale * means
    draws["mean"] = means
    draws["stream"] = keys


def _parameters(shape: Shape) -> tuple[int, float, float]:
    """Return the kind, shape and scale of a draw with mean 1."""
    if shape.constant:
        return records.CONSTANT, 0.0, 1.0
    if shape.kind == "samples":
        return records.SAMPLES, 0.0, 1.0
    if shape.kind == "lognormal":
        variance = math.log1p(shape.cv**2)
        return records.LOGNORMAL, math.sqrt(variance), math.exp(-variance / 2)
    if isinstance(shape, Life) and shape.weibull and not shape.is_exponential:
        return records.WEIBULL, shape.weibull, 1 / math.gamma(1 + 1 / shape.weibull)
    order = round(shape.cv**-2, _ORDER_DIGITS)
    if order == 1:
        kind = records.EXPONENTIAL
    elif order % 1 == 0 and order <= _MOST_ERLANG_FACTORS:
        kind = records.ERLANG
    else:
        kind = records.GAMMA
    return kind, order, 1 / order


def pool_samples(*tables: tuple[Table, Sequence[Life | Repair]]) -> Floats:
    """Lay all lists of observed times end to end, each scaled to a mean of 1, and point each draw at its list.

    Each of `tables` is a table of `DRAW` records, with the shape of each.
    """
    pool: list[float] = []
    first_of_list: dict[int, int] = {}  # by its identity, so that a list that many modes share is kept once
    for draws, shapes in tables:
        for k, shape in enumerate(shapes):
            observed = shape.samples
            if not observed:
                continue
            if id(observed) not in first_of_list:
                first_of_list[id(observed)] = len(pool)
                pool.extend(np.array(observed) / np.mean(observed))
            draws["first"][k] = first_of_list[id(observed)]
            draws["end"][k] = draws["first"][k] + len(observed)
    return np.array(pool, dtype=float)


def clipped_mean(repair: Repair) -> float:
    """Return E[min(R, 1)] for a repair time R of this shape with mean 1."""
    if repair.constant:
        return 1.0
    if repair.samples:
        scaled = np.array(repair.samples) / np.mean(repair.samples)
        return float(np.minimum(scaled, 1).mean())
    if repair.lognormal:
        return math.erfc(math.sqrt(math.log1p(repair.cv**2) / 8))
    shape = repair.cv**-2  # of a gamma
    return 1 - math.exp((shape - 1) * math.log(shape) - shape - math.lgamma(shape))
