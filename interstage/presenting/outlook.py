"""What a change brings, as figures that are rounded to how sure they are, and whether it may be called advice."""

from typing import NamedTuple

from interstage.presenting.figures import Figure, measured, money, period, profit, profit_gain, ranged, rough
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment, Option, SizeResult
from interstage.results.uncertainty import Range, Uncertainty, Verdict

_COARSE = 2  # digits of a figure that has no range of its own, beside others that have


class Outlook(NamedTuple):
    """Each with the range that allows for the failure data or, failing that, with the simulation's noise."""

    gain: Figure
    capital: Figure
    cash: Figure  # a year, before the cost of the capital
    profit: Figure  # a year, after it
    npv: Figure
    payback: Figure  # has no range if it may never pay back
    payback_in: str  # months or years


def uncertainty_of(change: Investment) -> Uncertainty | None:
    """Only a whole sizing and a what-if have one."""
    return getattr(change, "uncertainty", None)


def outlook(change: Investment, before: float, *, coarse: bool = False) -> Outlook:
    """`before` is the throughput without it. `coarse`: it stands beside figures with ranges, and is no surer."""
    doubt, earned = uncertainty_of(change), change.profit_gain
    gain = measured(change.gain, change.gain_ci95, of=before)
    gained = profit_gain(earned, change.profit_gain_ci95)
    if doubt:
        gain, gained = _within(gain, doubt.gain), _within(gained, doubt.profit_gain)
    elif coarse:
        gain, gained = roughly(change.gain), roughly(earned)
    cash = npv = Figure(None)
    if earned and change.npv:
        annuity = earned / change.npv
        cash, npv = _like(gained, 1, change.capital * annuity), _like(gained, 1 / annuity, 0)
        cash = cash._replace(
            decimals=max(cash.decimals, gained.decimals)
        )  # so that the subtraction can be checked
    return Outlook(gain, money(change.capital), cash, gained, npv, *_payback(change.payback, doubt))


def _within(figure: Figure, ends: Range | None, digits: int = 2) -> Figure:
    """With its range in place of its noise, unless the range is too narrow to show."""
    if figure.value is None or ends is None:
        return figure
    found = ranged(figure.value, ends, digits=digits, signed=figure.signed)
    return found if found.ends else figure


def roughly(gain: float | None) -> Figure:
    return rough(gain, _COARSE)._replace(signed=True)


def other_designs(result: SizeResult) -> dict[str, Option]:
    """The cheaper designs by name, cheapest first. Keeping what is installed is not among them."""
    best = result.most_profitable
    options = [option for option in result.options or () if not best or option.capital < best.capital]
    named = {f"Option {k}": option for k, option in enumerate(options, 1)}
    return named | ({"Most profitable": best} if best and (best.capital or best.profit_gain) else {})


def _like(figure: Figure, factor: float, shift: float) -> Figure:
    """A linear function of `figure`, and as sure as that."""
    assert figure.value is not None
    value = figure.value * factor + shift
    if figure.range:
        low, high = (end * factor + shift for end in figure.range)
        return ranged(value, (low, high))
    return profit_gain(value, figure.ci95 and figure.ci95 * factor, signed=False)


def _payback(years: float | None, doubt: Uncertainty | None) -> tuple[Figure, str]:
    if years is None:
        return Figure(None), "years"
    figure, counted_in = period(years)
    if doubt and doubt.payback and doubt.payback[1] is not None:
        scale = 12 if counted_in == "months" else 1
        figure = figure._replace(range=(scale * doubt.payback[0], scale * doubt.payback[1]))
    return figure, counted_in


def throughput(line: LineResult) -> Figure:
    return _within(measured(line.throughput, line.ci95), line.throughput_range, digits=3)


def yearly_profit(line: LineResult) -> Figure:
    """With no more digits than the throughput that it follows from."""
    if line.profit is not None and throughput(line).ends:
        return rough(line.profit, 3)
    return profit(line.profit, line.profit_ci95)


def changes_anything(result: SizeResult) -> bool:
    return any(new.design != old.design for new, old in zip(result.lines, result.baseline.lines, strict=True))


def verdict(change: Investment) -> Verdict | None:
    """A result that was stored without one is judged by the simulation's noise."""
    if stated := getattr(change, "verdict", None):
        return stated
    if change.profit_gain is None:
        return None
    if isinstance(change, SizeResult) and not changes_anything(change):
        return "keep"
    if change.profit_gain < 0:
        return "does_not_pay"
    return "pays" if change.profit_gain > (change.profit_gain_ci95 or 0) else "doubtful"


def is_advised(result: SizeResult) -> bool:
    """Whether its design may be called recommended: not if it may well lose, or if less earns more."""
    found = verdict(result)
    return (
        found in ("pays", "keep") and not result.most_profitable
        if found
        else result.gain >= -(result.gain_ci95 or 0)
    )


def design_name(result: SizeResult) -> str:
    return "Recommended" if is_advised(result) else "Proposed"
