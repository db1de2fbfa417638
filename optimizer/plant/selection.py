"""One point from each line's curve under a shared limit: a Pyomo model, solved by HiGHS."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from optimizer.plant.highs import maximise

_SCALE = 1e5  # of both rows, so that the solver's absolute tolerances are negligible
_LIMIT_TOLERANCE = 1e-6  # on that scale
_LIMIT_ROUNDING = 1e-11  # as a share of the limit
_MOST_NODES = 20_000  # a limit on work that, unlike one on time, gives the same answer anywhere
_PYOMO = threading.Lock()  # It keeps state of its own while it is imported, and while it builds a model.


class Selection(NamedTuple):
    """The point that is chosen on each line's curve, and how sure the solver is of it."""

    points: list[int]
    status: str  # "optimal", or why the solver ended sooner
    gap: float  # how much more any selection could gain, as a share of this one's gain


def select(
    loads: Sequence[Floats], worths: Sequence[Floats], limit: float, *, exactly: bool
) -> Selection | None:
    """Select the most worth for at most `limit`, or for `exactly` that. Return None if the solver finds nothing."""
    with _PYOMO:
        return _select(loads, worths, limit, exactly)


def _select(
    loads: Sequence[Floats], worths: Sequence[Floats], limit: float, exactly: bool
) -> Selection | None:
    import pyomo.core as pyo

    # Loads and worths are counted from each curve's first point.
    room = max(limit - sum(load[0] for load in loads), 0.0)
    span = sum(float(np.ptp(worth)) for worth in worths) or 1.0
    slack = _LIMIT_ROUNDING * max(limit, 1.0)
    extra = [(load - load[0]) * _SCALE / (room or 1) for load in loads]
    gains = [(worth - worth[0]) * _SCALE / span for worth in worths]
    choices = [np.flatnonzero(load - load[0] <= room + slack).tolist() for load in loads]
    pairs = [(line, point) for line, points in enumerate(choices) for point in points]
    if len(pairs) == len(loads):
        return Selection([0] * len(loads), "optimal", 0.0)

    model = pyo.ConcreteModel()
    model.taken = pyo.Var(pairs, domain=pyo.Binary)
    model.one_each = pyo.Constraint(
        range(len(loads)), rule=lambda m, line: pyo.quicksum(m.taken[line, k] for k in choices[line]) == 1
    )
    used = pyo.quicksum(float(extra[line][k]) * model.taken[line, k] for line, k in pairs)
    at_least = None
    if exactly:
        at_least = _SCALE - _LIMIT_TOLERANCE
    model.limit = pyo.Constraint(expr=(at_least, used, _SCALE + _LIMIT_TOLERANCE))
    gained = pyo.quicksum(float(gains[line][k]) * model.taken[line, k] for line, k in pairs)
    model.worth = pyo.Objective(expr=gained, sense=pyo.maximize)

    solved = maximise(model, mip_rel_gap=0.0, mip_max_nodes=_MOST_NODES, mip_feasibility_tolerance=1e-9)
    if solved is None:
        return None
    points = [max(options, key=lambda k: model.taken[line, k].value) for line, options in enumerate(choices)]
    gap = abs(solved.bound - solved.objective) / max(abs(solved.objective), 1.0)
    status = "node limit"
    if solved.optimal:
        status = "optimal"
    return Selection(points, status, round(gap, 9))
