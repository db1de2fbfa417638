"""Sentences that take a manager through a sizing's money: the arithmetic, the sales, and the cheaper ways."""

from collections.abc import Iterator

from interstage.presenting.cash_flows import sizing_cash_flows, total
from interstage.presenting.figures import Figure, exact, given, given_share, money, rough, share, unsigned
from interstage.presenting.grammar import listed, plural
from interstage.presenting.key_figures import money_figures
from interstage.presenting.units import Units
from interstage.presenting.verdicts import MOST_PROFITABLE, cheaper_designs
from interstage.results.sizing import SizeResult

_LEAST_SHARE = 0.01  # A smaller share of the sales would be shown as 0%.


def arithmetic(result: SizeResult, units: Units) -> Iterator[str]:
    """Lead from the extra units to the payback and the profit, with one step to a clause."""
    flows = sizing_cash_flows(result)
    if not flows or money_figures(result).cash.value is None:
        return
    yield _extra_sales(total(flows, "sold"), result, units)
    yield _extra_cash(total(flows, "cash"), total(flows, "holding"), result, units)
    if result.capital:
        yield from _after_capital(total(flows, "capital_cost"), result, units)


def _checkable(value: float, result: SizeResult) -> Figure:
    """Round a step of the arithmetic so that the next can be checked by eye.

    It gets two digits, or three if the cash is shown with more than two, and no decimals from 1 upwards.
    """
    cash = money_figures(result).cash
    figure = rough(value, 2)
    if cash.decimals > rough(cash.value, 2).decimals:
        figure = rough(value, 3)
    if value >= 1:
        return figure._replace(decimals=min(figure.decimals, 0))
    return figure


def _extra_sales(sold: float, result: SizeResult, units: Units) -> str:
    direction = "more" if sold >= 0 else "fewer"
    sentence = f"{_checkable(abs(sold), result)} {direction} {units.goods} sold a year"
    if units.line and units.line.economics:
        economics = units.line.economics
        margin = units.money_text(given(economics.margin))
        sentence += f", in {given(economics.hours_per_year)} hours, at a margin of {margin} each"
    return f"{sentence}."


def _extra_cash(cash: float, holding: float, result: SizeResult, units: Units) -> str:
    opening = "That"
    if holding:
        opening = f"With {_more_or_less(holding, result, units)} for holding stock, that"
    sentence = f"{opening} is {_more_or_less(cash, result, units)} cash a year"
    if result.payback is not None:
        figures = money_figures(result)
        time = f"{figures.payback.bare} {figures.payback_unit}"
        sentence += f", which repays {units.money_text(figures.capital)} in {time}"
    return f"{sentence}."


def _more_or_less(difference: float, result: SizeResult, units: Units) -> str:
    amount = units.money_text(_checkable(abs(difference), result))
    if difference >= 0:
        return f"{amount} more"
    return f"{amount} less"


def _after_capital(capital_cost: float, result: SizeResult, units: Units) -> Iterator[str]:
    """Say what the capital costs a year, and what is left after that."""
    figures = money_figures(result)
    cost = units.money_text(_checkable(capital_cost, result))
    left = units.money_text(unsigned(figures.profit).without_spread)
    outcome = f"leaves {left} of profit"
    if (result.profit_gain or 0) < 0:
        outcome = f"makes a loss of {left}"
    yield f"Spread over {_life_of_capital(units)}, the capital costs {cost} a year, which {outcome}."
    npv = figures.npv
    if not npv.range:
        npv = npv.without_spread
    yield f"The net present value is {units.money_text(npv)}."


def _life_of_capital(units: Units) -> str:
    """The years and the interest over which capital is spread. Several lines may each have their own."""
    if not units.line or not units.line.economics:
        return "its life"
    economics = units.line.economics
    life = f"{given(economics.years)} {plural('year', economics.years)}"
    if economics.discount_rate:
        life += f" at {given_share(economics.discount_rate)}"
    return life


def sales(result: SizeResult, units: Units) -> Iterator[str]:
    """Say whether the extra output can be sold, and how much of it must be sold to break even."""
    flows = sizing_cash_flows(result)
    made = total(flows, "made")
    if made <= 0:
        return
    sold = total(flows, "sold")
    yield from _demand(made, sold, result, units)
    margin = total(flows, "margin")
    costs = margin - (result.profit_gain or 0)
    if 0 < costs < margin and not result.unpriced:
        part = share(max(costs / margin, _LEAST_SHARE), 0)
        needed = rough(sold * costs / margin, 2)
        yield f"It breaks even on {part} of the extra sales, {needed} {units.goods} a year."


def _demand(made: float, sold: float, result: SizeResult, units: Units) -> Iterator[str]:
    """Set the extra units that are `made` and `sold` in a year against the demand."""
    assert result.scenario is not None
    lines = result.scenario.lines
    demands = {line.name: line.economics.demand for line in lines if line.economics}
    unlimited = [name for name, demand in demands.items() if demand is None]
    if len(unlimited) == len(lines):
        yield f"The money assumes that all the extra {units.goods} are sold. If sales are limited, give the demand."
        return

    limit = "the demand"
    if len(lines) == 1:
        limit += f" of {exact(demands[lines[0].name])} a year"
    shown_sold = _checkable(sold, result)
    shown_made = _checkable(made, result)
    if shown_sold.bare != shown_made.bare:
        part = f"{shown_sold} of the {shown_made} extra {units.goods}"
        yield f"Not all of it: {limit} takes only {part}, and the money counts only those."
    elif any(line.demand_limits for line in result.lines):
        yield f"Yes, but no more: output just meets {limit}, and larger buffers would make what cannot be sold."
    else:
        yield f"Yes: output stays within {limit}."
    if unlimited:
        yield f"No demand is given for {listed(unlimited)}, whose output is all taken to be sold."


def cheaper_way(result: SizeResult, units: Units) -> Iterator[str]:
    """Set the most profitable design, or else the cheapest option, against the chosen design."""
    designs = cheaper_designs(result)
    if not designs:
        return
    cheapest = next(iter(designs.values()))
    option = designs.get(MOST_PROFITABLE, cheapest)
    if option.capital >= result.capital or option.unpriced:
        return
    subject = "a change that takes no capital"
    if option.capital:
        part = share(option.capital / result.capital, 0)
        subject = f"{part} of the capital, {units.money_text(money(option.capital))},"
    option_gain = option.profit_gain or 0
    chosen_gain = result.profit_gain or 0
    if option_gain >= chosen_gain:
        yield f"Yes: {subject} earns more."
    else:
        yield f"Yes: {subject} buys {share(option_gain / chosen_gain, 0)} of the profit gain."
