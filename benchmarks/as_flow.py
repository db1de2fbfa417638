"""How far a flow is from the same line as parts, on invented lines with packs, ovens, conveyors and crews."""

from typing import Any

import numpy as np

from benchmarks.common import print_table
from evaluators.simulation.planning import OPEN_FLOW_ERROR, Planner
from evaluators.simulation.replication import Engine, replicate
from scenarios.reading.load import load

_LINES = 80
_MINUTES = 4000  # for each of eight runs. Both engines meet the same stops, so the difference is sharp


def packing_line(seed: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    pack, layer, oven = (int(random.choice(each)) for each in ([4, 6, 12, 24], [1, 1, 5, 20], [1, 1, 1, 12]))
    pace = pack * random.choice([1.5, 4, 12])

    def station(name: str, rate: float, batches: int = 0, **keys: Any) -> dict[str, Any]:
        mttr, count = random.uniform(0.7, 3), int(random.choice([1, 1, 1, 2]))
        travel = random.uniform(0.1, 1) * (random.random() < 0.4)
        size = batches * random.uniform(0.8, 2) + rate * (random.choice([0.2, 1, 3]) + 1.25 * travel)
        keys |= {"buffer": {"size": int(size) + 1, "travel_time": travel}} if batches else {}
        keys |= {"crew": "Operator"} if seed % 3 == 0 else {}
        stops = {"mttf": mttr * random.uniform(8, 30), "mttr": mttr}
        return {"name": name, "rate": rate * random.uniform(1, 1.25) / count, "count": count, **stops, **keys}

    stations = [
        station("Filler", pace, oven),
        station("Oven", pace, oven + pack, takes=oven, makes=oven),
        station("Packer", pace / pack, layer, takes=pack),
        station("Stacker", pace / pack / layer, takes=layer),
    ]
    return {"lines": [{"stations": stations, "crews": {"Operator": 1}}]}


def errors(seed: int) -> tuple[float, float]:
    """The flow's error as estimated, and as found."""
    planner = Planner(load(packing_line(seed)).lines[0])
    sizes = planner.network.variables.installed
    length = _MINUTES * planner.network.machines.rate[-1]

    def throughput(engine: Engine) -> float:
        run = planner.run(sizes, engine, length / 20, length, 1)
        tally = replicate(run._replace(levels=0 * sizes), range(8))
        return float(tally.made.sum() / tally.time.sum())

    found = throughput(Engine.FLUID) / throughput(planner.engine_of_parts(sizes[None])) - 1
    return float(planner.flow_error(sizes[None])[0]), abs(found)


if __name__ == "__main__":
    estimated, found = np.array([errors(seed) for seed in range(_LINES)]).T
    taken = estimated < OPEN_FLOW_ERROR
    print_table(
        ["Run as", "Lines", "Mean error of a flow", "Largest"],
        [
            (name, chosen.sum(), f"{found[chosen].mean():.2%}", f"{found[chosen].max():.2%}")
            for name, chosen in (("a flow", taken), ("parts", ~taken))
        ],
    )
