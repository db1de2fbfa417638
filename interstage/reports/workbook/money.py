"""The sheet on which a reader can change the margin, hours, life and rate, and see the money follow."""

import math

from interstage.presenting.figures import Figure, given, measured, money, percentage
from interstage.presenting.ledger import Entry, economics, total
from interstage.presenting.terms import Terms, terms_of
from interstage.reports.workbook.sheets import Sheet
from interstage.results.base import Result
from scenarios.model.values.units import SECONDS

_NEVER = "never"
# Columns of a design's row. Those of the economics are B to G: margin, hours, years, rate, demand, annuity.
_SOLD, _MARGIN, _HOLDING, _CASH, _CAPITAL, _COST, _PROFIT, _PAYBACK, _NPV = range(4, 13)
_SUMMED = {
    _SOLD: "sold",
    _MARGIN: "margin",
    _HOLDING: "holding",
    _CASH: "cash",
    _CAPITAL: "capital",
    _COST: "capital_cost",
    _PROFIT: "profit",
}


def money_sheet(sheet: Sheet, summary: Sheet, result: Result, cases: dict[str, list[Entry]]) -> None:
    """The first of the `cases` is also shown, live, on the `summary`."""
    terms, names = terms_of(result), [line.name for line in getattr(result, "lines", ())]
    sheet.say("The money", "title")
    sheet.say(
        "Change a shaded cell, and the figures follow. The sizes and throughputs stay as they were found."
    )
    sheet.row += 1
    first = _economics(sheet, result, terms)
    sheet.row += 1
    sheet.put(_titles(terms), ["header"] * 2 + ["wrapped header"] * (_NPV - 1))
    totals = []
    for name, entries in cases.items():
        top = sheet.row + 1
        for entry in entries:
            sheet.label(name, "Shared" if entry.line is None else names[entry.line])
            _row(
                sheet, entry, first + (entry.line or 0), SECONDS["h"] / SECONDS[terms.time], len(entries) == 1
            )
        if len(entries) > 1:
            sheet.label(name, "All lines")
            _sums(sheet, entries, top)
        totals.append(sheet.row)
    sheet.row += 1
    sheet.say("The sentences, ranges and other tables of this workbook do not follow these cells.", "note")
    _live(summary, *next(iter(cases.items())), f"{sheet.name}!{{}}{totals[0]}", terms)


def _economics(sheet: Sheet, result: Result, terms: Terms) -> int:
    """Returns the number of the first line's row."""
    titles = [terms.priced("Margin a unit"), "Hours a year", "Life (years)", "Discount rate"]
    titles += [terms.counted("Demand a year"), "Yearly cost of 1 of capital"]
    sheet.put(["Line", *titles], ["header"] + ["wrapped header"] * len(titles))
    first, lines = sheet.row + 1, result.scenario.lines if result.scenario else ()
    for line, worked_out in zip(lines, economics(result.scenario), strict=True):
        stated = line.economics
        assert stated is not None
        figures = [_entered(value) for value in (stated.margin, stated.hours_per_year, stated.years)]
        rate = percentage(stated.discount_rate)
        sheet.label(line.name)
        for column, figure in enumerate(
            [*figures, rate._replace(decimals=max(rate.decimals, 1)), given(stated.demand)], 1
        ):
            sheet.entry(column, figure)
        years, interest = f"D{sheet.row + 1}", f"E{sheet.row + 1}"
        annuity = f"=IF({interest}>0,{interest}/(1-(1+{interest})^(-{years})),1/{years})"
        sheet.formula(6, annuity, Figure(worked_out.annuity, 4))
        sheet.row += 1
    return first


def _entered(value: float | None) -> Figure:
    """With room for a digit more than it has, if it is small, so that a change to it shows."""
    figure = given(value)
    return figure._replace(decimals=figure.decimals + ((value or 0) < 100))


def _titles(terms: Terms) -> list[str]:
    sums = ["Extra margin a year", "Extra holding costs a year", "Extra cash a year", "Capital"]
    sums += ["Cost of the capital a year", "Profit gain a year"]
    rates = [f"As installed ({terms.rate})", f"With the change ({terms.rate})"]
    sold = f"Extra {terms.goods} sold a year"
    return [
        "",
        "Line",
        *rates,
        sold,
        *map(terms.priced, sums),
        "Payback (months)",
        terms.priced("Net present value"),
    ]


def _row(sheet: Sheet, entry: Entry, inputs: int, per_hour: float, whole: bool) -> None:
    """`inputs` is the row of its line's economics. `whole`: no other row belongs to the same change."""
    n = sheet.row + 1
    margin, hours, demand, annuity = (f"${letter}${inputs}" for letter in "BCFG")
    if entry.line is not None:
        before, after = (f"{letter}{n}*{hours}*{per_hour!r}" for letter in "CD")
        sold = f"=IF({demand}>0,MIN({after},{demand})-MIN({before},{demand}),{after}-{before})"
        sheet.number(2, measured(entry.before))
        sheet.number(3, measured(entry.after))
        sheet.formula(_SOLD, sold, Figure(entry.sold))
        sheet.formula(_MARGIN, f"=E{n}*{margin}", money(entry.margin))
    sheet.number(_HOLDING, money(entry.holding))
    sheet.formula(_CASH, f"=F{n}-G{n}", money(entry.cash))
    sheet.entry(_CAPITAL, money(entry.capital))
    sheet.formula(_COST, f"=I{n}*{annuity}", money(entry.capital_cost))
    sheet.formula(_PROFIT, f"=H{n}-J{n}", money(entry.profit))
    if whole:
        _payback(sheet, [entry])
    sheet.formula(_NPV, f"=K{n}/{annuity}", money(_npv([entry])))
    sheet.row += 1


def _sums(sheet: Sheet, entries: list[Entry], top: int) -> None:
    for column, value in (
        {c: total(entries, field) for c, field in _SUMMED.items()} | {_NPV: _npv(entries)}
    ).items():
        sheet.formula(column, f"=SUM({_letter(column)}{top}:{_letter(column)}{sheet.row})", money(value))
    _payback(sheet, entries)
    sheet.row += 1


def _payback(sheet: Sheet, entries: list[Entry]) -> None:
    n = sheet.row + 1
    sheet.formula(_PAYBACK, f'=IF(I{n}=0,0,IF(H{n}>0,12*I{n}/H{n},"{_NEVER}"))', _months(entries))


def _months(entries: list[Entry]) -> Figure | str:
    capital, cash = total(entries, "capital"), total(entries, "cash")
    return Figure(0, 1) if not capital else Figure(12 * capital / cash, 1) if cash > 0 else _NEVER


def _npv(entries: list[Entry]) -> float:
    return math.fsum(entry.profit / entry.money.annuity for entry in entries)


def _letter(column: int) -> str:
    return chr(ord("A") + column)


def _live(summary: Sheet, name: str, entries: list[Entry], cell: str, terms: Terms) -> None:
    summary.say(f"{name}: live from the sheet Money, unrounded", "heading")
    shown = {column: money(total(entries, _SUMMED[column])) for column in (_CAPITAL, _CASH, _PROFIT)}
    for column, figure in (shown | {_PAYBACK: _months(entries), _NPV: money(_npv(entries))}).items():
        summary.label(_titles(terms)[column])
        summary.formula(1, "=" + cell.format(_letter(column)), figure)
        summary.row += 1
    summary.row += 1
