"""Searching a line that only simulation can judge: a formula proposes designs, and simulation corrects it.

1. The formula is fitted to a simulation of its own best design (`steering`).
2. If there are only a few designs, all are simulated, and that is the answer.
3. Else some rounds correct the formula's slopes and move the design (`rounds`).
4. Where steps are large, a descent on a sample follows.
5. The design meets its closest rivals on a fresh sample.
"""

from dataclasses import replace

import numpy as np

from optimizer import searches
from optimizer.correction.rounds import SlopeRounds
from optimizer.correction.steering import Steering
from optimizer.correction.tuning import FULL, ROUGH_RESOLUTION, Care, Round
from optimizer.designs.lattice import Designs
from optimizer.goals import Goal
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import grid
from optimizer.searches.descent import descend
from optimizer.searches.toggling import Toggle, improve, toggled
from optimizer.watch import Watch

# Fitting the formula.
_MOST_FITS = 4  # a new fit moves the design, and that the fit; two are usually enough
_FIT_HOLDS = 0.15  # for a design that moves by less than this share of its storage

# Searching on a sample alone.
_DIRECT_NOISE = 0.002  # of the sample for a grid or a named search
_DIRECT_SECONDS = 0.05  # for one design on it
_DIRECT_GRID_SECONDS = 30.0  # a grid that was asked for and takes longer runs on the corrected formula
_FEW_DESIGNS = 40  # simulating them all costs no more than correcting the formula would

# On a real line with more variables, the noise of one long round cost a tenth of a percent of output.
_MANY_VARIABLES = 15

# The descent on a sample.
_POLISH_NOISE = 0.002
_POLISH_LOOKS = 3  # how often its time must allow a look at every variable
_POLISH_REACH = 0.1  # the corrected formula's answer is seldom further than this from the best
_POLISH_TOLERANCE = 5e-5  # in merit; a smaller gain on that sample is its noise

# The run-off.
_RUN_OFF_NOISE = 0.0012  # finer than any round, so that it can tell their designs apart
_RUN_OFF_SECONDS = 0.15  # for one design
_CLOSE_CALL = 0.004  # in merit: about the corrected formula's error
_MOST_CLOSE_CALLS = 3
_MOST_TOGGLED = 30  # buffers; on longer lines one fixed cost is too small a part of the whole


class CorrectedSearch:
    """One search of a simulated line.

    `design` is the best so far, and `problem` is what chose it: the goal on the corrected formula or on a sample.
    `corrected` is the formula with all its corrections so far.
    """

    def __init__(self, goal: Goal, start: Designs, watch: Watch) -> None:
        self._goal = goal
        self._watch = watch
        self._steering = Steering(goal)
        self._rounds = SlopeRounds(self._steering)
        self._runners_up: list[Designs] = []  # what the last move left behind
        self.problem = self._steering.formula
        self.corrected = self.problem.score
        self.design = descend(self.problem, start, coarse=ROUGH_RESOLUTION).design

    def search(self, options: SearchOptions, care: Care) -> Found:
        self._fit_formula()
        if self._watch.stopped:
            return Found(self.design, "heuristic")
        sample = self._steering.sample(self.design, _DIRECT_NOISE, _DIRECT_SECONDS)
        sample = replace(sample, options=options, watch=self._watch.part(0.2, 0.7))
        if options.search != "auto":
            return self._search_by_name(sample)._replace(optimality="heuristic")

        every_design = self._few_designs(sample, care.exhaustive_seconds)
        if every_design is not None:
            self.problem = self._steering.at_measured_throughput(sample, self.design)
            return grid.exhaust(self.problem, self.design, every_design)

        self._correct_slopes(care.rounds)
        if care.polish_seconds and self._steering.has_large_steps(self.design):
            self._polish(care.polish_seconds)
        if care.run_off:
            self._run_off()
        self._spend_rest_of_budget()
        return Found(self.design, "heuristic")

    def _fit_formula(self) -> None:
        """Fit the formula to simulation at its own best design, until that design stays put."""
        space = self._goal.space
        for turn in range(_MOST_FITS):
            if self._watch.stopped:
                return
            self._watch.report(0.05 * turn, "Setting the formula's level by simulation")
            self._steering.fit(self.design)
            self.problem = self._steering.formula
            self.corrected = self.problem.score
            if self._goal.fills_amount:  # The fit does not move the split of a total far.
                return
            fitted_at = space.sizes(self.design)
            self.design = improve(self.problem, self.design, coarse=ROUGH_RESOLUTION).design
            stops_moved = (abs(space.sizes(self.design) - fitted_at) / space.scale).sum()
            stops_stored = (np.maximum(fitted_at - space.transit, 0) / space.scale).sum()
            if stops_moved <= _FIT_HOLDS * stops_stored:
                return

    def _search_by_name(self, sample: Problem) -> Found:
        """Run the search that the user named, on the sample or else on the corrected formula."""
        if self._runs_on_sample(sample):
            self.problem = self._steering.at_measured_throughput(sample, self.design)
        else:
            for each in FULL.rounds:
                self._run_round(each, last=False)
            self.problem = replace(self.problem, options=sample.options, watch=sample.watch)
        return searches.SEARCHES[sample.options.search](self.problem, self.design)

    def _runs_on_sample(self, sample: Problem) -> bool:
        """Tell whether a named search is wanted on the sample itself, can afford it, or cannot do without."""
        models = self._goal.job.models
        name = sample.options.search
        if models.asked == "simulation" or name == "optuna":
            return True
        if name == "grid":
            most = grid.affordable(sample, _DIRECT_GRID_SECONDS)
            return grid.candidates(sample, self.design, most) is not None
        return name == "marginal" and models.abilities.blind

    def _few_designs(self, sample: Problem, seconds: float) -> Designs | None:
        """List every design that could be the best, if simulating them all serves better than the rounds."""
        most = grid.affordable(sample, seconds)
        if not self._steering.has_large_steps(self.design):
            most = min(most, _FEW_DESIGNS)
        return grid.candidates(sample, self.design, most)

    def _correct_slopes(self, rounds: tuple[Round, ...]) -> None:
        for turn, each in enumerate(rounds):
            self._watch.report(0.2 + 0.5 * turn / len(rounds), "Correcting the formula by simulation")
            for _ in range(each.repeats):
                settled = self._run_round(each, last=turn == len(rounds) - 1)
                if settled:
                    break
        is_real = not self._goal.job.models.network.is_classic
        if len(rounds) > 1 and is_real and self._goal.space.movable.sum() > _MANY_VARIABLES:
            # Its engines are so slow that the long round's slopes are still noisy. A second one pools with them.
            self._run_round(rounds[-1], last=True)

    def _run_round(self, this: Round, *, last: bool) -> bool:
        """Move the design by one round, and tell whether it has settled."""
        if self._watch.stopped:
            return True
        before = self.design
        self.design, self.problem, settled = self._rounds.run(before, this, last=last)
        self.corrected = self.problem.score
        (halfway,) = self._goal.repair(self._goal.space, ((before + self.design) // 2)[None])
        self._runners_up = [before, halfway]
        return settled

    def _polish(self, seconds: float) -> None:
        """Descend on a sample."""
        self._watch.report(0.4, "Moving storage by simulation")
        seconds = self._steering.allowed_seconds(seconds)
        designs_scored = _POLISH_LOOKS * 2 * int(self._goal.space.movable.sum())
        sample = self._steering.sample(self.design, _POLISH_NOISE, seconds / designs_scored)
        sample = self._steering.at_measured_throughput(sample, self.design)
        self.problem = replace(sample, tolerance=_POLISH_TOLERANCE)
        self._runners_up = [self.design]
        self.design = descend(self.problem, self.design, reach=_POLISH_REACH, seconds=seconds).design

    def _run_off(self) -> None:
        """Let a fresh sample decide close calls on a fixed cost, and the last move if the formula may misjudge it."""
        if self._watch.stopped or self._goal.promises_throughput:  # A target is confirmed by runs of its own.
            return
        rivals = self._close_calls()
        if self._steering.may_misjudge_curvature(self.design):
            rivals += self._runners_up
        finalists = np.unique([self.design, *rivals], axis=0)
        if len(finalists) == 1:
            return
        seconds = self._steering.allowed_seconds(_RUN_OFF_SECONDS)
        sample = self._steering.sample(self.design, _RUN_OFF_NOISE, seconds)
        sample = self._steering.at_measured_throughput(sample, self.design, finely=False)
        self.design = sample.ranked(finalists).best().design

    def _close_calls(self) -> list[Designs]:
        """List designs with one fixed cost the other way, which the formula cannot tell from the best."""
        space = self._goal.space
        if self._goal.fills_amount or self.problem.noisy or len(space) > _MOST_TOGGLED:
            return []
        best = self.problem.best(self.design)
        close = []
        for j in np.flatnonzero((space.fixed_cost > 0) & (space.kept < space.high)).tolist():
            if self._watch.stopped:
                break
            other = toggled(self.problem, self.design, Toggle(j))
            if not best.beats(other, _CLOSE_CALL):
                close.append(other)
        close.sort(key=lambda other: -float(other.merit))
        return [other.design for other in close[:_MOST_CLOSE_CALLS]]

    def _spend_rest_of_budget(self) -> None:
        """Grow the design where more can hardly harm, since a sample can miss so small a gain."""
        goal = self._goal
        space = goal.space
        has_budget = goal.caps_spending and not goal.fills_amount
        if not has_budget or goal.maximises_profit or np.isfinite(goal.job.bounds.demand):
            return
        if not self._steering.may_misjudge_curvature(self.design):
            return
        in_loop = space.is_pallets | space.places.per_size.any(axis=0)
        may_harm = in_loop & ~space.monotone
        growing = self._steering.formula.within(self.design, np.where(may_harm, self.design, space.high))
        self.design = descend(growing, self.design, reach=_POLISH_REACH).design
