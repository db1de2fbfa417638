"""How long and how many the replications of a measurement are."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run
from evaluators.simulation.settings import ROUND, WORK_CAP, Settings

_BATCHES = 24  # of one replication, so that the control variates have enough rows to be fitted on
_PHASED = 6  # where regular stops keep their phases: this many times the replications, each that much shorter
_REMOVED = 32  # buffers and controls divide the variance by ten or more, so a first round is seldom too long
_SETTLINGS = 8  # the length of a replication, in what the line needs to settle, if that is affordable
_WARM_UP = 0.2  # the most, as a share of that length, beyond what the line without buffers needs
# In what the line without buffers needs to settle: the least length of all replications, so that each kind of stop
# comes some hundreds of times, and of one.
_BARE_SETTLINGS, _LEAST_BARE_SETTLINGS = 96, 2
_LAST_SECONDS = 0.5  # of work for a measurement that starts when time has run out
# A fast line that names no flow may need single parts for one design, as with no room before a packer. It would have
# been allowed 0.5% as a flow, so it gets this share of the cap on work, and not a wait of half a minute.
_FAST_LINES_SHARE = 0.1

Design = tuple[Planner, Floats]


class Plan(NamedTuple):
    runs: list[Run]  # of one length for all designs
    first: int  # replications in the first round
    allowed: int  # and in all
    cost: float  # of one replication of the dearest
    lanes: int  # replications that its engine runs at once
    unsettled: list[bool]  # which cannot settle within it


def plan_of(designs: Sequence[Design], engines: Sequence[Engine], settings: Settings) -> Plan:
    """A run of length X has a relative variance of about noise / X, which the first round should bring to the
    precision. It must also be long beside the time to settle, and fit within the cap on work.
    """
    chosen = [(planner, sizes, engine) for (planner, sizes), engine in zip(designs, engines, strict=True)]
    cost = max(planner.cost(engine, sizes) for planner, sizes, engine in chosen)
    spared = any(
        p.network.flow_is_open and e is not Engine.FLUID and p.is_fast(sizes) for p, sizes, e in chosen
    )
    cap = WORK_CAP * (_FAST_LINES_SHARE if spared else 1)
    shorter = _PHASED if any(planner.noise.phased for planner, _ in designs) else 1
    first, most = settings.first_round * shorter, settings.most * shorter

    noise = max(planner.noise.total for planner, _ in designs)
    needed = noise * (2 / settings.precision) ** 2 / (_REMOVED * first)
    # Many short replications rather than a few long ones, since a request to stop is heard only between them.
    needed = min(needed, cap * max(settings.effort, 1) / (most * cost))
    settling = [planner.settling(sizes) for planner, sizes in designs]
    bare = max(planner.settling(0 * sizes) for planner, sizes in designs)
    shortest = max(_BARE_SETTLINGS / first, _LEAST_BARE_SETTLINGS) * bare
    length = max(needed, shortest, min(_SETTLINGS * max(settling), 2 * shorter * needed))
    seconds = _LAST_SECONDS if settings.runner.out_of_time else cap * settings.effort
    length = min(length, seconds / ((1 + _WARM_UP) * first * cost))

    warm_up = min(max(settling), max(_WARM_UP * length, min(bare, length / 2)))
    each = cost * (warm_up + length)
    return Plan(
        runs=[planner.run(sizes, e, warm_up, length, _BATCHES // shorter) for planner, sizes, e in chosen],
        first=first,
        allowed=rounded(np.clip(cap * settings.effort / each * (1 - 1e-9), first, most)),
        cost=each,
        lanes=max(planner.side_by_side(engine) for planner, _, engine in chosen),
        unsettled=[amount > 2 * length for amount in settling],
    )


def rounded(replications: float, multiple: int = ROUND) -> int:
    return multiple * math.ceil(replications / multiple)
