"""One total or budget shared among several lines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from optimizer.designs.lattice import ROUNDING, Designs, Lattice
from optimizer.designs.totals import TotalFiller
from optimizer.errors import InfeasibleError
from optimizer.goals import TOTAL_ROUNDING, Goal, GoalType
from optimizer.job import Job
from optimizer.line.curve import Curve
from optimizer.line.sizing import Sizing, size_line
from optimizer.plant.selection import Selection, select
from optimizer.problem import SearchOptions
from optimizer.searches import grid
from optimizer.watch import Watch

_FIRST_AMOUNTS = np.array([0.4, 1, 2.5])  # of an even share: where each curve is first drawn
_SPACINGS = (0.4, 0.16, 0.06)  # of a line's share, round by round; a share 3% off loses under 0.01% of output
_EVERY_DESIGN_SECONDS = 4.0  # for trying every design of every line
_LIMIT_ROUNDING = 1e-12  # the share by which rounding may take the min sizes past the limit
_CAPITAL_ROUNDING = 1e-8  # a curve's loads are rounded to this, and a line's budget must still buy its design


class Shares(NamedTuple):
    """Each line's own goal, with the design that its curve has for it."""

    goals: list[Goal]
    designs: list[Designs]
    selection: Selection
    proven: bool
    slack: float = 0.0  # by which a total may fall short, where the steps have no common unit
    remarks: tuple[str, ...] = ()


def weights(lines: Sequence[Job]) -> tuple[Floats, list[str]]:
    """Return what a unit of each line's throughput is worth against the others', and any warning about that."""
    margins = np.ones(len(lines))
    hours = []
    without_margin = []
    for n, job in enumerate(lines):
        economics = job.line.economics
        if economics and economics.margin is not None:
            margins[n] = economics.margin
        else:
            without_margin.append(job.line.name)
        if economics and economics.hours_per_year is not None:
            hours.append(economics.hours_per_year)
    warnings = []
    if 0 < len(without_margin) < len(lines):
        warnings.append(
            f"Line '{without_margin[0]}' has no margin and others have. Lines without one are weighed at 1 a unit."
        )
    if len(hours) < len(lines):
        return margins, warnings
    return margins * np.array(hours), warnings


class Plant:
    """The lines' curves up to a total or budget of `most`, which are refined wherever a sharing asks."""

    def __init__(
        self, lines: Sequence[Job], kind: GoalType, most: float, options: SearchOptions, watch: Watch
    ) -> None:
        self._lines = lines
        self._kind = kind
        self._workers = lines[0].workers
        self._weights, _ = weights(lines)
        self._quick = options.quick
        floors = [kind.least_spent(job) for job in lines]
        self.least = sum(floors)
        if self.least > most * (1 + _LIMIT_ROUNDING):
            names = [
                f"'{job.line.name}' ({floor:g})" for job, floor in zip(lines, floors, strict=True) if floor
            ]
            raise InfeasibleError(
                f"The min sizes on lines {', '.join(names)} take {self.least:g}, more than the {kind.name} of "
                f"{most:g}. Raise --{kind.name} to {self.least:g} or lower them.",
                kind.name,
                self.least,
            )
        room = max(most - self.least, 0.0)
        seconds = _seconds_for_every_design(options) / len(lines)
        tasks = [
            (Curve.blank(job, kind, floor + room), seconds) for job, floor in zip(lines, floors, strict=True)
        ]
        self._curves = self._workers.each(_started, tasks, watch, "Drawing each line's curve")

    def share(self, amount: float, watch: Watch, rounds: int = len(_SPACINGS)) -> Shares:
        """Select a point on each curve, and for some `rounds` refine the curves around those and select again."""
        complete = all(curve.complete for curve in self._curves)
        simulated = any(job.models.simulated for job in self._lines)
        whole = Lattice.joined([curve.space for curve in self._curves])
        filler = None
        limit = amount
        if self._kind.fills_amount:
            filler = TotalFiller(whole, amount)
            limit = filler.total
        exactly = complete and filler is not None and not filler.slack
        if complete and not simulated:
            rounds = 0
        elif self._quick:
            rounds = 1

        even_share = max(amount - self.least, 0.0) / len(self._lines)
        amounts = [curve.least + even_share * _FIRST_AMOUNTS for curve in self._curves]
        self._extend(amounts, watch.part(0, 0.3), "Drawing each line's curve")
        selection = self._select(limit, exactly)
        watch = watch.part(0.3, 1)
        for turn in range(rounds):
            if watch.stopped:
                break
            self._refine(selection, turn, even_share, watch.part(turn / rounds, (turn + 1) / rounds))
            selection = self._select(limit, exactly)
        left = limit - sum(self._loads(selection))
        if left > ROUNDING * limit and not complete and not watch.stopped:
            # Offer what is left to each line.
            self._extend([np.array([load + left]) for load in self._loads(selection)], watch.quiet(), "")
            selection = self._select(limit, exactly)

        proven = complete and not simulated and selection.status == "optimal"
        designs = [curve.designs[point] for curve, point in zip(self._curves, selection.points, strict=True)]
        if filler is None:
            budgets = [load + _CAPITAL_ROUNDING for load in self._loads(selection)]
            return Shares(self._goals(budgets), designs, selection, proven)
        designs = _filled_together(filler, whole, designs)
        totals = [
            curve.space.storage(curve.space.sizes(design))
            for curve, design in zip(self._curves, designs, strict=True)
        ]
        return Shares(self._goals(totals), designs, selection, proven, filler.slack)

    def _extend(self, amounts: list[Floats], watch: Watch, doing: str) -> None:
        tasks = list(zip(self._curves, amounts, strict=True))
        self._curves = self._workers.each(Curve.extended, tasks, watch, doing)

    def _refine(self, selection: Selection, turn: int, even_share: float, watch: Watch) -> None:
        """Add points around the selected ones. The first turn also corrects the curves by simulation."""
        correct = turn == 0 and not self._quick
        tasks = []
        for curve, point in zip(self._curves, selection.points, strict=True):
            spacing = _SPACINGS[turn] * max(curve.loads[point] - curve.least, even_share / 2)
            tasks.append((curve, point, spacing, correct))
        self._curves = self._workers.each(_refined, tasks, watch, "Sharing among the lines")

    def _select(self, limit: float, exactly: bool) -> Selection:
        loads = [curve.loads for curve in self._curves]
        worths = [curve.worth * weight for curve, weight in zip(self._curves, self._weights, strict=True)]
        selection = None
        if exactly:
            selection = select(loads, worths, limit, exactly=True)
        if selection is None:
            selection = select(loads, worths, limit, exactly=False)
        return selection or Selection([0] * len(loads), "failed", 1)

    def _loads(self, selection: Selection) -> list[float]:
        return [
            float(curve.loads[point]) for curve, point in zip(self._curves, selection.points, strict=True)
        ]

    def _goals(self, amounts: list[float]) -> list[Goal]:
        return [self._kind(job, amount) for job, amount in zip(self._lines, amounts, strict=True)]


def _seconds_for_every_design(options: SearchOptions) -> float:
    if options.search == "grid":
        return grid.MOST_SECONDS
    if options.quick:
        return 0.0
    return _EVERY_DESIGN_SECONDS


def _started(curve: Curve, seconds: float, watch: Watch) -> Curve:
    """Give a blank curve every design if that is affordable, and else its two ends."""
    if not watch.stopped:
        curve = curve.completed(seconds)
    return curve.extended(np.array([curve.least, curve.most]), watch)


def _refined(curve: Curve, point: int, spacing: float, correct: bool, watch: Watch) -> Curve:
    load = curve.loads[point]
    curve = curve.branched(point).extended(load + spacing * np.array([-1, 1]), watch)
    if correct and not watch.stopped:
        return curve.corrected(int(abs(curve.loads - load).argmin()))
    return curve


def _filled_together(filler: TotalFiller, whole: Lattice, designs: list[Designs]) -> list[Designs]:
    """Grow the lines' designs in proportion until together they use up the total."""
    joined = np.concatenate(designs)
    ends = np.cumsum([len(design) for design in designs])
    return np.split(filler.fill(whole, joined, joined), ends[:-1])


def size_plant(
    lines: Sequence[Job], kind: GoalType, amount: float, options: SearchOptions, watch: Watch
) -> tuple[list[Sizing], Shares]:
    """Share `amount`, and then size each line for its share."""
    plant = Plant(lines, kind, amount, options, watch.part(0, 0.05))
    shares = plant.share(amount, watch.part(0.05, 0.4))
    tasks = [(goal, options, design) for goal, design in zip(shares.goals, shares.designs, strict=True)]
    sizings = lines[0].workers.each(size_line, tasks, watch.part(0.4, 1), "Sizing each line for its share")
    if kind.fills_amount:
        if _installed_will_do(lines, amount, sizings):
            sizings = [
                sizing.left_as(job.space.installed) for job, sizing in zip(lines, sizings, strict=True)
            ]
            shares = shares._replace(goals=[kind(job, kind.spent(job, job.space.installed)) for job in lines])
        placed = sum(kind.spent(job, sizing.sizes) for job, sizing in zip(lines, sizings, strict=True))
        if placed < amount * (1 - ROUNDING) - shares.slack:
            remark = f"Only {placed:g} of the total of {amount:g} is placed: the max sizes and steps allow no more."
            shares = shares._replace(remarks=(remark,))
    if shares.proven and not watch.stopped:
        sizings = [replace(sizing, optimality="proven") for sizing in sizings]
    return sizings, shares


def _installed_will_do(lines: Sequence[Job], total: float, sizings: list[Sizing]) -> bool:
    """Tell whether the installed designs use the total, and are beaten by no more than the noise."""
    installed = sum(job.space.storage(job.space.installed) for job in lines)
    if abs(installed - total) > TOTAL_ROUNDING or not all(job.space.allows_installed for job in lines):
        return False
    sure_gains = []
    for job, sizing in zip(lines, sizings, strict=True):
        _, noise = sizing.measured.gain_over(sizing.baseline)
        sold_after = min(sizing.measured.performance.throughput, job.bounds.demand)
        sold_before = min(sizing.baseline.performance.throughput + (noise or 0), job.bounds.demand)
        sure_gains.append(sold_after - sold_before)
    worths, _ = weights(lines)
    return bool(worths @ sure_gains < 0)
