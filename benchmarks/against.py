"""Interstage beside its rivals, in one run."""

from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

import numpy as np

import interstage
from benchmarks import rivals
from benchmarks.common import ANSWER_ONLY, cases, judged, seconds, timed
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate

Row = tuple[str, str, float, str]  # the work, what was measured, the ratio and its target

_FIVE = [(1.0, 100.0, 10.0)] * 5
_TRIAL_PARTS = 10_000


def _scenario(machines: list[rivals.Machine], size: int) -> dict[str, Any]:
    stations = [
        {
            "name": f"S{i}",
            "cycle_time": cycle,
            "mttf": mttf,
            "mttr": mttr,
            "buffer": size * (i < len(machines) - 1),
        }
        for i, (cycle, mttf, mttr) in enumerate(machines)
    ]
    return {"lines": [{"flow": "parts", "stations": stations}]}


def _to_precision(batches: Floats, taken: float) -> float:
    """Seconds to a 0.1% interval for a plain run, from the scatter of the batches of one that took `taken`."""
    return taken * float(1.96 * batches.std(ddof=1) / batches.mean() / 0.001) ** 2 / len(batches)


def _evaluating(scenario: Any) -> float:
    loaded = interstage.load(scenario)
    interstage.evaluate(loaded, bottleneck=False)
    return float(
        np.mean(
            [timed(lambda s=s: interstage.evaluate(loaded, seed=s, bottleneck=False))[0] for s in range(5)]
        )
    )


def parts() -> Iterator[Row]:
    scenario, count = _scenario(_FIVE, 10), 600_000
    taken, left = timed(lambda: rivals.simpy_line(_FIVE, [10] * 4, count, 0))
    run = Planner(interstage.load(scenario).lines[0]).run(
        np.full(4, 10.0), Engine.RECURSION, 0, 2e7 / LANES, 1
    )
    ours, theirs = 2e7 / seconds(lambda: replicate(run, range(LANES))), count / taken
    yield (
        "Parts a second on one core, against SimPy",
        f"{ours:,.0f} and {theirs:,.0f}",
        ours / theirs,
        "5,000 or more",
    )
    if find_spec("simantha"):
        spent, made = timed(lambda: rivals.simantha_line(_FIVE, [10] * 4, 10_000))
        yield "The same, against Simantha", f"{made / spent:,.0f}", ours * spent / made, "none"
    ours, theirs = _evaluating(scenario), _to_precision(np.diff(left[::3000]), taken)
    yield (
        "Time to a 0.1% interval, against SimPy",
        f"{ours:.3f} s and {theirs:.0f} s",
        theirs / ours,
        "30,000 or more",
    )


def fluid() -> Iterator[Row]:
    times = []
    for case in cases("lines"):
        (line,) = interstage.load(case["scenario"]).lines
        if case["id"].split()[0] in ("paced", "mixed", "bottling") and len(line.stations) in (10, 20):
            data = [np.array([getattr(s, key) for s in line.stations]) for key in ("rate", "mttf", "mttr")]
            arguments = (*data, np.array(line.installed), 300 * float(data[1].max()))
            rivals.plain_fluid_line(*arguments, 1)
            taken, batches = timed(lambda arguments=arguments: rivals.plain_fluid_line(*arguments, 100))
            assert abs(batches.mean() / case["throughput"] - 1) < 0.005
            times.append((_evaluating(case["scenario"]), _to_precision(batches, taken)))
    ours, theirs = np.array(times).T
    measured = f"{ours.sum():.1f} s and {theirs.sum():.1f} s for {len(ours)} lines"
    measured += f"; line by line {min(theirs / ours):.1f} to {max(theirs / ours):.0f}"
    yield (
        "Time to a 0.1% interval on fluid lines, against a plain loop",
        measured,
        theirs.sum() / ours.sum(),
        "6 or more",
    )


def search() -> Iterator[Row]:
    draw = np.random.default_rng(0).uniform
    machines = [(draw(0.9, 1.1), draw(60, 300), draw(4, 16)) for _ in range(10)]
    scenario = _scenario(machines, 15)
    theirs, their_split = timed(lambda: rivals.optuna_over_simpy(machines, 135, 300, _TRIAL_PARTS))
    ours = seconds(lambda: interstage.size(scenario, total=135), 1)
    split = [buffer.size for buffer in interstage.size(scenario, total=135, **ANSWER_ONLY).lines[0].buffers]
    mine, other = judged(scenario, split, their_split)
    gain, width = (np.array(mine.gain_over(other)) / other.performance.throughput).tolist()
    measured = f"{ours:.1f} s and {theirs:.0f} s; our split makes {gain:+.2%} \N{PLUS-MINUS SIGN} {width:.2%}"
    yield "`size --total`, against 300 Optuna trials over SimPy", measured, theirs / ours, "1,000 or more"
