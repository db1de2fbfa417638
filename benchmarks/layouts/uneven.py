"""The decomposition on random rows with uneven cycles and little storage: python -m benchmarks.layouts.uneven"""

import random
from typing import Any

import numpy as np

import interstage
from benchmarks.common import print_table

_HELD_OUT = range(
    160, 260
)  # the weights of `decomposition.sweeps.parts` were fitted on the seeds before these
_CVS = [[1], [0.5], [0.25], [0, 0.5], [0, 0.25, 0.5, 1], [0, 0, 1], [0.1, 0.3], [1, 1.5]]
_PRECISION = 0.01


def random_row(seed: int) -> dict[str, Any]:
    """2 to 30 stations. Most rows have buffers of 4 at the most, and two in three have stops."""
    draw = random.Random(seed)
    length, spread = draw.choice([2, 3, 5, 8, 12, 20, 30]), draw.choice([0, 0.05, 0.15, 0.4])
    largest, stop = draw.choice([0, 0, 1, 2, 4, 10, 30]), draw.choice([0, 0, 1, 3, 10, 30])
    parallel, cvs, stations = draw.random() < 0.25, draw.choice(_CVS), []
    for i in range(length):
        count, cv = draw.choice([1, 1, 2, 3, 5]) if parallel else 1, draw.choice(cvs)
        station = {"name": f"S{i + 1}", "rate": (1 + spread * draw.uniform(-1, 1)) / count, "count": count}
        station["processing"] = {"gamma": cv} if cv else "constant"
        if stop and draw.random() < 0.7:
            mttr = stop * draw.uniform(0.5, 1.5)
            station |= {"mttr": mttr, "mttf": mttr / draw.uniform(0.02, 0.15)}
        if i < length - 1:
            station["buffer"] = draw.randint(0, largest)
        stations.append(station)
    failures = "time" if draw.random() < 0.15 else "operation"
    return {"lines": [{"flow": "parts", "failures": failures, "stations": stations}]}


def error(seed: int) -> float:
    guessed, real = (
        interstage.evaluate(random_row(seed), method, precision=_PRECISION, bottleneck=False, jobs=1).lines[0]
        for method in ("decomposition", "simulation")
    )
    return abs(guessed.throughput / real.throughput - 1)


if __name__ == "__main__":
    errors = np.array([error(seed) for seed in _HELD_OUT])
    row = [len(errors), f"{errors.mean():.1%}", f"{errors.max():.1%}", (errors < 0.1).sum()]
    print_table(["Rows", "Mean error", "Largest", "Within 10%"], [row])
