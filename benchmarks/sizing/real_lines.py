"""The default search against a long, plain local search: python -m benchmarks.sizing.real_lines [NAME ...]

The rival knows nothing of the product's searches or formulas. It starts from our answer, scores every neighbour on
one long sample, and moves to the best, in shrinking strides. Both ends are then judged on other random numbers.
"""

import itertools
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, cases, judged, print_table
from evaluators.network import network_of
from evaluators.protocol import Floats
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings
from evaluators.variables import Variables
from optimizer.money import money

_SAMPLE: dict[str, Any] = {"noise": 0.0007, "seconds": 0.01}
_RIVAL_SEED = 4321
_STRIDES = (0.3, 0.1, 0.0)  # of each size; the last is one step
_MOST_MOVES = 8  # at each stride
_ECONOMICS = {"margin": 1, "hours_per_year": 4000, "years": 5}
_PRICE = 0.06  # of the whole margin: what the installed storage would cost to buy again, a year


def scenarios() -> Iterator[tuple[str, dict[str, Any]]]:
    """The reference lines, with prices and with their pallets set free, and the two examples."""
    for case in cases("real-lines"):
        (line,) = case["scenario"]["lines"]
        given = network_of(interstage.load(case["scenario"]).lines[0]).variables
        cost = _PRICE * case["throughput"] * 60 * 4000 * 5 / given.installed.sum() / 3
        for loop in line.get("loops", []):
            loop["pallets"] = {"size": loop["pallets"], "cost": cost}
        yield case["id"], case["scenario"] | {"economics": _ECONOMICS, "buffer_defaults": {"cost": cost}}
    for name in ("bottling-hall", "assembly"):
        yield name, interstage.example(name).to_dict()


def neighbours(given: Variables, sizes: Floats, stride: float, same_total: bool) -> Floats:
    """One variable moved, or two. For the same total, one buffer makes up for another."""
    moves = np.diag(given.step * np.maximum(np.round(stride * sizes / given.step), 1))
    found = [sign * move for move in moves for sign in (1, -1)]
    for i, j in itertools.permutations(range(len(sizes)), 2):
        if not same_total or given.is_pallets[i] or given.is_pallets[j]:
            found += [moves[i] - moves[j], np.sign(i - j) * (moves[i] + moves[j])]
        else:
            other = (
                np.ceil(moves[i, i] * given.weight[i] / given.weight[j] / given.step[j] - 1e-9)
                * given.step[j]
            )
            found.append(moves[i] - other * np.eye(len(sizes))[j])
    designs = np.unique(sizes + np.array(found), axis=0)
    allowed = ((designs >= given.least) & (designs <= given.most)).all(axis=1)
    if same_total:
        allowed &= designs @ given.weight <= given.installed @ given.weight + 1e-9
    return designs[allowed]


def climbed(given: Variables, start: Floats, worth: Callable[[Floats], Floats], same_total: bool) -> Floats:
    sizes = start
    for stride in _STRIDES:
        for _ in range(_MOST_MOVES):
            designs = np.concatenate([sizes[None], neighbours(given, sizes, stride, same_total)])
            if not (best := int(worth(designs).argmax())):
                break
            sizes = designs[best]
    return sizes


def shortfall(scenario: dict[str, Any], same_total: bool) -> list[str]:
    """Our answer over the rival's, as a share of the output or of the profit, and our seconds."""
    loaded = interstage.load(scenario)
    (line,), start = loaded.lines, time.process_time()
    goal: dict[str, Any] = {"total": "installed"} if same_total else {"profit": True}
    (found,) = interstage.size(loaded, jobs=1, **goal, **ANSWER_ONLY).lines
    taken = time.process_time() - start
    ours = np.array([*(b.size for b in found.buffers), *(loop.pallets for loop in found.loops)], dtype=float)
    given, prices = network_of(line).variables, money(line, loaded.time_unit)
    assert prices

    def cost(designs: Floats) -> Floats:
        """As throughput."""
        return (
            np.maximum(designs - given.installed, 0)
            @ given.cost
            * prices.annuity
            / prices.value
            * (not same_total)
        )

    sample = Simulation(line, Settings(_RIVAL_SEED), around=ours, **_SAMPLE)
    theirs = climbed(given, ours, lambda designs: sample(designs).throughput - cost(designs), same_total)
    if (ours == theirs).all():
        return ["the same design", f"{taken:.1f}"]
    mine, other = judged(scenario, ours.tolist(), theirs.tolist(), precision=0.0005)
    gain, width = mine.gain_over(other)
    whole = other.performance.throughput - cost(theirs)
    over = (gain - cost(ours) + cost(theirs)) / whole
    return [f"{over:+.3%} \N{PLUS-MINUS SIGN} {100 * (width or 0) / whole:.3f}", f"{taken:.1f}"]


if __name__ == "__main__":
    print_table(
        [
            "Line",
            "`--total`: output over the rival's",
            "Seconds",
            "`--profit`: profit over the rival's",
            "Seconds",
        ],
        (
            [name, *shortfall(scenario, True), *shortfall(scenario, False)]
            for name, scenario in scenarios()
            if name in sys.argv[1:] or not sys.argv[1:]
        ),
    )
