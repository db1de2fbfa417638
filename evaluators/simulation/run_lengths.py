"""How long and how many the replications of a measurement are. Lengths are amounts of the line's output."""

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
# comes some hundreds of times, and the least length of one.
_BARE_SETTLINGS = 96
_LEAST_BARE_SETTLINGS = 2
# Where nothing is random, every replication ends at the same point of a burst or a batch. Only length shrinks that
# error, and it gets up to these seconds.
_STEADY_SECONDS = 0.05
_LAST_SECONDS = 0.5  # of work for a measurement that starts when time has run out
# A fast line that names no flow may need single parts for one design, as with no room before a packer. It would have
# been allowed 0.5% as a flow, so it gets this share of the cap on work, and not a wait of half a minute.
_FAST_LINES_SHARE = 0.1

Design = tuple[Planner, Floats]


class Experiment(NamedTuple):
    """The replications by which some designs are measured together."""

    runs: list[Run]  # one for each design, all of one length
    first: int  # replications in the first round
    allowed: int  # replications in all
    cost: float  # seconds for one replication of the slowest design
    lanes: int  # replications that its engine runs at once
    unsettled: list[bool]  # for each design, whether it needs longer to settle than a replication lasts


def experiment_for(designs: Sequence[Design], engines: Sequence[Engine], settings: Settings) -> Experiment:
    """Plan the measurement of these designs, each on its engine.

    A run of length X has a relative variance of about noise / X, which the first round should bring to the
    precision. It must also be long beside the time to settle, and fit within the cap on work.
    """
    chosen = [(planner, sizes, engine) for (planner, sizes), engine in zip(designs, engines, strict=True)]
    cost = max(planner.cost(engine, sizes) for planner, sizes, engine in chosen)
    cap = min(_cap_on_work(planner, sizes, engine) for planner, sizes, engine in chosen)
    split = 1
    if any(planner.noise.phased for planner, _ in designs):
        split = _PHASED
    first = settings.first_round * split
    most = settings.most_replications * split

    noise = max(planner.noise.total for planner, _ in designs)
    for_precision = noise * (2 / settings.precision) ** 2 / (_REMOVED * first)
    # Many short replications rather than a few long ones, since a request to stop is heard only between them.
    for_precision = min(for_precision, cap * max(settings.effort, 1) / (most * cost))
    settling = [planner.settling(sizes) for planner, sizes in designs]
    for_settling = min(_SETTLINGS * max(settling), 2 * split * for_precision)
    bare_settling = max(planner.settling(0 * sizes) for planner, sizes in designs)
    for_every_stop = max(_BARE_SETTLINGS / first, _LEAST_BARE_SETTLINGS) * bare_settling
    for_end_effects = 0.0
    if not all(planner.noise.total for planner, _ in designs):
        for_end_effects = min(max(settling) / settings.precision, _STEADY_SECONDS / (first * cost))
    seconds = cap * settings.effort
    if settings.runner.out_of_time:
        seconds = _LAST_SECONDS
    affordable = seconds / ((1 + _WARM_UP) * first * cost)
    length = min(max(for_precision, for_every_stop, for_settling, for_end_effects), affordable)

    warm_up = min(max(settling), max(_WARM_UP * length, min(bare_settling, length / 2)))
    batches = _BATCHES // split
    each = cost * (warm_up + length)
    return Experiment(
        runs=[planner.run(sizes, engine, warm_up, length, batches) for planner, sizes, engine in chosen],
        first=first,
        allowed=rounded(np.clip(cap * settings.effort / each * (1 - 1e-9), first, most)),
        cost=each,
        lanes=max(planner.side_by_side(engine) for planner, _, engine in chosen),
        unsettled=[amount > 2 * length for amount in settling],
    )


def _cap_on_work(planner: Planner, sizes: Floats, engine: Engine) -> float:
    """The most seconds that one design may take, at an effort of 1."""
    if planner.network.may_run_as_fluid and engine is not Engine.FLUID and planner.is_fast(sizes):
        return WORK_CAP * _FAST_LINES_SHARE
    return WORK_CAP


def rounded(replications: float, multiple: int = ROUND) -> int:
    """`replications`, rounded up to a whole `multiple`."""
    return multiple * math.ceil(replications / multiple)
