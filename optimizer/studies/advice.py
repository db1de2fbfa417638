"""The designs that are shown beside a recommendation, and the check that none of them beats it."""

from collections.abc import Sequence
from typing import NamedTuple

from optimizer.goals import Goal
from optimizer.line.sizing import Sizing, is_beaten, reconsidered
from optimizer.studies.alternatives import Alternative, plant_returns
from optimizer.studies.most_profitable import most_profitable
from optimizer.studies.options import cheaper
from optimizer.watch import Watch

_OPTIONS_FOUND = 1 / 3  # of the work


class Advice(NamedTuple):
    """Each line's recommendation, with the other designs for the plant that are worth knowing of."""

    sizings: list[Sizing]
    options: list[Alternative]
    most_profitable: Alternative | None


def advise(goals: Sequence[Goal], sizings: list[Sizing], watch: Watch) -> Advice:
    """Find the other designs. If one serves the goal better, and a fresh run agrees, recommend that one instead."""
    advice = _with_alternatives(goals, sizings, watch)
    alternatives = list(advice.options)
    if advice.most_profitable:
        alternatives.append(advice.most_profitable)
    better = [each for each in alternatives if _beats(each, goals, sizings)]
    revised = list(sizings)
    for n, goal in enumerate(goals):
        rivals = [each.sizes[n] for each in better if (each.sizes[n] != sizings[n].sizes).any()]
        if rivals and not watch.stopped:
            revised[n] = reconsidered(goal, sizings[n], rivals)
    if any(new is not old for new, old in zip(revised, sizings, strict=True)):
        advice = _with_alternatives(goals, revised, watch.quiet())
    # An option that still seems better does so by the noise of its short run.
    options = [each for each in advice.options if not _beats(each, goals, advice.sizings)]
    return advice._replace(options=options)


def _with_alternatives(goals: Sequence[Goal], sizings: list[Sizing], watch: Watch) -> Advice:
    lines = [goal.job for goal in goals]
    options = cheaper(lines, sizings, watch.part(0, _OPTIONS_FOUND), with_peak=goals[0].maximises_profit)
    return Advice(sizings, options, most_profitable(goals, sizings, watch.part(_OPTIONS_FOUND, 1)))


def _beats(alternative: Alternative, goals: Sequence[Goal], sizings: Sequence[Sizing]) -> bool:
    """Tell whether an alternative earns more, if that is the goal, or else is better on every line that it changes."""
    if goals[0].maximises_profit:
        recommended = plant_returns([goal.job for goal in goals], sizings)
        return (alternative.returns.profit_gain or 0) > (recommended.profit_gain or 0)
    changed = [n for n, sizing in enumerate(sizings) if (alternative.sizes[n] != sizing.sizes).any()]
    return bool(changed) and all(
        is_beaten(goals[n], sizings[n], alternative.sizes[n], alternative.measured[n]) for n in changed
    )
