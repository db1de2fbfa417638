"""The default search against a long, plain local search: python -m benchmarks.sizing.real_lines [NAME ...]

The rival knows nothing of the product's searches or formulas. It starts from our first answer, scores every neighbour
on one long sample, and moves to the best, in shrinking strides. Its design and ours on each seed are then judged on
other random numbers, by their share of the best gain among them.
"""

import argparse
import itertools
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, cases, judged, print_table
from benchmarks.sizing.gains import share_of_gain, sizes_of
from evaluators.network import network_of
from evaluators.protocol import Floats
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings
from evaluators.variables import Variables
from optimizer.money import money

_SAMPLE: dict[str, Any] = {"noise": 0.0007, "seconds": 0.01}
_RIVAL_SEED = 4321
_STRIDES = (1.0, 0.3, 0.1, 0.0)  # of each size; the first reaches none at all, and the last is one step
_MOST_MOVES = 8  # at each stride
_ECONOMICS = {"margin": 1, "hours_per_year": 4000, "years": 5}
_PRICE = 0.02  # of the whole margin: what the installed storage would cost to buy again, a year
_GOALS: dict[str, dict[str, Any]] = {"--total": {"total": "installed"}, "--profit": {"profit": True}}


def scenarios() -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the reference lines, with prices and with their pallets set free, and the two examples."""
    for case in cases("real-lines"):
        (line,) = case["scenario"]["lines"]
        given = network_of(interstage.load(case["scenario"]).lines[0]).variables
        lifetime_margin = case["throughput"] * 60 * _ECONOMICS["hours_per_year"] * _ECONOMICS["years"]
        cost = _PRICE * lifetime_margin / given.installed.sum()
        for loop in line.get("loops", []):
            loop["pallets"] = {"size": loop["pallets"], "cost": cost}
        yield case["id"], case["scenario"] | {"economics": _ECONOMICS, "buffer_defaults": {"cost": cost}}
    for name in ("bottling-hall", "assembly"):
        yield name, interstage.example(name).to_dict()


def neighbours(given: Variables, sizes: Floats, stride: float, same_total: bool) -> Floats:
    """List the designs with one variable moved, or two. For the same total, one buffer makes up for another."""
    moves = np.diag(given.step * np.maximum(np.round(stride * sizes / given.step), 1))
    found = [sign * move for move in moves for sign in (1, -1)]
    for i, j in itertools.permutations(range(len(sizes)), 2):
        if not same_total or given.is_pallets[i] or given.is_pallets[j]:
            found += [moves[i] - moves[j], np.sign(i - j) * (moves[i] + moves[j])]
        else:
            steps = np.ceil(moves[i, i] * given.weight[i] / given.weight[j] / given.step[j] - 1e-9)
            exchange = moves[i].copy()
            exchange[j] = -steps * given.step[j]
            found.append(exchange)
    designs = np.unique(sizes + np.array(found), axis=0)
    allowed = ((designs >= given.least) & (designs <= given.most)).all(axis=1)
    if same_total:
        allowed &= designs @ given.weight <= given.installed @ given.weight + 1e-9
    return designs[allowed]


def climbed(given: Variables, start: Floats, worth: Callable[[Floats], Floats], same_total: bool) -> Floats:
    """Move to the neighbour with the most worth, for as long as there is one."""
    sizes = start
    for stride in _STRIDES:
        for _ in range(_MOST_MOVES):
            designs = np.concatenate([sizes[None], neighbours(given, sizes, stride, same_total)])
            best = int(worth(designs).argmax())
            if best == 0:
                break
            sizes = designs[best]
    return sizes


def cells(scenario: dict[str, Any], goal: dict[str, Any], seeds: int) -> list[str]:
    """Return the best gain as a share of the output, our share of that gain on each seed, and our mean seconds."""
    loaded = interstage.load(scenario)
    (line,) = loaded.lines
    given = network_of(line).variables
    prices = money(line, loaded.time_unit)
    assert prices
    same_total = "total" in goal

    def cost(designs: Floats) -> Floats:
        """Return the yearly cost of the designs' capital, as the throughput that would earn it."""
        if same_total:
            return np.zeros(len(designs))
        growth = np.maximum(designs - given.installed, 0)
        return (growth @ given.cost + (growth > 0) @ given.fixed_cost) * prices.annuity / prices.value

    start = time.process_time()
    ours = [
        sizes_of(interstage.size(loaded, seed=seed, jobs=1, **goal, **ANSWER_ONLY)) for seed in range(seeds)
    ]
    seconds = (time.process_time() - start) / seeds
    sample = Simulation(line, Settings(_RIVAL_SEED), around=ours[0], **_SAMPLE)
    rival = climbed(given, ours[0], lambda designs: sample(designs).throughput - cost(designs), same_total)

    designs = np.array([*ours, rival, given.installed])
    measured = judged(scenario, *designs.tolist(), precision=0.0005)
    worths = np.array([each.performance.throughput for each in measured]) - cost(designs)
    best = int(worths.argmax())
    best_gain = worths[best] - worths[-1]
    if not best_gain:
        return ["none", "", f"{seconds:.1f}"]
    shares = []
    for seed in range(seeds):
        _, width = measured[seed].gain_over(measured[best])
        shares.append(share_of_gain(worths[seed] - worths[best], width, best_gain))
    return [f"{best_gain / worths[-1]:.1%}", ", ".join(shares), f"{seconds:.1f}"]


def rows(names: list[str], seeds: int) -> Iterator[list[str]]:
    for name, scenario in scenarios():
        if name in names or not names:
            for flag, goal in _GOALS.items():
                yield [name, f"`{flag}`", *cells(scenario, goal, seeds)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--seeds", type=int, default=2)
    asked = parser.parse_args()
    columns = ["Line", "Goal", "Best gain", "Our share of it, seed by seed", "Seconds"]
    print_table(columns, rows(asked.names, asked.seeds))
