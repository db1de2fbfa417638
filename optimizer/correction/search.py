"""Searching a line that only simulation can judge: the formula steers, and simulation corrects it."""

from dataclasses import replace
from itertools import count

import numpy as np

from evaluators.protocol import Floats, Performance
from optimizer import searches
from optimizer.correction.formulas import Levelled, Stretched, Tilted
from optimizer.goals import Goal, Target, Total
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import grid
from optimizer.searches.descent import descend, improve, strides_of, toggled
from optimizer.searches.moves import probes, singly
from optimizer.space import Designs
from optimizer.watch import Watch

_ROUGH = 0.002  # the precision of the runs that set the formula's level
# The noise of each round's sample, and how far to trust it.
_ROUNDS = ((0.005, 0.7), (0.0025, 0.4), (0.0013, 0.25))
_ROUND_SECONDS = 4.0  # for twenty buffers; more for more
_CLOSE, _MOST_TOGGLED = 0.004, 30  # in merit; buffers
_FEW_STEPS = 6  # in a typical buffer: so few that each one matters and slopes mean little


class Steering:
    """`problem` is the best picture of the line so far, and `design` the best design under it."""

    def __init__(self, goal: Goal, start: Designs, watch: Watch) -> None:
        self.goal, self.job, self.watch = goal, goal.job, watch
        self.problem = self.formula = Problem.by_formula(goal)
        self.design = descend(self.problem, start).design
        self._purposes = count(100)
        self._seen: list[Designs] = []
        self._level: tuple[Designs, Performance] | None = None

    def search(self, options: SearchOptions, rounds: int = len(_ROUNDS)) -> Found:
        self.calibrate()
        if self.watch.stopped:
            return Found(self.design, "heuristic")
        sampled = replace(self._sampled(0.002, 0.05), options=options, watch=self.watch.part(0.2, 0.7))
        if options.search == "auto":
            seconds = searches.CHEAP[True] * (rounds / len(_ROUNDS)) ** 2
            small = grid.candidates(sampled, self.design, grid.capacity(sampled, seconds))
            if small is not None:
                self.problem = sampled
                return grid.exhaust(sampled, self.design, small)
            if not self._coarse():
                for turn, (noise, trust) in enumerate(_ROUNDS[:rounds]):
                    self.watch.report(0.2 + 0.5 * turn / rounds, "Correcting the formula by simulation")
                    self._correct(noise, trust)
            if self._coarse():
                self.watch.report(0.4, "Moving storage by simulation")
                self._polish(rounds)
            return Found(self._run_off(), "heuristic")

        direct = self.job.models.asked == "simulation" or options.search == "optuna"
        if options.search == "grid" and not direct:
            direct = grid.candidates(sampled, self.design, grid.capacity(sampled, 30.0)) is not None
        direct |= options.search == "marginal" and self.job.models.blind
        if not direct:
            self._correct(*_ROUNDS[1])
        self.problem = sampled if direct else replace(self.problem, options=options, watch=sampled.watch)
        found = searches.SEARCHES[options.search](self.problem, self.design)
        return found._replace(optimality="heuristic")

    def calibrate(self) -> None:
        """Stretch the formula to fit simulation at its own best design, until that design stays put."""
        for turn in range(1 if isinstance(self.goal, Total) else 4):
            if self.watch.stopped:
                return
            self.watch.report(0.05 * turn, "Setting the formula's level by simulation")
            sizes, truth = self._truth()
            stretched = Stretched.fitted(self.job.formula, sizes, truth)
            self.problem = self.formula = replace(self.formula, score=Levelled.at(stretched, sizes, truth))
            self._move(improve(self.problem, self.design).design)
            if abs(self.problem.space.sizes(self.design) - sizes).sum() <= 0.15 * sizes.sum():
                return

    def _truth(self) -> tuple[Floats, Performance]:
        """The current sizes and their simulated performance."""
        sizes = self.goal.space.sizes(self.design)
        if self._level is None or (self._level[0] != self.design).any():
            precision = max(_ROUGH, self.job.models.settings.precision)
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
        few = self.design[self.goal.space.low < self.goal.space.high].mean() < _FEW_STEPS
        return bool(
            few or (self.job.models.blind and self.goal.space.sizes(self.design).mean() < 2 * _FEW_STEPS)
        )

    def _share(self, designs: int) -> float:
        return _ROUND_SECONDS * max(1, len(self.design) / 20) / designs

    def _correct(self, noise: float, trust: float) -> None:
        """Add the difference between the simulated slopes and the formula's, and search nearby."""
        if self.watch.stopped:
            return
        space, centre = self.goal.space, self.design
        sizes = space.sizes(centre)
        sample = self.job.models.sample(sizes, next(self._purposes), noise, self._share(2 * len(centre)))
        ends = probes(space, centre, strides_of(self.formula, centre, 0.2))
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
        for noise, share in ((0.004, 0.1), (0.0015, 0.4))[: max(1, rounds - 1)]:
            self.problem = self._sampled(noise, share * self._share(2 * len(self.design)))
            self._move(descend(self.problem, self.design, reach=0.2, seconds=2 * self._share(1)).design)

    def _run_off(self) -> Designs:
        """The best on a fresh sample of the latest designs, and of close calls on a fixed cost."""
        if self.watch.stopped or isinstance(self.goal, Target):
            return self.design
        finalists = np.unique([self.design, *self._seen[-2:], *self._close_calls()], axis=0)
        if len(finalists) == 1:
            return self.design
        return self._sampled(0.001, self._share(8)).ranked(finalists).best().design

    def _close_calls(self) -> list[Designs]:
        """Designs with one fixed cost the other way, which the formula cannot tell from the best."""
        space = self.goal.space
        if isinstance(self.goal, Total) or self.problem.noisy or len(space) > _MOST_TOGGLED:
            return []
        best = self.problem.best(self.design)
        chosen = np.flatnonzero((space.fixed_cost > 0) & (space.kept < space.high))
        others = [toggled(self.problem, self.design, j) for j in chosen.tolist() if not self.watch.stopped]
        close = [other for other in others if not best.beats(other, _CLOSE)]
        return [other.design for other in sorted(close, key=lambda other: -float(other.merit))[:3]]
