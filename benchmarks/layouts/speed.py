"""Time to a 0.1% interval on one core, against SimPy and Cimba. Compiling is left out on all sides."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np

import interstage
from benchmarks.against import Row
from benchmarks.layouts import with_simpy
from benchmarks.layouts.lines import SCENARIOS, Plant, plant

Rival = Callable[[Plant, int, float, float], list[float]]

_WARM_UP = 2000
_SEEDS = 5  # of our runs, whose times are averaged
_REPLICATIONS = 200  # tell the variance within a tenth
_LENGTH = 20_000


def rivals() -> Iterator[Row]:
    """A rival is charged its time for a unit of simulated time, times the length that a plain run needs.

    That length is the same for both, so it comes from the scatter of the quicker one. No warm-up is charged.
    """
    models: list[tuple[str, Rival, int, str]] = [("SimPy", with_simpy.throughputs, 3, "500 or more")]
    if find_spec("cimba"):
        from benchmarks.layouts import with_cimba

        models.append(("Cimba", with_cimba.throughputs, 20, "5 or more"))
    for name, scenario in SCENARIOS.items():
        loaded, described = interstage.load(scenario), plant(scenario)
        evaluate = partial(interstage.evaluate, loaded, bottleneck=False, jobs=1)
        (result,) = evaluate().lines
        ours = float(np.mean([_cpu(partial(evaluate, seed=seed)) for seed in range(_SEEDS)]))
        made = np.array(models[-1][1](described, _REPLICATIONS, _WARM_UP, _LENGTH))
        needed = _LENGTH * (1.96 * made.std(ddof=1) / made.mean() / 0.001) ** 2
        for rival, run, replications, target in models:
            theirs = (
                _cpu(partial(run, described, replications, 0, _LENGTH)) * needed / (replications * _LENGTH)
            )
            measured = (
                f"{ours:.2f} s and {theirs:.1f} s; they make {made.mean() / result.throughput - 1:+.2%}"
            )
            yield f"Time to a 0.1% interval with {name}, against {rival}", measured, theirs / ours, target


def _cpu(run: Callable[[], object]) -> float:
    start = time.process_time()
    run()
    return time.process_time() - start
