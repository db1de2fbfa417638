"""Searching a line that only simulation can judge: the formula steers, and simulation corrects it."""

from dataclasses import replace
from itertools import count

import numpy as np

from evaluators.protocol import Floats, Performance
from optimizer import searches
from optimizer.correction import tuning
from optimizer.correction.formulas import Levelled, Stretched, Tilted
from optimizer.goals import Goal, Target, Total
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import grid
from optimizer.searches.descent import descend, improve, strides_of, toggled
from optimizer.searches.moves import probes, singly
from optimizer.space import Designs
from optimizer.watch import Watch

_FIRST_PURPOSE = 100


class CorrectedSearch:
    """`problem` is the best picture of the line so far, and `design` the best design under it."""

    def __init__(self, goal: Goal, start: Designs, watch: Watch) -> None:
        self.goal, self.job, self.watch = goal, goal.job, watch
        self.problem = self.formula = Problem.by_formula(goal)
        self.design = descend(self.problem, start).design
        self._purposes = count(_FIRST_PURPOSE)
        self._seen: list[Designs] = []
        self._level: tuple[Designs, Performance] | None = None

    def search(self, options: SearchOptions, rounds: int = len(tuning.ROUNDS)) -> Found:
        self.calibrate()
        if self.watch.stopped:
            return Found(self.design, "heuristic")
        sampled = replace(
            self._sampled(tuning.DIRECT_NOISE, tuning.DIRECT_SECONDS),
            options=options,
            watch=self.watch.part(0.2, 0.7),
        )
        if options.search == "auto":
            seconds = searches.EXHAUSTIVE_BY_SIMULATION * (rounds / len(tuning.ROUNDS)) ** 2
            small = grid.candidates(sampled, self.design, grid.capacity(sampled, seconds))
            if small is not None:
                self.problem = sampled
                return grid.exhaust(sampled, self.design, small)
            if not self._coarse():
                for turn, (noise, trust) in enumerate(tuning.ROUNDS[:rounds]):
                    self.watch.report(0.2 + 0.5 * turn / rounds, "Correcting the formula by simulation")
                    self._correct(noise, trust)
            if self._coarse():
                self.watch.report(0.4, "Moving storage by simulation")
                self._polish(rounds)
            return Found(self._run_off(), "heuristic")

        direct = self.job.models.asked == "simulation" or options.search == "optuna"
        if options.search == "grid" and not direct:
            direct = (
                grid.candidates(sampled, self.design, grid.capacity(sampled, tuning.DIRECT_GRID_SECONDS))
                is not None
            )
        direct |= options.search == "marginal" and self.job.models.abilities.blind
        if not direct:
            self._correct(*tuning.SOLE_ROUND)
        self.problem = sampled if direct else replace(self.problem, options=options, watch=sampled.watch)
        found = searches.SEARCHES[options.search](self.problem, self.design)
        return found._replace(optimality="heuristic")

    def calibrate(self) -> None:
        """Stretch the formula to fit simulation at its own best design, until that design stays put."""
        for turn in range(1 if isinstance(self.goal, Total) else tuning.LEVEL_TURNS):
            if self.watch.stopped:
                return
            self.watch.report(0.05 * turn, "Setting the formula's level by simulation")
            sizes, truth = self._truth()
            stretched = Stretched.fitted(self.job.formula, sizes, truth)
            self.problem = self.formula = replace(self.formula, score=Levelled.at(stretched, sizes, truth))
            self._move(improve(self.problem, self.design).design)
            if abs(self.problem.space.sizes(self.design) - sizes).sum() <= tuning.LEVEL_HOLDS * sizes.sum():
                return

    def _truth(self) -> tuple[Floats, Performance]:
        """The current sizes and their simulated performance."""
        sizes = self.goal.space.sizes(self.design)
        if self._level is None or (self._level[0] != self.design).any():
            precision = max(tuning.LEVEL_PRECISION, self.job.models.settings.precision)
            (measured,) = self.job.models.measure(sizes, purpose=next(self._purposes), precision=precision)
            self._level = self.design, measured.performance
        return sizes, self._level[1]

    def _move(self, design: Designs) -> None:
        self._seen.append(self.design)
        self.design = design

    def _sampled(self, noise: float, seconds: float) -> Problem:
        """The goal on a fresh sample of simulation. Only a split of a total can do without its true level."""
        sizes = self.goal.space.sizes(self.design)
        sample = self.job.models.sample(sizes, next(self._purposes), noise, seconds)
        score = sample if isinstance(self.goal, Total) else Levelled.at(sample, *self._truth())
        return replace(self.formula, score=score, cost=sample.cost, noisy=True)

    def _coarse(self) -> bool:
        """Whether storage must be moved by simulation alone."""
        few = self.design[self.goal.space.low < self.goal.space.high].mean() < tuning.FEW_STEPS
        return bool(
            few
            or (
                self.job.models.abilities.blind
                and self.goal.space.sizes(self.design).mean() < tuning.FEW_PARTS
            )
        )

    def _share(self, designs: int) -> float:
        """The seconds for each design, if so many share a round."""
        return tuning.ROUND_SECONDS * max(1, len(self.design) / tuning.ROUND_BUFFERS) / designs

    def _correct(self, noise: float, trust: float) -> None:
        """Add the difference between the simulated slopes and the formula's, and search nearby.

        With f the formula, s the sample and e = s - f, each buffer j is probed at a_j < b_j around the design x,
        the others unchanged. The new cost function is

            f(y) + sum_j g_j (y_j - x_j),    g_j = (e(b_j) - e(a_j)) / (b_j - a_j),

        for throughput and each mean level: it has the formula's curvature and the simulation's slopes. Only e
        is differenced, and it is nearly straight, so the probes may be wide and one-sided.
        """
        if self.watch.stopped:
            return
        space, centre = self.goal.space, self.design
        sizes = space.sizes(centre)
        sample = self.job.models.sample(sizes, next(self._purposes), noise, self._share(2 * len(centre)))
        ends = probes(space, centre, strides_of(self.formula, centre, tuning.PROBE))
        ends[0] *= ends[0] * ends[1] < 0  # at a limit, one side only
        ends[1] = np.where(ends[1] < 0, ends[1] // 2, ends[1])
        probed, places = np.unique(singly(centre, ends), axis=0, return_inverse=True)
        errors = np.column_stack(sample(space.sizes(probed))) - np.column_stack(
            self.formula.score(space.sizes(probed))
        )
        lower, upper = errors[places.ravel()].reshape(2, len(centre), -1)
        widths = (ends[1] - ends[0]) * space.step
        slopes = (upper - lower) / np.where(widths, widths, np.inf)[:, None]

        radius = np.maximum(
            strides_of(self.formula, centre, trust), np.round(trust * centre).astype(np.int64)
        )
        score = Tilted(self.formula.score, sizes, radius * space.step, slopes)
        level = score if isinstance(self.goal, Total) else Levelled.at(score, *self._truth())
        self.problem = replace(self.formula, score=level)
        self._move(
            descend(self.problem.within(centre - radius, centre + radius), centre, reach=trust / 2).design
        )

    def _polish(self, rounds: int) -> None:
        """Descend on a short sample, and then on a longer one."""
        for noise, share in tuning.POLISHES[: max(1, rounds - 1)]:
            self.problem = self._sampled(noise, share * self._share(2 * len(self.design)))
            self._move(
                descend(
                    self.problem,
                    self.design,
                    reach=tuning.POLISH_REACH,
                    seconds=tuning.POLISH_ROUNDS * self._share(1),
                ).design
            )

    def _run_off(self) -> Designs:
        """The best on a fresh sample of the latest designs, and of close calls on a fixed cost."""
        if self.watch.stopped or isinstance(self.goal, Target):
            return self.design
        finalists = np.unique([self.design, *self._seen[-tuning.LATEST :], *self._close_calls()], axis=0)
        if len(finalists) == 1:
            return self.design
        return (
            self._sampled(tuning.RUN_OFF_NOISE, self._share(tuning.RUN_OFF_DESIGNS))
            .ranked(finalists)
            .best()
            .design
        )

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
