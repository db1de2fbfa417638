"""Small random sizing problems, and their answers by trying every design with plain arithmetic."""

import itertools
import random
from typing import NamedTuple

import numpy as np

from evaluators.models import FORMULAS
from scenarios.reading.load import load


class Design(NamedTuple):
    sizes: tuple
    throughput: float
    capital: float
    profit: float
    sold: float


def random_line(rng, stations, name="Line"):
    rows = []
    for i in range(stations):
        row = {
            "name": f"S{i}",
            "rate": rng.uniform(0.9, 1.2),
            "mttf": rng.uniform(15, 80),
            "mttr": rng.uniform(2, 9),
        }
        if i < stations - 1:
            step, least = rng.choice([1, 1, 2, 3, 2.5]), rng.choice([0, 0, 0, 2])
            row["buffer"] = {
                "size": rng.choice([0, 0, 3, 5]),
                "min": least,
                "step": step,
                "max": least + step * rng.randint(4, 9) + rng.choice([0, 0.5]),
                "cost": rng.choice([20, 50, 120]),
                "fixed_cost": rng.choice([0, 0, 150, 600]),
                "holding_cost": rng.choice([0, 0, 15]),
            }
        rows.append(row)
    economics = {"margin": rng.uniform(0.02, 0.2), "hours_per_year": 2000, "years": 4, "discount_rate": 0.1}
    if rng.random() < 0.25:
        economics["demand"] = 2000 * 60 * rng.uniform(0.68, 0.8)
    return {"name": name, "stations": rows, "economics": economics}


def random_scenario(seed, lines=1, stations=None):
    rng = random.Random(seed)
    return load({"lines": [random_line(rng, stations or rng.randint(2, 5), f"L{n}") for n in range(lines)]})


def steps_of(buffer):
    return np.arange(buffer.min, buffer.max + 1e-9, buffer.step).tolist()


def on_steps(line, designs):
    steps = [steps_of(buffer) for buffer in line.buffers]
    return [d for d in designs if all(size in allowed for size, allowed in zip(d.sizes, steps, strict=True))]


def every_design(line, method="decomposition"):
    """An installed size counts too where it lies within its limits, on a step or not."""
    ranges = [sorted({*steps_of(b), *([b.size] if b.min <= b.size <= b.max else [])}) for b in line.buffers]
    grid = list(itertools.product(*ranges))
    scores, money = FORMULAS[method](line)(np.array(grid, dtype=float)), line.economics
    annuity = money.discount_rate / (1 - (1 + money.discount_rate) ** -money.years)
    buffers, designs = line.buffers, []
    for sizes, throughput, levels in zip(grid, *scores, strict=True):
        grown = [(b, size - b.size) for b, size in zip(buffers, sizes, strict=True) if size > b.size]
        capital = sum(b.fixed_cost + b.cost * growth for b, growth in grown)
        sold = min(throughput * 60 * money.hours_per_year, money.demand or np.inf)
        holding = sum(b.holding_cost * level for b, level in zip(buffers, levels, strict=True))
        designs.append(
            Design(sizes, throughput, capital, money.margin * sold - annuity * capital - holding, sold)
        )
    return designs


def design_of(designs, line_result):
    sizes = [buffer.size for buffer in line_result.buffers]
    (row,) = np.flatnonzero(np.isclose([design.sizes for design in designs], sizes).all(axis=1))
    return designs[row]
