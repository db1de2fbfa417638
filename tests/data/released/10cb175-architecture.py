"""The examples of docs/architecture.md, as commit 10cb175 released them."""

# ruff: noqa
# fmt: off
import numpy as np

import interstage
from evaluators.capacity import ceiling
from evaluators.protocol import Performance, Scores


class Endless:
    method = "endless"

    def __init__(self, line):
        self._rate = ceiling(line)[0]

    def __call__(self, sizes):
        return Scores(np.full(len(sizes), self._rate), np.full(sizes.shape, np.nan))

    def performance(self, sizes):
        return Performance(self._rate)


line = interstage.example("three-machines").lines[0]
assert Endless(line)(np.zeros((5, 2))).throughput.shape == (5,)

from evaluators.simulation.measuring import Settings
from optimizer.goals import Total
from optimizer.job import Job
from optimizer.problem import Found, Problem
from optimizer.workers import Workers


def scatter(problem, start):
    best, random = problem.best(start), np.random.default_rng(0)
    for _ in range(20):
        if problem.watch.stopped:
            break
        best = best.better(problem.best(best.design + random.integers(-3, 4, (50, len(start)))))
    return Found(best.design, "heuristic")


goal = Total(Job(line, "min", "equivalent", Settings(), Workers()), 20)
assert scatter(Problem.by_formula(goal), np.array([20, 0])).design.tolist() == [10, 10]
