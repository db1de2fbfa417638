"""Searching a line that only simulation can judge: the formula steers, and simulation corrects it."""

from dataclasses import replace
from itertools import count

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.evaluator import Simulation
from optimizer import searches
from optimizer.correction import tuning
from optimizer.correction.formulas import Known, Levelled, Tilted, fitted_stretch, stretched
from optimizer.correction.slopes import Slopes, error_slopes
from optimizer.correction.tuning import Care, Round
from optimizer.designs.lattice import Designs
from optimizer.goals import Budget, Goal, Target, Total
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import grid
from optimizer.searches.descent import descend, improve, toggled, typical_of
from optimizer.watch import Watch

_FIRST_PURPOSE = 100


class CorrectedSearch:
    """`problem` is the best picture of the line so far, and `design` the best design under it.

    `corrected` is the formula as simulation has left it.
    """

    def __init__(self, goal: Goal, start: Designs, watch: Watch) -> None:
        self.goal, self.job, self.watch = goal, goal.job, watch
        self.problem = self._formula = Problem.by_formula(goal)
        self.design = descend(self.problem, start, coarse=tuning.ROUGHLY).design
        self.corrected = self.problem.score
        self._purposes = count(_FIRST_PURPOSE)
        self._earlier: list[Designs] = []  # what the last rounds started from
        self._damping = 0.0
        self._slopes: Slopes | None = None
        self._known: Known | None = None

    def search(self, options: SearchOptions, care: Care) -> Found:
        self._calibrate()
        if self.watch.stopped:
            return Found(self.design, "heuristic")
        sample = self.job.models.sample(
            self._sizes, next(self._purposes), tuning.DIRECT_NOISE, tuning.DIRECT_SECONDS
        )
        sampled = replace(self._on(sample), options=options, watch=self.watch.part(0.2, 0.7))
        if options.search != "auto":
            return self._named(sampled)._replace(optimality="heuristic")
        most = grid.capacity(sampled, care.exhaustive_seconds)
        small = grid.candidates(
            sampled, self.design, most if self._coarse() else min(most, tuning.FEW_DESIGNS)
        )
        if small is not None:
            self.problem = self._levelled(sampled)
            return grid.exhaust(self.problem, self.design, small)
        for turn, each in enumerate(care.rounds):
            self.watch.report(0.2 + 0.5 * turn / len(care.rounds), "Correcting the formula by simulation")
            for _ in range(each.repeats):
                if not self._correct(each, last=turn == len(care.rounds) - 1):
                    break
        if len(care.rounds) > 1 and self._is_large_and_real:
            self._correct(care.rounds[-1], last=True)
        if care.polish_seconds and self._coarse():
            self.watch.report(0.4, "Moving storage by simulation")
            self._polish(self._allowing(care.polish_seconds))
        return Found(self._topped_up(self._run_off() if care.run_off else self.design), "heuristic")

    def _named(self, sampled: Problem) -> Found:
        """The search that the user chose, on the sample itself where that is wanted or affordable."""
        options, models = sampled.options, self.job.models
        direct = models.asked == "simulation" or options.search == "optuna"
        if options.search == "grid" and not direct:
            most = grid.capacity(sampled, tuning.DIRECT_GRID_SECONDS)
            direct = grid.candidates(sampled, self.design, most) is not None
        if direct or (options.search == "marginal" and models.abilities.blind):
            self.problem = self._levelled(sampled)
        else:
            for each in tuning.FULL.rounds:
                self._correct(each, last=False)
            self.problem = replace(self.problem, options=options, watch=sampled.watch)
        return searches.SEARCHES[options.search](self.problem, self.design)

    @property
    def _sizes(self) -> Floats:
        return self.goal.space.sizes(self.design)

    @property
    def _is_large_and_real(self) -> bool:
        """Its engines are so slow that one long round's slopes are still noisy. A second one pools with them."""
        return (
            not self.job.models.network.is_classic and self.goal.space.movable.sum() > tuning.MANY_VARIABLES
        )

    @property
    def _doubted(self) -> bool:
        """Whether the formula's shape may be off by more than its slopes show."""
        return not self.job.models.network.is_classic or self._coarse()

    def _calibrate(self) -> None:
        """Stretch the formula to fit simulation at its own best design, until that design stays put."""
        for turn in range(tuning.LEVEL_TURNS):
            if self.watch.stopped:
                return
            self.watch.report(0.05 * turn, "Setting the formula's level by simulation")
            known = self._measure(tuning.LEVEL_PRECISION)
            formula = stretched(self.job, fitted_stretch(self.job, known))
            self.problem = self._formula = replace(self._formula, score=Levelled.at(formula, known))
            self.corrected = self.problem.score
            if isinstance(self.goal, Total):  # The level does not move a split far.
                return
            self.design = improve(self.problem, self.design, coarse=tuning.ROUGHLY).design
            space = self.goal.space
            stops = np.maximum(known.sizes - space.transit, 0) / space.scale
            if (abs(self._sizes - known.sizes) / space.scale).sum() <= tuning.LEVEL_HOLDS * stops.sum():
                return

    def _measure(self, precision: float) -> Known:
        precision = max(precision, self.job.models.settings.precision)
        (measured,) = self.job.models.measure(self._sizes, purpose=next(self._purposes), precision=precision)
        self._known = Known(self._sizes, measured.performance)
        return self._known

    def _on(self, sample: Simulation) -> Problem:
        return replace(self._formula, score=sample, cost=sample.cost, noisy=True)

    def _levelled(self, problem: Problem, *, finely: bool = True) -> Problem:
        """At the true level. Slopes alone decide, except at a kink: the demand, or a target that steps may miss."""
        if isinstance(self.goal, Total) or self._known is None:
            return problem
        known = self._known
        near = known.performance.throughput > self.job.bounds.demand * (1 - tuning.KINK_NEAR)
        wanted = finely and (problem.noisy if isinstance(self.goal, Target) else near)
        if wanted and (known.performance.ci95 or 0) > tuning.KINK_PRECISION * known.performance.throughput:
            known = self._measure(tuning.KINK_PRECISION)
        return replace(problem, score=Levelled.at(problem.score, known))

    def _coarse(self) -> bool:
        """Whether steps, batches or single parts are so large beside the buffers that slopes mean little."""
        space, network = self.goal.space, self.job.models.network
        lump = space.step
        if self.job.models.abilities.blind:
            lump = np.maximum(lump, tuning.FEW_PARTS / tuning.FEW_STEPS)
        if network.parts and network.has_batches:
            batch = network.stores.quantity.copy()
            np.maximum.at(batch, network.links.store, network.links.quantity)
            lump = np.maximum(lump, batch)
        lumps = (self._sizes - np.maximum(space.sizes(space.low), space.transit)).clip(0) / lump
        chosen = space.movable & ~space.is_pallets
        return bool(lumps[chosen if chosen.any() else space.movable].mean() < tuning.FEW_STEPS)

    def _allowing(self, seconds: float) -> float:
        """For all the variables together, at the user's effort."""
        effort = max(self.job.models.settings.effort, tuning.LEAST_EFFORT)
        return effort * seconds * max(1, int(self.goal.space.movable.sum()) / tuning.ROUND_BUFFERS)

    def _correct(self, this: Round, *, last: bool) -> bool:
        """Add the difference between the simulated slopes and the formula's, and search nearby.

        The new cost function has the formula's curvature and the simulation's slopes. Returns whether another such
        round is called for: the search ended at the edge of the trusted region, or the sample belied its move.
        """
        if self.watch.stopped:
            return False
        space, centre, sizes = self.goal.space, self.design, self._sizes
        own, typical = np.maximum(sizes - space.transit, 0), typical_of(self._formula, centre)
        size = np.where(space.is_pallets, typical, (own + typical) / 2)
        # Where more can be worse, or a step is large, the formula's curvature is in doubt too.
        both_ways = (space.is_pallets | ~space.monotone | self._coarse()) & space.movable
        runs = 1 + int(space.movable.sum() + both_ways.sum())
        sample = self.job.models.sample(
            sizes, next(self._purposes), this.noise, self._allowing(this.seconds) / runs
        )
        strides = space.steps_in(np.where(both_ways, tuning.PROBE_BOTH_WAYS, tuning.PROBE) * size)
        found = error_slopes(space, centre, strides, both_ways, sample, self._formula.score, sample.cost)
        if self._slopes:
            usable = ~both_ways & (abs(sizes - self._slopes.centre) <= tuning.SLOPES_HOLD * size)
            found = found.with_earlier(self._slopes, usable)
        self._slopes = found

        radius = space.steps_in(this.trust * np.where(space.is_pallets, typical, np.maximum(own, typical)))
        unit = np.maximum(size, space.step)
        score = Tilted(
            self._formula.score,
            sizes,
            found.probed,
            radius * space.step,
            found.slopes,
            found.bends,
            self._damping / unit**2,
        )
        self._move(score, centre, radius, this, last=last)
        miss = 0.0
        if self._doubted and (self.design != centre).any():
            miss = self._damp(score, sample, unit)
            self._move(replace(score, damping=self._damping / unit**2), centre, radius, this, last=last)
        self._earlier = [centre, self.goal.repair(space, ((centre + self.design) // 2)[None])[0]]
        at_edge = (abs(self.design - centre) >= radius) & (radius > 1) & (self.design > space.low)
        return bool(at_edge.any() or miss > tuning.UNSETTLED * self.job.bounds.ceiling)

    def _move(self, score: Tilted, centre: Designs, radius: Designs, this: Round, *, last: bool) -> None:
        self.problem = self._levelled(replace(self._formula, score=score), finely=last)
        self.corrected = self.problem.score
        near = self.problem.within(centre - radius, centre + radius)
        self.design = descend(near, centre, reach=this.trust / 2, coarse=0 if last else tuning.ROUGHLY).design

    def _damp(self, score: Tilted, sample: Simulation, unit: Floats) -> float:
        """Check the move on the sample, and take its shortfall as curvature that the formula lacks.

        A move d that gains r less than `score` promised adds r / sum (d_j / unit_j)^2 to the damping, as in
        Levenberg and Marquardt's method. A move that gains more at most halves it. Returns the size of that shortfall.
        """
        ends = np.array([score.centre, self._sizes])
        promised, made = (float(np.diff(each(ends).throughput)[0]) for each in (score, sample))
        length = float((((ends[1] - ends[0]) / unit) ** 2).sum())
        self._damping = max(self._damping + (promised - made) / length, self._damping / 2)
        return abs(promised - made)

    def _polish(self, seconds: float) -> None:
        """Descend on a sample."""
        each = seconds / (tuning.POLISH_LOOKS * 2 * int(self.goal.space.movable.sum()))
        sample = self.job.models.sample(self._sizes, next(self._purposes), tuning.POLISH_NOISE, each)
        self.problem = replace(self._levelled(self._on(sample)), tolerance=tuning.POLISH_GAIN)
        self._earlier = [self.design]
        self.design = descend(self.problem, self.design, reach=tuning.POLISH_REACH, seconds=seconds).design

    def _run_off(self) -> Designs:
        """The best on a fresh sample of close calls on a fixed cost, and of the last move where that is in doubt."""
        if self.watch.stopped or isinstance(self.goal, Target):
            return self.design
        finalists = np.unique(
            [self.design, *(self._earlier if self._doubted else []), *self._close_calls()], axis=0
        )
        if len(finalists) == 1:
            return self.design
        seconds = self._allowing(tuning.RUN_OFF_SECONDS)
        sample = self.job.models.sample(self._sizes, next(self._purposes), tuning.RUN_OFF_NOISE, seconds)
        return self._levelled(self._on(sample), finely=False).ranked(finalists).best().design

    def _topped_up(self, design: Designs) -> Designs:
        """Spend what is left of a budget where more can hardly harm: a sample can miss so small a gain."""
        space = self.goal.space
        if not isinstance(self.goal, Budget) or not self._doubted or np.isfinite(self.job.bounds.demand):
            return design
        looped = space.is_pallets | space.places.per_size.any(axis=0)
        growing = self._formula.within(design, np.where(looped & ~space.monotone, design, space.high))
        return descend(growing, design, reach=tuning.POLISH_REACH).design

    def _close_calls(self) -> list[Designs]:
        """Designs with one fixed cost the other way, which the formula cannot tell from the best."""
        space = self.goal.space
        if isinstance(self.goal, Total) or self.problem.noisy or len(space) > tuning.MOST_TOGGLED:
            return []
        best = self.problem.best(self.design)
        chosen = np.flatnonzero((space.fixed_cost > 0) & (space.kept < space.high))
        others = [toggled(self.problem, self.design, j) for j in chosen.tolist() if not self.watch.stopped]
        close = [other for other in others if not best.beats(other, tuning.CLOSE_CALL)]
        return [
            other.design
            for other in sorted(close, key=lambda other: -float(other.merit))[: tuning.CLOSE_CALLS]
        ]
