"""Sentences on what a change costs and brings, which a sizing, a trade-off and a comparison share."""

from collections.abc import Iterator

from interstage.presenting.figures import chance, money, relative_gain, unsigned
from interstage.presenting.grammar import listed
from interstage.presenting.key_figures import (
    money_figures,
    throughput_gain,
    uncertainty_of,
    yearly_profit_gain,
)
from interstage.presenting.units import Units
from interstage.results.sizing import Investment


def adds_or_loses(gain: float) -> str:
    if gain >= 0:
        return "adds"
    return "loses"


def throughput_effect(change: Investment, before: float, units: Units) -> str:
    """Say what a change does to the throughput, which is `before` without it. The caller supplies the subject."""
    gain = unsigned(throughput_gain(change, before))
    is_noise = abs(change.gain) <= (change.gain_ci95 or 0)
    if is_noise or round(change.gain, gain.decimals) == 0:
        return "leaves throughput as it is, as far as can be told"
    verb = "raises" if change.gain > 0 else "lowers"
    percentage = unsigned(relative_gain(abs(change.gain), before))
    effect = f"{verb} throughput by {units.rate_text(gain)}, or {percentage}"
    if units.mixed_outputs:
        effect += ", with the lines' unlike units added up"
    return effect


def capital_and_profit(change: Investment, subject: str, units: Units) -> Iterator[str]:
    """Say what a change takes and what it earns. If something has no price, its capital is never called none."""
    clauses = []
    if change.capital:
        clauses.append(f"takes {units.money_text(money(change.capital))} of capital")
    elif change.profit_gain is not None and not change.unpriced:
        clauses.append("takes no capital")
    if change.profit_gain is not None:
        profit = units.money_text(unsigned(yearly_profit_gain(change)), " of profit a year")
        if change.capital:
            profit += ", after the cost of that capital"
        clauses.append(f"{adds_or_loses(change.profit_gain)} {profit}")
    if not clauses:
        return
    yield f"{subject} {' and '.join(clauses)}."
    if change.unpriced:
        yield f"That leaves out the cost of what has no price: {listed(change.unpriced)}."


def payback(change: Investment) -> Iterator[str]:
    """Say when a change pays back, if it takes capital and has complete economics."""
    if not change.capital or change.profit_gain is None:
        return
    if change.payback is None:
        yield "It never pays back."
        return
    figures = money_figures(change)
    if change.profit_gain < 0:
        time = f"{figures.payback.bare} {figures.payback_unit}"
        yield f"Its extra cash would need {time} to repay it, before interest."
        return
    time = figures.payback.text(after=f" {figures.payback_unit}")
    uncertainty = uncertainty_of(change)
    if uncertainty and uncertainty.payback and not uncertainty.payback[1]:
        yield f"It pays back in {time}, but may never."
    else:
        yield f"It pays back in {time}."


def with_chance_it_pays(clause: str, change: Investment) -> str:
    """End a sentence on a doubtful change with the chance that it pays, if that is known."""
    uncertainty = uncertainty_of(change)
    if uncertainty and uncertainty.chance_it_pays:
        return f"{clause}: the chance is {chance(uncertainty.chance_it_pays)}."
    return f"{clause}."
