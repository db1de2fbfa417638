"""A line over a stretch of time: what many shifts make, and how a typical one goes."""

from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.tally import Batches
from evaluators.simulation.performance import averages, mean_levels
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate
from evaluators.simulation.settings import WORK_CAP, Settings

_FLOW_ERROR = 0.002  # that a line of parts may have as a flow: small beside the spread between shifts
_OUTPUTS_PURPOSE, _TIMELINE_PURPOSE = 4, 5
_SHIFTS = 16_384  # a chance is then within 0.01, nineteen times in twenty
_SECONDS = 2.0  # of work for them, at an effort of 1
_FEWEST = 5120  # keep a chance within 0.015, and are worth the whole cap on work
_TASKS = 16  # of one group of lanes each, so that regular stops meet in many phases
_CANDIDATES = 64  # shifts among which to find a typical one
_CANDIDATE_SECONDS = 0.2


class Timeline(NamedTuple):
    """One shift, in even steps of time."""

    shares: Floats  # (step, station, 4): WORKING, DOWN, STARVED, BLOCKED
    level: Floats  # (step, variable)
    made: Floats  # (step,)


def outputs(planner: Planner, sizes: Floats, length: float, settings: Settings) -> Floats:
    """What each of many shifts makes. They follow each other in long runs, so each opens in the steady state.

    There are fewer of them where the work would pass its cap. Every design meets the same random numbers.
    """
    run, pace = _in_time(planner, sizes, sizes[None]), capacity(planner.network).ceiling
    a_second = settings.effort / (planner.cost(run.engine, sizes) * pace * length)
    affordable = max(_SECONDS * a_second, min(_FEWEST, WORK_CAP * a_second))
    tasks = int(np.clip(affordable // LANES, 1, _TASKS))
    each = int(np.clip(affordable, LANES * tasks, _SHIFTS)) // (LANES * tasks)
    warm_up = min(planner.settling(sizes) / pace, max(each, 0.2 * affordable / (LANES * tasks)) * length)
    run = run._replace(batches=Batches(np.array([warm_up, *[length] * each]), by_time=True), shares=False)
    seeds = np.array(settings.seeds(_OUTPUTS_PURPOSE, LANES * tasks), np.uint64).reshape(tasks, LANES)
    return np.concatenate(settings.runner.map(_made, [(run, group) for group in seeds])).ravel()


def typical(
    planner: Planner,
    designs: Floats,
    throughputs: Floats,
    length: float,
    settings: Settings,
    steps: int = 240,
) -> list[Timeline]:
    """One shift for each of `designs`, on the same stops. Each opens with its mean levels and every machine up.

    Of many such shifts it is the one whose outputs, and their differences from the first design's, lie nearest to
    the long-run `throughputs`. A stop comes after the same amount of work in each design, so its clock time moves.
    """
    runs = [_in_time(planner, sizes, designs)._replace(worn=False) for sizes in designs]
    cost = max(planner.cost(run.engine, run.sizes) for run in runs) * float(np.sum(throughputs)) * length
    count = int(np.clip(_CANDIDATE_SECONDS * settings.effort / cost, LANES, _CANDIDATES))
    seeds, whole = settings.seeds(_TIMELINE_PURPOSE, count), Batches(np.array([0, length]), by_time=True)
    made = np.array([_made(run._replace(batches=whole), seeds)[:, 0] for run in runs])
    misses = made - length * np.asarray(throughputs)[:, None]
    misses[1:] -= misses[0]
    seed = seeds[
        int(
            ((misses / (misses.std(axis=1, keepdims=True) + 1e-12 * made.max() + 1e-30)) ** 2)
            .sum(axis=0)
            .argmin()
        )
    ]

    timelines = []
    for run in runs:
        tally = replicate(
            run._replace(batches=Batches(np.array([0, *[length / steps] * steps]), by_time=True)), [seed]
        )
        stations, stores, _ = averages(run.network, tally.sums[0])
        timelines.append(Timeline(stations[..., :4], mean_levels(run, stores[..., 0]), tally.made[0]))
    return timelines


def _in_time(planner: Planner, sizes: Floats, together: Floats) -> Run:
    """On an engine that has one clock for the whole line, which the recursion has not."""
    planner.check(sizes)
    engine = planner.engine(together, _FLOW_ERROR)
    return planner.run(sizes, Engine.EVENTS if engine is Engine.RECURSION else engine, 1, 1, 1)


def _made(run: Run, seeds: Floats | list[int]) -> Floats:
    return replicate(run, seeds).made
