"""Whether a flow may stand in for a line's parts, found by running the line both ways.

Both engines open with the same stock and meet the same stops, so a short run shows their difference far more sharply
than it shows either figure. The flow is accepted once the whole 95% interval of each difference lies within that
figure's tolerance. Until then the runs are made longer, for as long as that is affordable. The random numbers are the
same for every seed, so a design is always simulated in the same way.
"""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from evaluators.protocol import Floats, Performance
from evaluators.runner import Runner
from evaluators.simulation import opening
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.tally import Tally
from evaluators.simulation.estimate import half_width
from evaluators.simulation.performance import averages, performance
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, Run, joined, replicate, starts
from evaluators.simulation.settings import Settings
from scenarios.errors import InputError

# How far a flow's figures may be from those of parts. Throughput's tolerance is the caller's.
SHARE_TOLERANCE = 0.01  # of a station's or a crew's time, which is printed to about this
STOCK_TOLERANCE = 0.02  # of the work in process, and of the lead time
LEVEL_TOLERANCE = 0.05  # of a mean level, beyond what one cycle puts in or takes out
WAIT_TOLERANCE = 0.05  # of the mean repair time, for the wait for a crew
ENDS_TOLERANCE = 0.05  # of the time for which a buffer is empty or full, once that is corrected

_RUNS = 2 * LANES  # fill the lanes of two cores, and give an interval fifteen degrees of freedom
_BATCHES = 6  # of one run, to which a buffer's times empty and full are fitted; one more is the warm-up
_FIRST_SECONDS = 0.04  # of work for the shortest runs: enough to show what goes wrong in every cycle
_GROWTH = 3  # of the runs' length from one try to the next
_FEWEST_STOPS = 30  # in all runs together, so that levels and shares are seen to move, if that is affordable
_UNAFFORDABLE = 20.0  # seconds; a line that needs more for the least possible runs is not checked
_NO_WARM_UP = 1e-9  # of a run's length; the engines need some
_SPREAD_OF_ONE_BATCH = 0.25  # the most variance that a share can have; data with less say little of a slope

_OPENING_SEEDS = Settings().seeds(purpose=10, count=_RUNS)
_SEEDS = Settings().seeds(purpose=11, count=_RUNS)


class FlowCheck(NamedTuple):
    """What running one design both ways has shown."""

    accepted: bool
    error: float = 0.0  # the most by which the flow's throughput may be off, as a share
    # The shares of time that each store was empty and full: (run, batch, store, 2). None if nothing was run.
    flow_ends: Floats | None = None
    parts_ends: Floats | None = None


UNCHECKED = FlowCheck(accepted=True)
REFUSED = FlowCheck(accepted=False)

_checks_done: WeakKeyDictionary[Planner, dict[Hashable, FlowCheck]] = WeakKeyDictionary()


def check_flow(
    planner: Planner,
    sizes: Floats,
    tolerance: float,
    seconds: float,
    runner: Runner,
    *,
    every_figure: bool = False,
) -> FlowCheck:
    """Run a design as a flow and as parts, with at most `seconds` of work in the last try.

    Throughput must agree within the share `tolerance`. With `every_figure`, all other figures must agree too.
    """
    done = _checks_done.setdefault(planner, {})
    key = (sizes.tobytes(), tolerance, seconds, every_figure)
    if key not in done:
        try:
            done[key] = _check(planner, sizes, tolerance, seconds, runner, every_figure)
        except InputError:  # The flow came to a halt. If the parts do too, their own run will say so.
            done[key] = REFUSED
    return done[key]


def _check(
    planner: Planner, sizes: Floats, tolerance: float, seconds: float, runner: Runner, every_figure: bool
) -> FlowCheck:
    seconds_a_unit = _RUNS * planner.cost(Engine.EVENTS, sizes)
    # No batch is shorter than one round of the last station's machines, so neither is a shorter try any quicker.
    shortest_batches = planner.run(sizes, Engine.EVENTS, 1, 1, _BATCHES).batches.lengths
    if shortest_batches.sum() * seconds_a_unit > _UNAFFORDABLE:
        return UNCHECKED
    shortest = shortest_batches[1:].sum()
    longest = max(seconds / seconds_a_unit, shortest)
    length = max(_FIRST_SECONDS / seconds_a_unit, shortest)
    stops_a_unit = _RUNS * planner.noise.stops.sum()
    if every_figure and stops_a_unit:
        length = max(length, _FEWEST_STOPS / stops_a_unit)
    length = min(length, longest)

    levels = _steady_levels(planner, sizes)
    while True:
        as_parts = planner.run(sizes, Engine.EVENTS, length / _BATCHES, length, _BATCHES)
        as_parts = as_parts._replace(levels=levels)
        as_flow = as_parts._replace(engine=Engine.FLUID)
        parts, flow = _replicate_both(as_parts, as_flow, runner)
        differences = _differences(_figures(as_flow, flow), _figures(as_parts, parts), as_parts, tolerance)
        if not every_figure:
            differences = differences[:, :1]
        gap = abs(differences.mean(axis=0))
        margin = np.array([half_width(column) for column in differences.T])
        if np.all(gap + margin <= 1):
            error = float(gap[0] + margin[0]) * tolerance
            return FlowCheck(True, error, _ends(as_flow, flow), _ends(as_parts, parts))
        # A short run's start and end can themselves make a gap, so only one far beyond its margin is final.
        if np.any(gap - 2 * margin > 1) or length >= longest:
            return REFUSED
        length = min(_GROWTH * length, longest)


def _steady_levels(planner: Planner, sizes: Floats) -> Floats:
    """An opening stock for each run, drawn from the flow's steady state, which short runs could not reach."""
    network = planner.network
    affordable = _FIRST_SECONDS / (_GROWTH * _RUNS * planner.cost(Engine.FLUID, sizes))
    length = min(planner.settling(sizes), affordable)
    run = planner.run(sizes, Engine.FLUID, _NO_WARM_UP * length, length, 1)._replace(idle_times=False)
    opened = starts(run, _OPENING_SEEDS).levels
    levels = np.maximum(opened + replicate(run, _OPENING_SEEDS).drift[:, 0], 0)
    return opening.of_parts(network, levels, sizes[network.buffers :])[:, : network.buffers]


def _replicate_both(as_parts: Run, as_flow: Run, runner: Runner) -> tuple[Tally, Tally]:
    halves = (slice(LANES), slice(LANES, None))
    tasks = [(as_parts._replace(levels=as_parts.levels[half]), _SEEDS[half]) for half in halves]
    return joined(runner.map(replicate, tasks)), replicate(as_flow, _SEEDS)


def _figures(run: Run, tally: Tally) -> list[Performance]:
    """Each replication's own figures."""
    figures = []
    for time, made, sums in zip(tally.time.sum(1), tally.made.sum(1), tally.sums.sum(1), strict=True):
        figures.append(performance(run, made / time, sums / time))
    return figures


def _differences(flows: list[Performance], parts: list[Performance], run: Run, tolerance: float) -> Floats:
    """How far each figure of the flow is from that of parts, in its tolerances: (run, figure), throughput first."""
    network = run.network
    moved_by_a_cycle = network.stores.quantity.copy()
    np.maximum.at(moved_by_a_cycle, network.links.store, network.links.quantity)
    mean_repair = network.modes.mttr.sum() / max(len(network.modes.mttr), 1)
    allowed = {  # by the figure's name: as a share of its value, and on top of that
        "throughput": (tolerance, 0.0),
        "work_in_process": (STOCK_TOLERANCE, 0.0),
        "lead_time": (STOCK_TOLERANCE, 0.0),
        "mean_level": (LEVEL_TOLERANCE, moved_by_a_cycle),
        "shares": (0.0, SHARE_TOLERANCE),
        "waiting_for_crew": (0.0, SHARE_TOLERANCE),
        "crew_utilisation": (0.0, SHARE_TOLERANCE),
        "crew_wait": (0.0, WAIT_TOLERANCE * mean_repair),
    }
    columns = []
    for name, (relative, absolute) in allowed.items():
        if getattr(parts[0], name) is None:
            continue
        of_flow = np.array([getattr(each, name) for each in flows]).reshape(_RUNS, -1)
        of_parts = np.array([getattr(each, name) for each in parts]).reshape(_RUNS, -1)
        columns.append((of_flow - of_parts) / (relative * of_parts.mean(axis=0) + absolute + 1e-300))
    return np.concatenate(columns, axis=1)


def _ends(run: Run, tally: Tally) -> Floats:
    """As `FlowCheck` keeps them. A store with no room is always both."""
    ends = averages(run.network, tally.sums).stores[..., 1:3]
    return np.where(run.network.room(run.sizes)[:, None] > 0, ends, 1.0)


def with_ends_of_parts(flow: Performance, check: FlowCheck) -> Performance:
    """A long run as a flow, with the shares of time that the stores would be empty and full of parts.

    The two always differ: a flow passes through a full buffer, where parts leave a gap in every cycle. So the
    share y of parts is fitted to the share x of the flow over the check's batches, as y = a + b x. A share is NaN
    where the fit cannot give it within `ENDS_TOLERANCE`: by the jackknife over runs, or since x hardly varied.
    """
    if check.flow_ends is None or check.parts_ends is None:
        return replace(flow, empty=None, full=None)
    long_run = np.array([flow.empty, flow.full]).T
    fitted, unsupported = _fitted(check.flow_ends, check.parts_ends, long_run)
    without_one = [
        _fitted(np.delete(check.flow_ends, run, 0), np.delete(check.parts_ends, run, 0), long_run)[0]
        for run in range(_RUNS)
    ]
    standard_error = np.sqrt((_RUNS - 1) * np.var(without_one, axis=0))
    shares = np.where(2 * standard_error + unsupported <= ENDS_TOLERANCE, np.clip(fitted, 0, 1), np.nan)
    return replace(flow, empty=shares[:, 0], full=shares[:, 1])


def _fitted(x: Floats, y: Floats, at: Floats) -> tuple[Floats, Floats]:
    """The fitted y where x is `at`, and how much of that rests on taking the slope as 1 for want of data."""
    x_mean = x.mean(axis=(0, 1))
    y_mean = y.mean(axis=(0, 1))
    xx = np.square(x - x_mean).sum(axis=(0, 1)) + _SPREAD_OF_ONE_BATCH
    xy = ((x - x_mean) * (y - y_mean)).sum(axis=(0, 1)) + _SPREAD_OF_ONE_BATCH
    return y_mean + xy / xx * (at - x_mean), abs(at - x_mean) * _SPREAD_OF_ONE_BATCH / xx
