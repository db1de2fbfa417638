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
from interstage.presenting.verdicts import verdict
from interstage.results.sizing import Investment, SizeResult
from interstage.results.uncertainty import LEAST_CHANCE_TO_PAY


def adds_or_loses(gain: float) -> str:
    if gain >= 0:
        return "adds"
    return "loses"


def whether_it_pays(change: Investment, *, after_mismatch: bool) -> Iterator[str]:
    """Give the verdict, if the economics are complete. It may follow a mismatch between the model and the plant."""
    sentence = _verdict_text(change)
    if sentence and after_mismatch:
        yield f"The verdict allows for that. {sentence}"
    elif sentence:
        yield sentence


def _verdict_text(change: Investment) -> str | None:
    judged = verdict(change)
    if judged == "pays":
        if change.unpriced:
            return "It pays only as far as it is priced."
        if isinstance(change, SizeResult) and change.most_profitable:
            return "It pays, but less would pay more."
        return "It pays."
    if judged == "doubtful":
        return with_chance_it_pays("It is doubtful whether this pays", change)
    if judged == "does_not_pay":
        if (change.profit_gain or 0) < 0:
            return "This does not pay."
        return "This is more likely to lose than to pay."
    return None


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
    if not uncertainty or not uncertainty.chance_it_pays:
        return f"{clause}."
    sentence = f"{clause}: the chance is {chance(uncertainty.chance_it_pays)}"
    if uncertainty.chance_it_pays >= LEAST_CHANCE_TO_PAY:  # The doubt is then about the model itself.
        return f"{sentence} only if the model is right."
    return f"{sentence}."
