"""Time to a 0.1% interval on one core, against SimPy and Cimba. Compiling is left out on all sides."""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from importlib.util import find_spec

import numpy as np

import interstage
from benchmarks.against import Row
from benchmarks.common import runs_needed
from benchmarks.layouts.lines import SCENARIOS, Plant, plant

_RIVALS = {"SimPy": (3, "500 or more"), "Cimba": (20, "5 or more")}  # the replications timed, and the target
_WARM_UP = 2000
_SEEDS = 5  # of our runs, whose times are averaged
_REPLICATIONS = 200  # tell the variance within a tenth
_LENGTH = 20_000


def rivals() -> Iterator[Row]:
    """A rival is charged its time for a unit of simulated time, times the length that a plain run needs.

    That length is the same for both, so it comes from the scatter of the quicker one. No warm-up is charged.
    """
    installed = [rival for rival in _RIVALS if find_spec(rival.lower())]
    with fresh_process() as process:
        for name, scenario in SCENARIOS.items():
            evaluate = partial(interstage.evaluate, interstage.load(scenario), bottleneck=False, jobs=1)
            throughput = evaluate().lines[0].throughput
            described = plant(scenario)
            ours = float(np.mean([_cpu_seconds(partial(evaluate, seed=seed)) for seed in range(_SEEDS)]))
            made = process.submit(run, installed[-1], described, _REPLICATIONS, _WARM_UP, _LENGTH).result()
            needed = _LENGTH * runs_needed(np.array(made))
            difference = np.mean(made) / throughput - 1
            for rival in installed:
                replications, target = _RIVALS[rival]
                timed_run = partial(run, rival, described, replications, 0, _LENGTH)
                taken = process.submit(_cpu_seconds, timed_run).result()
                theirs = taken * needed / (replications * _LENGTH)
                work = f"Time to a 0.1% interval with {name}, against {rival}"
                measured = f"{ours:.2f} s and {theirs:.1f} s; they make {difference:+.2%}"
                yield Row(work, measured, theirs / ours, target)


def fresh_process() -> ProcessPoolExecutor:
    """A process for the rivals. Cimba 0.9.6 cannot compile a model if numba compiled anything before its import."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def run(rival: str, described: Plant, replications: int, warm_up: float, length: float) -> list[float]:
    """The throughput of each replication."""
    model = import_module(f"benchmarks.layouts.with_{rival.lower()}")
    return model.throughputs(described, replications, warm_up, length)


def _cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start
