"""Searching a line that only simulation can judge: a formula proposes designs, and simulation corrects it.

1. The formula is fitted to a simulation of its own best design (`steering`).
2. Rounds correct the formula's slopes and move the design (`rounds`), until their noise costs little of the gain.
   Where steps are large, a descent on a sample follows. If there are only a few designs, all are simulated instead.
3. The design meets its rivals (`rivals`) on fresh samples (`run_off`). One that wins from afar gets rounds too.
"""

import math
from dataclasses import replace

import numpy as np

from optimizer import searches
from optimizer.correction.rivals import close_calls, far_designs
from optimizer.correction.rounds import SlopeRounds
from optimizer.correction.run_off import run_off
from optimizer.correction.steering import USUAL_GAIN, Steering
from optimizer.correction.tuning import FULL, ROUGH_RESOLUTION, Round, Schedule
from optimizer.designs.lattice import Designs
from optimizer.goals import Goal
from optimizer.problem import Found, Problem, SearchOptions
from optimizer.searches import grid
from optimizer.searches.descent import descend
from optimizer.searches.toggling import improve
from optimizer.watch import Watch

# Fitting the formula.
_MOST_FITS = 4  # a new fit moves the design, and that the fit; two are usually enough
_FIT_HOLDS = 0.15  # for a design that moves by less than this share of its storage

# Searching on a sample alone.
_DIRECT_NOISE = 0.002  # of the sample for a grid or a named search
_DIRECT_SECONDS = 0.05  # for one design on it
_DIRECT_GRID_SECONDS = 30.0  # a grid that was asked for and takes longer runs on the corrected formula
_FEW_DESIGNS = 40  # simulating them all costs no more than correcting the formula would
_FINALISTS = 4  # of them, which go on to the run-off

# Suiting the rounds to the gain over the installed design.
_FINEST_NOISE = 0.5  # of the last round's own noise; that takes four times as long
_TOLERATED_LOSS = 0.005  # of the gain: the rounds end once their noise is likely to cost less

# The descent on a sample.
_POLISH_NOISE = 0.002
_POLISH_LOOKS = 3  # how often its time must allow a look at every variable
_POLISH_REACH = 0.1  # the corrected formula's answer is seldom further than this from the best
_POLISH_TOLERANCE = 0.002  # of the gain; a smaller step is that sample's noise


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
        self._likely_loss = 0.0  # of the last round
        self.problem = self._steering.formula
        self.corrected = self.problem.score
        self.design = descend(self.problem, start, coarse=ROUGH_RESOLUTION).design

    def search(self, options: SearchOptions, schedule: Schedule) -> Found:
        self._fit_formula()
        if self._watch.stopped:
            return Found(self.design, "heuristic")
        sample = self._steering.sample(self.design, _DIRECT_NOISE, _DIRECT_SECONDS)
        sample = replace(sample, options=options, watch=self._watch.part(0.2, 0.7))
        if options.search != "auto":
            return self._search_by_name(sample)._replace(optimality="heuristic")

        every_design = self._few_designs(sample, schedule.exhaustive_seconds)
        if every_design is not None:
            return self._simulate_all(sample, every_design, schedule)

        by_formula = self.design
        self._correct_slopes(schedule)
        if schedule.polish_seconds and self._steering.has_large_steps(self.design):
            self._polish(schedule.polish_seconds)
        if schedule.run_off and self._wants_run_off():
            self._meet_rivals(by_formula, schedule)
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
            if self._goal.fills_amount and not space.removable.any():  # The fit does not move a split far.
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
        return name == "marginal" and models.abilities.misses_random_cycles

    def _few_designs(self, sample: Problem, seconds: float) -> Designs | None:
        """List every design that could be the best, if simulating them all serves better than the rounds."""
        most = grid.affordable(sample, seconds)
        if not self._steering.has_large_steps(self.design):
            most = min(most, _FEW_DESIGNS)
        return grid.candidates(sample, self.design, most)

    def _simulate_all(self, sample: Problem, designs: Designs, schedule: Schedule) -> Found:
        """Score every design on the sample, and let the best few meet in a run-off."""
        self.problem = self._steering.at_measured_throughput(sample, self.design)
        if len(designs) == 1 or not (schedule.run_off and self._wants_run_off()):
            return grid.exhaust(self.problem, self.design, designs)
        self.problem.watch.report(0, "Trying every design")
        scored = self.problem.ranked(np.unique(np.vstack([self.design, designs]), axis=0))
        best, *rivals = scored.design[scored.order()[:_FINALISTS]]
        return Found(run_off(self._steering, best, rivals), "heuristic")

    def _correct_slopes(self, schedule: Schedule) -> None:
        for turn, each in enumerate(schedule.rounds):
            self._watch.report(
                0.2 + 0.5 * turn / len(schedule.rounds), "Correcting the formula by simulation"
            )
            if turn == len(schedule.rounds) - 1 and self._rounds_have_last_word(schedule):
                self._settle(schedule)
                return
            for _ in range(each.repeats):
                settled = self._run_round(each, last=turn == len(schedule.rounds) - 1)
                if settled:
                    break

    def _rounds_have_last_word(self, schedule: Schedule) -> bool:
        """Tell whether precision is wanted of the rounds. A target, or large steps, get runs of another kind."""
        if not schedule.extra_rounds or self._goal.promises_throughput:
            return False
        return not self._steering.has_large_steps(self.design)

    def _settle(self, schedule: Schedule) -> None:
        """Run the last round, and again while its noise is likely to cost a part of the gain."""
        this = self._suited_to_gain(schedule.rounds[-1])
        for _ in range(1 + schedule.extra_rounds):
            self._run_round(this, last=True)
            if self._likely_loss <= _TOLERATED_LOSS * self._steering.gain(self.design):
                return

    def _suited_to_gain(self, this: Round) -> Round:
        """Lower a round's noise where the gain is small. What noise costs goes with its square."""
        finer = math.sqrt(self._steering.gain(self.design) / USUAL_GAIN)
        return this._replace(noise=this.noise * min(max(finer, _FINEST_NOISE), 1))

    def _run_round(self, this: Round, *, last: bool) -> bool:
        """Move the design by one round, and tell whether it has settled."""
        if self._watch.stopped:
            return True
        before = self.design
        self.design, self.problem, settled, self._likely_loss = self._rounds.run(before, this, last=last)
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
        self.problem = replace(sample, tolerance=_POLISH_TOLERANCE * self._steering.gain(self.design))
        self._runners_up = [self.design]
        self.design = descend(self.problem, self.design, reach=_POLISH_REACH, seconds=seconds).design

    def _wants_run_off(self) -> bool:
        """A target needs none, since it is confirmed by runs of its own."""
        return not self._watch.stopped and not self._goal.promises_throughput

    def _meet_rivals(self, by_formula: Designs, schedule: Schedule) -> None:
        """Let simulation alone choose between the design and those that the formula may have misjudged."""
        steering = self._steering
        far = close_calls(replace(steering.formula, score=self.corrected), self.design)
        if steering.may_misjudge_curvature(self.design):
            far += [by_formula, *far_designs(steering, self.design)]
        near = []
        if steering.must_check_moves(self.design):
            near = self._runners_up
        favourite = self.design
        self.design = run_off(steering, favourite, [*near, *far])
        if any((self.design == design).all() for design in [favourite, *near]):
            return
        # The other variables were chosen to suit the design that lost.
        winner = self.design
        self._settle(schedule)
        self.design = run_off(steering, self.design, [winner])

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
        taken_out = space.removable & (self.design == 0)
        may_harm = (in_loop & ~space.monotone) | taken_out
        growing = self._steering.formula.within(self.design, np.where(may_harm, self.design, space.high))
        self.design = descend(growing, self.design, reach=_POLISH_REACH).design
