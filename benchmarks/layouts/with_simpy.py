"""A plant in SimPy, written for speed: one process a machine, one timeout a part, and no interrupts."""

import random
from collections.abc import Generator
from typing import Any

import simpy

from benchmarks.layouts.lines import Cell, Plant


def throughputs(plant: Plant, replications: int, warm_up: float, length: float) -> list[float]:
    return [_replication(plant, seed, warm_up, length) for seed in range(replications)]


def _replication(plant: Plant, seed: int, warm_up: float, length: float) -> float:
    environment = simpy.Environment()
    draw = random.Random(seed).expovariate
    made = 0
    stores = [simpy.Container(environment, places, taken) for places, taken in plant.stores]
    crews = [simpy.Resource(environment, people) for people in plant.crews]

    def work(cell: Cell) -> Generator[Any, Any, None]:
        nonlocal made
        life = draw(1 / cell.mttf)
        is_last = cell is plant.cells[-1]
        while True:
            for store in cell.inputs:
                yield stores[store].get(1)
            left = cell.cycle
            while life < left:
                yield environment.timeout(life)
                left -= life
                life = draw(1 / cell.mttf)
                if cell.crew is None:
                    yield environment.timeout(draw(1 / cell.mttr))
                else:
                    with crews[cell.crew].request() as person:
                        yield person
                        yield environment.timeout(draw(1 / cell.mttr))
            life -= left
            yield environment.timeout(left)
            for store in cell.outputs:
                yield stores[store].put(1)
            if is_last and environment.now > warm_up:
                made += 1

    for cell in plant.cells:
        environment.process(work(cell))
    environment.run(warm_up + length)
    return made / length
