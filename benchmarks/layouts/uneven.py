"""The decomposition on random rows with uneven cycles and little storage: python -m benchmarks.layouts.uneven"""

import random
from functools import partial
from typing import Any

import numpy as np

import interstage
from benchmarks.common import print_table

# The weights of `decomposition.sweeps.parts` were fitted on the seeds before these.
_HELD_OUT = range(160, 260)
_CVS: list[list[float]] = [[1], [0.5], [0.25], [0, 0.5], [0, 0.25, 0.5, 1], [0, 0, 1], [0.1, 0.3], [1, 1.5]]
_PRECISION = 0.01


def random_row(seed: int) -> dict[str, Any]:
    """An invented line of 2 to 30 stations. Most have buffers of 4 at the most, and two in three have stops."""
    draw = random.Random(seed)
    length = draw.choice([2, 3, 5, 8, 12, 20, 30])
    rate_spread = draw.choice([0, 0.05, 0.15, 0.4])
    largest_buffer = draw.choice([0, 0, 1, 2, 4, 10, 30])
    typical_stop = draw.choice([0, 0, 1, 3, 10, 30])
    has_parallel_machines = draw.random() < 0.25
    cvs = draw.choice(_CVS)
    stations = []
    for i in range(length):
        count = 1
        if has_parallel_machines:
            count = draw.choice([1, 1, 2, 3, 5])
        cv = draw.choice(cvs)
        rate = (1 + rate_spread * draw.uniform(-1, 1)) / count
        station = {"name": f"S{i + 1}", "rate": rate, "count": count, "processing": "constant"}
        if cv:
            station["processing"] = {"gamma": cv}
        if typical_stop and draw.random() < 0.7:
            mttr = typical_stop * draw.uniform(0.5, 1.5)
            station |= {"mttr": mttr, "mttf": mttr / draw.uniform(0.02, 0.15)}
        if i < length - 1:
            station["buffer"] = draw.randint(0, largest_buffer)
        stations.append(station)
    failures = "operation"
    if draw.random() < 0.15:
        failures = "time"
    return {"lines": [{"flow": "parts", "failures": failures, "stations": stations}]}


def error(seed: int) -> float:
    """The decomposition's relative error in the throughput of one row."""
    evaluate = partial(interstage.evaluate, random_row(seed), precision=_PRECISION, bottleneck=False, jobs=1)
    by_formula = evaluate("decomposition").lines[0].throughput
    simulated = evaluate("simulation").lines[0].throughput
    return abs(by_formula / simulated - 1)


if __name__ == "__main__":
    errors = np.array([error(seed) for seed in _HELD_OUT])
    row = [len(errors), f"{errors.mean():.1%}", f"{errors.max():.1%}", (errors < 0.1).sum()]
    print_table(["Rows", "Mean error", "Largest", "Within 10%"], [row])
