"""One total or budget shared among several lines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from optimizer.designs.lattice import Designs, Lattice
from optimizer.designs.totals import Filler
from optimizer.errors import InfeasibleError
from optimizer.goals import SUMMED, Goal, Kind, Total
from optimizer.job import Job
from optimizer.line.curve import Curve, least_load
from optimizer.line.sizing import Sizing, size_line
from optimizer.plant.selection import Selection, select
from optimizer.problem import SearchOptions
from optimizer.searches import grid
from optimizer.watch import Watch

_LADDER = np.array([0.4, 1, 2.5])  # of an even share
_SPACINGS = (0.4, 0.16, 0.06)  # of a line's share, round by round; a share 3% off loses under 0.01% of output
_CHEAP = 4.0  # seconds for trying every design of every line


class Shares(NamedTuple):
    """Each line's own goal, with the design that its curve has for it."""

    goals: list[Goal]
    designs: list[Designs]
    selection: Selection
    proven: bool
    slack: float = 0.0  # by which a total may fall short, where the steps have no common unit
    remarks: tuple[str, ...] = ()


def weights(jobs: Sequence[Job]) -> tuple[Floats, list[str]]:
    """What a unit of each line's throughput is worth against the others', and any doubt about that."""
    given = [job.line.economics for job in jobs]
    margins = [economics.margin if economics else None for economics in given]
    hours = [economics.hours_per_year if economics else None for economics in given]
    worth = np.array([1.0 if margin is None else margin for margin in margins])
    warnings = []
    if None in margins and any(margin is not None for margin in margins):
        name = jobs[margins.index(None)].line.name
        warnings.append(
            f"Line '{name}' has no margin and others have. Lines without one are weighed at 1 a unit."
        )
    return worth if None in hours else worth * np.array(hours), warnings


class Plant:
    """The lines' curves up to `most`, refined wherever a sharing asks."""

    def __init__(
        self, jobs: Sequence[Job], kind: Kind, most: float, options: SearchOptions, watch: Watch
    ) -> None:
        self._jobs, self._kind, self._workers = jobs, kind, jobs[0].workers
        self._weights, self._quick = weights(jobs)[0], options.quick
        floors = [least_load(job, kind) for job in jobs]
        self.least = sum(floors)
        if self.least > most * (1 + 1e-12):
            names = ", ".join(
                f"'{job.line.name}' ({at:g})" for job, at in zip(jobs, floors, strict=True) if at
            )
            raise InfeasibleError(
                f"The min sizes on lines {names} take {self.least:g}, more than the {kind.name} of {most:g}. "
                f"Raise --{kind.name} to {self.least:g} or lower them.",
                kind.name,
                self.least,
            )
        room = max(most - self.least, 0.0)
        seconds = (grid.MOST_SECONDS if options.search == "grid" else _CHEAP * (not options.quick)) / len(
            jobs
        )
        tasks = [(Curve.blank(job, kind, at + room), seconds) for job, at in zip(jobs, floors, strict=True)]
        self._curves = self._workers.each(_started, tasks, watch, "Drawing each line's curve")

    def share(self, amount: float, watch: Watch, rounds: int = len(_SPACINGS)) -> Shares:
        whole = Lattice.joined([curve.space for curve in self._curves])
        filler = Filler(whole, amount) if self._kind is Total else None
        limit = filler.total if filler else amount
        rounds = 1 if self._quick else rounds
        complete = all(curve.complete for curve in self._curves)
        exactly = complete and filler is not None and not filler.slack
        simulated = any(job.models.simulated for job in self._jobs)
        even = max(amount - self.least, 0.0) / len(self._jobs)
        rungs = [(curve, curve.least + even * _LADDER) for curve in self._curves]
        self._curves = self._workers.each(
            Curve.extended, rungs, watch.part(0, 0.3), "Drawing each line's curve"
        )
        selection, watch = self._select(limit, exactly), watch.part(0.3, 1)
        for turn, spacing in enumerate(_SPACINGS[:rounds] if simulated or not complete else ()):
            if watch.stopped:
                break
            tasks = [
                (
                    curve,
                    point,
                    spacing * max(curve.loads[point] - curve.least, even / 2),
                    turn == 0 and not self._quick,
                )
                for curve, point in zip(self._curves, selection.points, strict=True)
            ]
            part = watch.part(turn / rounds, (turn + 1) / rounds)
            self._curves = self._workers.each(_refined, tasks, part, "Sharing among the lines")
            selection = self._select(limit, exactly)

        left = limit - sum(self._loads(selection))
        if left > 1e-9 * limit and not complete and not watch.stopped:
            offers = [
                (c, np.array([at + left])) for c, at in zip(self._curves, self._loads(selection), strict=True)
            ]
            self._curves = self._workers.each(Curve.extended, offers, watch.quiet(), "")
            selection = self._select(limit, exactly)
        designs = [curve.designs[point] for curve, point in zip(self._curves, selection.points, strict=True)]
        amounts = self._loads(selection)
        if filler:
            joined = np.concatenate(designs)
            designs = np.split(filler.fill(whole, joined, joined), np.cumsum([len(d) for d in designs[:-1]]))
            amounts = [c.space.storage(c.space.sizes(d)) for c, d in zip(self._curves, designs, strict=True)]
        goals: list[Goal] = [
            self._kind(job, at + 1e-8 * (filler is None)) for job, at in zip(self._jobs, amounts, strict=True)
        ]
        proven = complete and not simulated and selection.status == "optimal"
        return Shares(goals, designs, selection, proven, filler.slack if filler else 0.0)

    def _loads(self, selection: Selection) -> list[float]:
        return [
            float(curve.loads[point]) for curve, point in zip(self._curves, selection.points, strict=True)
        ]

    def _select(self, limit: float, exactly: bool) -> Selection:
        loads = [curve.loads for curve in self._curves]
        worths = [curve.worth * weight for curve, weight in zip(self._curves, self._weights, strict=True)]
        selection = select(loads, worths, limit, exactly=True) if exactly else None
        return (
            selection
            or select(loads, worths, limit, exactly=False)
            or Selection([0] * len(loads), "failed", 1)
        )


def _started(curve: Curve, seconds: float, watch: Watch) -> Curve:
    return (curve if watch.stopped else curve.completed(seconds)).extended(
        np.array([curve.least, curve.most]), watch
    )


def _refined(curve: Curve, point: int, spacing: float, correct: bool, watch: Watch) -> Curve:
    load = curve.loads[point]
    curve = curve.branched(point).extended(load + spacing * np.array([-1, 1]), watch)
    return curve.corrected(int(abs(curve.loads - load).argmin())) if correct and not watch.stopped else curve


def size_plant(
    jobs: Sequence[Job], kind: Kind, amount: float, options: SearchOptions, watch: Watch
) -> tuple[list[Sizing], Shares]:
    """Share `amount`, and then size each line for its share."""
    shares = Plant(jobs, kind, amount, options, watch.part(0, 0.05)).share(amount, watch.part(0.05, 0.4))
    tasks = [(goal, options, design) for goal, design in zip(shares.goals, shares.designs, strict=True)]
    sizings = jobs[0].workers.each(size_line, tasks, watch.part(0.4, 1), "Sizing each line for its share")
    if kind is Total and _installed_will_do(jobs, amount, sizings):
        sizings = [sizing.left_as(job.space.installed) for job, sizing in zip(jobs, sizings, strict=True)]
        shares = shares._replace(goals=[Total(job, job.space.storage(job.space.installed)) for job in jobs])
    placed = sum(job.space.storage(sizing.sizes) for job, sizing in zip(jobs, sizings, strict=True))
    if kind is Total and placed < amount * (1 - 1e-9) - shares.slack:
        remark = (
            f"Only {placed:g} of the total of {amount:g} is placed: the max sizes and steps allow no more."
        )
        shares = shares._replace(remarks=(remark,))
    if shares.proven and not watch.stopped:
        sizings = [replace(sizing, optimality="proven") for sizing in sizings]
    return sizings, shares


def _installed_will_do(jobs: Sequence[Job], total: float, sizings: list[Sizing]) -> bool:
    """Whether it uses the total, and the sharing found does not beat it by more than the noise."""
    if abs(sum(job.space.storage(job.space.installed) for job in jobs) - total) > SUMMED:
        return False
    gains = [
        min(s.measured.performance.throughput, job.bounds.demand)
        - min(
            s.baseline.performance.throughput + (s.measured.gain_over(s.baseline)[1] or 0), job.bounds.demand
        )
        for job, s in zip(jobs, sizings, strict=True)
    ]
    return all(job.space.allows_installed for job in jobs) and bool(weights(jobs)[0] @ gains < 0)
