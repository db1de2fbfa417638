"""A line over a stretch of time: what many shifts make, and how a typical one goes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.protocol import Floats
from evaluators.simulation.engine_choice import for_throughput
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.tally import Batches
from evaluators.simulation.performance import averages, mean_levels
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, replicate
from evaluators.simulation.settings import WORK_CAP, Settings

_FLOW_ERROR = 0.002  # that a line of parts may have as a flow: small beside the spread between shifts
_OUTPUTS_PURPOSE = 4
_TIMELINE_PURPOSE = 5
_SHIFTS = 16_384  # a chance is then within 0.01, nineteen times in twenty
_SECONDS = 2.0  # of work for them, at an effort of 1
_FEWEST = 5120  # keep a chance within 0.015, and are worth the whole cap on work
_TASKS = 16  # of one group of lanes each, so that regular stops meet in many phases
_WARM_UP = 0.2  # the most, as a share of the shifts that the work would allow
_CANDIDATES = 64  # shifts among which to find a typical one
_CANDIDATE_SECONDS = 0.2  # of work for them; a report should not wait for its picture


class Timeline(NamedTuple):
    """One shift, in even steps of time."""

    shares: Floats  # (step, station, 4): WORKING, DOWN, STARVED, BLOCKED
    level: Floats  # (step, variable)
    made: Floats  # (step,)


def outputs(planner: Planner, sizes: Floats, length: float, settings: Settings) -> Floats:
    """What each of many shifts makes. They follow each other in long runs, so each opens in the steady state.

    There are fewer of them where the work would pass its cap. Every design meets the same random numbers.
    """
    (run,) = _runs_by_the_clock(planner, sizes[None], settings)
    pace = capacity(planner.network).ceiling
    shifts_a_second = settings.effort / (planner.cost(run.engine, sizes) * pace * length)
    affordable = max(_SECONDS * shifts_a_second, min(_FEWEST, WORK_CAP * shifts_a_second))
    tasks = int(np.clip(affordable // LANES, 1, _TASKS))
    runs = LANES * tasks
    shifts_a_run = int(np.clip(affordable, runs, _SHIFTS)) // runs
    longest_warm_up = max(shifts_a_run, _WARM_UP * affordable / runs) * length
    warm_up = min(planner.settling(sizes) / pace, longest_warm_up)
    run = run._replace(batches=_spans_of_time(warm_up, length, shifts_a_run), idle_times=False)
    seeds = settings.seeds(_OUTPUTS_PURPOSE, runs)
    groups = [(run, seeds[start : start + LANES]) for start in range(0, runs, LANES)]
    return np.concatenate(settings.runner.map(_made, groups)).ravel()


def typical(
    planner: Planner,
    designs: Floats,
    throughputs: Floats,
    length: float,
    settings: Settings,
    steps: int = 240,
) -> list[Timeline]:
    """One shift for each of `designs`, on the same stops. Each opens with its mean levels and every machine up.

    A stop comes after the same amount of work in each design, so its clock time moves.
    """
    runs = [run._replace(worn=False) for run in _runs_by_the_clock(planner, designs, settings)]
    cost = max(planner.cost(run.engine, run.sizes) for run in runs) * float(np.sum(throughputs)) * length
    candidates = int(np.clip(_CANDIDATE_SECONDS * settings.effort / cost, LANES, _CANDIDATES))
    seed = _typical_seed(runs, throughputs, length, settings.seeds(_TIMELINE_PURPOSE, candidates))

    timelines = []
    for run in runs:
        tally = replicate(run._replace(batches=_spans_of_time(0, length / steps, steps)), [seed])
        stations, stores, _ = averages(run.network, tally.sums[0])
        timelines.append(Timeline(stations[..., :4], mean_levels(run, stores[..., 0]), tally.made[0]))
    return timelines


def _typical_seed(runs: Sequence[Run], throughputs: Floats, length: float, seeds: list[int]) -> int:
    """The seed of the shift whose output, and whose gains over the first design, lie nearest to the long run's."""
    whole_shift = _spans_of_time(0, length, 1)
    made = np.array([_made(run._replace(batches=whole_shift), seeds)[:, 0] for run in runs])
    misses = made - length * np.asarray(throughputs)[:, None]  # (design, seed)
    misses[1:] -= misses[0]
    spread = misses.std(axis=1, keepdims=True) + 1e-12 * made.max() + 1e-30  # never 0, even if nothing stops
    distances = ((misses / spread) ** 2).sum(axis=0)
    return seeds[int(distances.argmin())]


def _runs_by_the_clock(planner: Planner, designs: Floats, settings: Settings) -> list[Run]:
    """A run for each design, all on one engine that has one clock for the whole line, as the recursion has not."""
    engine = Engine.FLUID
    for sizes in designs:
        planner.refuse_lock_up(sizes)
        if for_throughput(planner, sizes, _FLOW_ERROR, settings.runner) is not Engine.FLUID:
            engine = Engine.EVENTS
    return [planner.run(sizes, engine, 1, 1, 1) for sizes in designs]


def _spans_of_time(warm_up: float, span: float, count: int) -> Batches:
    return Batches(np.append(warm_up, np.full(count, span, dtype=float)), by_time=True)


def _made(run: Run, seeds: list[int]) -> Floats:
    return replicate(run, seeds).made
