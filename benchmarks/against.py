"""Interstage beside its rivals, in one run."""

from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

import interstage
from benchmarks import rivals
from benchmarks.common import ANSWER_ONLY, cases, judged, runs_needed, seconds, timed
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate
from scenarios.model.scenario import Line


class Row(NamedTuple):
    """One comparison of speeds."""

    work: str
    measured: str
    ratio: float
    target: str  # for the ratio


_FIVE_MACHINES = [(1.0, 100.0, 10.0)] * 5
_BUFFER = 10  # after each of them but the last
# The lengths of the runs, each of which takes its simulator a few seconds at the most.
_OUR_PARTS = 2e7
_SIMPY_PARTS = 600_000
_SIMANTHA_TIME = 10_000
_PARTS_IN_BATCH = 3000  # of SimPy's run
_FLUID_BATCHES = 100
_LIVES_IN_FLUID_BATCH = 300  # of the station that stops least often
_TRIALS = 300  # of Optuna
_TRIAL_PARTS = 10_000
_SEEDS = 5  # of our runs, whose times are averaged


def _scenario(machines: list[rivals.Machine], size: int) -> dict[str, Any]:
    """A line of parts with a buffer of `size` between each two machines."""
    stations = [
        {"name": f"S{i}", "cycle_time": cycle, "mttf": mttf, "mttr": mttr, "buffer": size}
        for i, (cycle, mttf, mttr) in enumerate(machines)
    ]
    stations[-1]["buffer"] = 0
    return {"lines": [{"flow": "parts", "stations": stations}]}


def _seconds_to_precision(batches: Floats, taken: float) -> float:
    """Seconds to a 0.1% interval for a plain run, from the scatter of the batches of one that took `taken`."""
    return taken * runs_needed(batches) / len(batches)


def _seconds_to_evaluate(scenario: dict[str, Any]) -> float:
    """Our own time to a 0.1% interval, after a run that compiles."""
    evaluate = partial(interstage.evaluate, interstage.load(scenario), bottleneck=False)
    evaluate()
    times = []
    for seed in range(_SEEDS):
        taken, _ = timed(partial(evaluate, seed=seed))
        times.append(taken)
    return float(np.mean(times))


def parts() -> Iterator[Row]:
    """Five machines that make parts, against SimPy, and against Simantha if it is installed."""
    scenario = _scenario(_FIVE_MACHINES, _BUFFER)
    buffers = [_BUFFER] * (len(_FIVE_MACHINES) - 1)
    simpy_seconds, departures = timed(lambda: rivals.simpy_line(_FIVE_MACHINES, buffers, _SIMPY_PARTS, 0))
    planner = Planner(interstage.load(scenario).lines[0])
    run = planner.run(
        np.array(buffers, dtype=float), Engine.RECURSION, warm_up=0, length=_OUR_PARTS / LANES, batches=1
    )
    our_speed = _OUR_PARTS / seconds(lambda: replicate(run, range(LANES)))
    simpy_speed = _SIMPY_PARTS / simpy_seconds
    measured = f"{our_speed:,.0f} and {simpy_speed:,.0f}"
    yield Row("Parts a second on one core, against SimPy", measured, our_speed / simpy_speed, "5,000 or more")

    if find_spec("simantha"):
        taken, made = timed(lambda: rivals.simantha_line(_FIVE_MACHINES, buffers, _SIMANTHA_TIME))
        yield Row("The same, against Simantha", f"{made / taken:,.0f}", our_speed * taken / made, "none")

    ours = _seconds_to_evaluate(scenario)
    theirs = _seconds_to_precision(np.diff(departures[::_PARTS_IN_BATCH]), simpy_seconds)
    measured = f"{ours:.3f} s and {theirs:.0f} s"
    yield Row("Time to a 0.1% interval, against SimPy", measured, theirs / ours, "30,000 or more")


def fluid() -> Iterator[Row]:
    """The fluid reference lines of 10 and 20 stations, against a plain compiled event loop."""
    ours = []
    theirs = []
    for case in cases("lines"):
        (line,) = interstage.load(case["scenario"]).lines
        kind = case["id"].split()[0]
        if kind in ("paced", "mixed", "bottling") and len(line.stations) in (10, 20):
            theirs.append(_seconds_of_plain_loop(line, case["throughput"]))
            ours.append(_seconds_to_evaluate(case["scenario"]))
    ratios = np.divide(theirs, ours)
    measured = f"{sum(ours):.1f} s and {sum(theirs):.1f} s for {len(ours)} lines"
    measured += f"; line by line {min(ratios):.1f} to {max(ratios):.0f}"
    work = "Time to a 0.1% interval on fluid lines, against a plain loop"
    yield Row(work, measured, sum(theirs) / sum(ours), "6 or more")


def _seconds_of_plain_loop(line: Line, throughput: float) -> float:
    """The plain loop's time to a 0.1% interval. It must arrive at the line's known `throughput`."""
    rate = np.array([station.rate for station in line.stations])
    mttf = np.array([station.mttf for station in line.stations])
    mttr = np.array([station.mttr for station in line.stations])
    span = _LIVES_IN_FLUID_BATCH * float(mttf.max())
    simulate = partial(rivals.plain_fluid_line, rate, mttf, mttr, np.array(line.installed), span)
    simulate(1)  # to compile it
    taken, batches = timed(lambda: simulate(_FLUID_BATCHES))
    assert abs(batches.mean() / throughput - 1) < 0.005
    return _seconds_to_precision(batches, taken)


def search() -> Iterator[Row]:
    """The best split of the storage of ten machines, against Optuna over SimPy."""
    draw = np.random.default_rng(0).uniform
    machines = [(draw(0.9, 1.1), draw(60, 300), draw(4, 16)) for _ in range(10)]
    size = 15
    total = size * (len(machines) - 1)
    scenario = _scenario(machines, size)
    theirs, their_split = timed(lambda: rivals.optuna_over_simpy(machines, total, _TRIALS, _TRIAL_PARTS))
    ours = seconds(lambda: interstage.size(scenario, total=total), repeats=1)

    (sized,) = interstage.size(scenario, total=total, **ANSWER_ONLY).lines
    our_design, their_design = judged(scenario, [buffer.size for buffer in sized.buffers], their_split)
    gain, width = np.array(our_design.gain_over(their_design)) / their_design.performance.throughput
    measured = f"{ours:.1f} s and {theirs:.0f} s; our split makes {gain:+.2%} \N{PLUS-MINUS SIGN} {width:.2%}"
    work = f"`size --total`, against {_TRIALS} Optuna trials over SimPy"
    yield Row(work, measured, theirs / ours, "1,000 or more")
