"""The formula that steers a search of a simulated line, and the runs that check it."""

from dataclasses import replace
from itertools import count

import numpy as np

from optimizer.correction.formulas import MeasuredDesign, OffsetCorrected, fitted_stretch, stretched
from optimizer.designs.lattice import Designs
from optimizer.goals import Goal
from optimizer.problem import FREE_CHANGE_PENALTY, Problem
from scenarios.model.traits import Trait

_FIRST_PURPOSE = 100  # Each run takes the next, so that no two share their random numbers.

# These are shares of throughput.
_FIT_PRECISION = 0.004  # the stretch is fitted to a whole curve, which a finer run would hardly move
_NEAR_DEMAND = 0.02  # this close to the demand, the throughput itself decides and not just its slopes
_KINK_PRECISION = 0.001  # of the run that measures it then

USUAL_GAIN = 0.05  # in merit: a smaller gain calls for finer and more careful rounds
_LEAST_GAIN = 0.003  # in merit: a hundredth of a smaller gain is past what simulation can afford to tell
_FREE_CHANGE_SHARE = 0.01  # of the gain: the most that a doubling of a free variable must add

_LEAST_EFFORT = 0.1  # with less than this share of the time, slopes would be mostly noise
_MANY_VARIABLES = 20  # longer lines get more time, in proportion
_FEW_STEPS = 6  # in a typical buffer: so few that each one matters and slopes mean little
_FEW_PARTS = 12  # in a typical buffer: so few that uneven single parts, which no formula sees, decide


class Steering:
    """A goal's formula, fitted to simulation, and the source of one search's samples.

    `formula` is the goal's problem on that formula. Its slopes are not yet corrected.
    """

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.formula = Problem.by_formula(goal)
        self._models = goal.job.models
        self._purposes = count(_FIRST_PURPOSE)
        self._last_measured: MeasuredDesign | None = None

    def fit(self, design: Designs) -> None:
        """Measure a design, and stretch and shift the formula to agree with it."""
        job = self.goal.job
        measured = self._measure(design, _FIT_PRECISION)
        formula = stretched(job, fitted_stretch(job, measured))
        self.formula = replace(self.formula, score=OffsetCorrected.at(formula, measured))
        penalty = min(FREE_CHANGE_PENALTY, _FREE_CHANGE_SHARE * self.gain(design))
        self.formula = replace(self.formula, free_change_penalty=penalty)

    def gain(self, design: Designs) -> float:
        """Estimate by how much merit a design differs from the installed one. The search's precision is a share of it.

        A share of throughput will not do: 0.2% of throughput can be a tenth of the gain.
        """
        installed, chosen = self.formula.ranked(np.array([self.goal.space.kept, design])).merit
        return max(abs(float(chosen - installed)), _LEAST_GAIN)

    def sample(self, around: Designs, noise: float, seconds: float) -> Problem:
        """Pose the goal on fresh random numbers, for designs like `around`. `seconds` is the most for one."""
        sizes = self.goal.space.sizes(around)
        sample = self._models.sample(sizes, next(self._purposes), noise, seconds)
        return replace(self.formula, score=sample, cost=sample.cost, noisy=True)

    def at_measured_throughput(self, problem: Problem, design: Designs, *, finely: bool = True) -> Problem:
        """Shift a problem's scores to agree with the design that was measured last.

        Slopes alone decide, except at a kink in the merit: the demand, or a target that steps may miss. There, with
        `finely`, a rough measurement is first replaced by a fine one of `design`.
        """
        measured = self._last_measured
        if self.goal.fills_amount or measured is None:
            return problem
        throughput = measured.performance.throughput
        if self.goal.promises_throughput:
            at_kink = problem.noisy
        else:
            at_kink = throughput > self.goal.job.bounds.demand * (1 - _NEAR_DEMAND)
        is_rough = (measured.performance.ci95 or 0) > _KINK_PRECISION * throughput
        if finely and at_kink and is_rough:
            measured = self._measure(design, _KINK_PRECISION)
        return replace(problem, score=OffsetCorrected.at(problem.score, measured))

    def allowed_seconds(self, seconds: float) -> float:
        """Scale the time for a stage by the user's effort, and on a long line by its length."""
        effort = max(self._models.settings.effort, _LEAST_EFFORT)
        return effort * seconds * max(1, int(self.goal.space.movable.sum()) / _MANY_VARIABLES)

    def has_large_steps(self, design: Designs) -> bool:
        """Tell whether steps, batches or single parts are so large beside the buffers that slopes mean little."""
        space = self.goal.space
        network = self._models.network
        step = space.step
        if self._models.abilities.misses_random_cycles:
            step = np.maximum(step, _FEW_PARTS / _FEW_STEPS)
        if network.parts and network.has(Trait.BATCHES):
            batch = network.stores.quantity.copy()
            np.maximum.at(batch, network.links.store, network.links.quantity)
            step = np.maximum(step, batch)
        spare = np.maximum(space.sizes(design) - np.maximum(space.sizes(space.low), space.transit), 0)
        chosen = space.movable & ~space.is_pallets
        if not chosen.any():
            chosen = space.movable
        return bool((spare / step)[chosen].mean() < _FEW_STEPS)

    def may_misjudge_curvature(self, design: Designs) -> bool:
        """Tell whether the formula's shape near a design may be off by more than its slopes show."""
        return not self._models.network.is_plain or self.has_large_steps(design)

    def must_check_moves(self, design: Designs) -> bool:
        """Tell whether a wrong curvature could cost a part of the gain. Of a small gain, even a slight error can."""
        return self.may_misjudge_curvature(design) or self.gain(design) < USUAL_GAIN

    def _measure(self, design: Designs, precision: float) -> MeasuredDesign:
        sizes = self.goal.space.sizes(design)
        precision = max(precision, self._models.settings.precision)
        (measured,) = self._models.measure(sizes, purpose=next(self._purposes), precision=precision)
        self._last_measured = MeasuredDesign(sizes, measured.performance)
        return self._last_measured
