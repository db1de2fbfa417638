"""The sheet on which a reader can change the margin, hours, life and rate, and see the money follow.

It has two tables. The first has a row of economics for each line. The second has a row for each cash flow of each
design, whose formulas refer to the first.
"""

from enum import IntEnum

from interstage.presenting.cash_flows import CashFlow, line_economics, total
from interstage.presenting.figures import Figure, given, given_share, measured, money
from interstage.presenting.units import Units, plant_units
from interstage.reports.workbook.sheets import ReportSheet
from interstage.results.base import Result
from scenarios.model.scenario import Scenario
from scenarios.model.values.units import SECONDS

_NEVER = "never"
_SPARE_DECIMAL_BELOW = 100  # A smaller input is shown with one more decimal, so that a change to it shows.


class _InputColumn(IntEnum):
    """The columns of the first table, after the line's name."""

    MARGIN = 1
    HOURS = 2
    YEARS = 3
    RATE = 4
    DEMAND = 5
    ANNUITY = 6


class _FlowColumn(IntEnum):
    """The columns of the second table, after the names of the design and the line."""

    BEFORE = 2
    AFTER = 3
    SOLD = 4
    MARGIN = 5
    HOLDING = 6
    CASH = 7
    CAPITAL = 8
    CAPITAL_COST = 9
    PROFIT = 10
    PAYBACK = 11
    NPV = 12


# The columns that add up over the lines, and the field of a cash flow that each shows.
_SUMMED_FIELDS = {
    _FlowColumn.SOLD: "sold",
    _FlowColumn.MARGIN: "margin",
    _FlowColumn.HOLDING: "holding",
    _FlowColumn.CASH: "cash",
    _FlowColumn.CAPITAL: "capital",
    _FlowColumn.CAPITAL_COST: "capital_cost",
    _FlowColumn.PROFIT: "profit",
    _FlowColumn.NPV: "npv",
}
_ON_SUMMARY = (
    _FlowColumn.CAPITAL,
    _FlowColumn.CASH,
    _FlowColumn.PROFIT,
    _FlowColumn.PAYBACK,
    _FlowColumn.NPV,
)


def write_money(
    sheet: ReportSheet, summary: ReportSheet, result: Result, designs: dict[str, list[CashFlow]]
) -> None:
    """Fill the sheet with the cash flows of the `designs`, and show the first of them on the `summary` too."""
    scenario = result.scenario
    assert scenario is not None
    units = plant_units(result)
    sheet.add_text("The money", "title")
    sheet.add_text(
        "Change a shaded cell, and the figures follow. The sizes and throughputs stay as they were found."
    )
    sheet.next_row()
    input_rows = _write_economics(sheet, scenario, units)
    sheet.next_row()

    headers = [(header, "wrapped header") for header in _flow_headers(units).values()]
    sheet.add_headers([("", "header"), ("Line", "header"), *headers])
    total_rows = {}
    for name, flows in designs.items():
        total_rows[name] = _write_design(sheet, name, flows, input_rows, result)
    sheet.next_row()
    sheet.add_text(
        "The sentences, ranges and other tables of this workbook do not follow these cells.", "note"
    )

    answer = next(iter(designs))
    summary.add_text(f"{answer}: live from the sheet Money, unrounded", "heading")
    _write_live_figures(summary, designs[answer], sheet.name, total_rows[answer], units)


def _cell(column: int, row: int) -> str:
    return f"{_letter(column)}{row}"


def _fixed_cell(column: int, row: int) -> str:
    """An absolute reference, which stays as it is when a reader copies the formula."""
    return f"${_letter(column)}${row}"


def _letter(column: int) -> str:
    return chr(ord("A") + column)


def _write_economics(sheet: ReportSheet, scenario: Scenario, units: Units) -> list[int]:
    """Write the first table, and return the number of each line's row."""
    headers = [
        units.money_header("Margin a unit"),
        "Hours a year",
        "Life (years)",
        "Discount rate",
        units.output_header("Demand a year"),
        "Yearly cost of 1 of capital",
    ]
    sheet.add_headers([("Line", "header")] + [(header, "wrapped header") for header in headers])
    rows = []
    for line, worked_out in zip(scenario.lines, line_economics(scenario), strict=True):
        stated = line.economics
        assert stated is not None
        discount_rate = given_share(stated.discount_rate)
        sheet.set_labels(line.name)
        sheet.set_input(_InputColumn.MARGIN, _with_spare_decimal(stated.margin))
        sheet.set_input(_InputColumn.HOURS, _with_spare_decimal(stated.hours_per_year))
        sheet.set_input(_InputColumn.YEARS, _with_spare_decimal(stated.years))
        sheet.set_input(_InputColumn.RATE, discount_rate._replace(decimals=max(discount_rate.decimals, 1)))
        sheet.set_input(_InputColumn.DEMAND, given(stated.demand))
        years = _cell(_InputColumn.YEARS, sheet.row_number)
        rate = _cell(_InputColumn.RATE, sheet.row_number)
        annuity = f"=IF({rate}>0,{rate}/(1-(1+{rate})^(-{years})),1/{years})"
        sheet.set_formula(_InputColumn.ANNUITY, annuity, Figure(worked_out.annuity, 4))
        rows.append(sheet.row_number)
        sheet.next_row()
    return rows


def _with_spare_decimal(value: float | None) -> Figure:
    figure = given(value)
    if (value or 0) < _SPARE_DECIMAL_BELOW:
        return figure._replace(decimals=figure.decimals + 1)
    return figure


def _flow_headers(units: Units) -> dict[_FlowColumn, str]:
    return {
        _FlowColumn.BEFORE: f"As installed ({units.rate})",
        _FlowColumn.AFTER: f"With the change ({units.rate})",
        _FlowColumn.SOLD: f"Extra {units.goods} sold a year",
        _FlowColumn.MARGIN: units.money_header("Extra margin a year"),
        _FlowColumn.HOLDING: units.money_header("Extra holding costs a year"),
        _FlowColumn.CASH: units.money_header("Extra cash a year"),
        _FlowColumn.CAPITAL: units.money_header("Capital"),
        _FlowColumn.CAPITAL_COST: units.money_header("Cost of the capital a year"),
        _FlowColumn.PROFIT: units.money_header("Profit gain a year"),
        _FlowColumn.PAYBACK: "Payback (months)",
        _FlowColumn.NPV: units.money_header("Net present value"),
    }


def _write_design(
    sheet: ReportSheet, name: str, flows: list[CashFlow], input_rows: list[int], result: Result
) -> int:
    """Write a row for each cash flow of a design, and return the number of the row that holds their total."""
    lines = getattr(result, "lines", ())
    first_row = sheet.row_number
    for flow in flows:
        if flow.line is None:
            sheet.set_labels(name, "Shared")
            _write_costs_and_profit(sheet, flow, input_rows[0])
        else:
            sheet.set_labels(name, lines[flow.line].name)
            _write_sales(sheet, flow, input_rows[flow.line], result.time_unit)
            _write_costs_and_profit(sheet, flow, input_rows[flow.line])
        if len(flows) > 1:  # A single flow is its own total, and its row gets the payback too.
            sheet.next_row()
    if len(flows) > 1:
        sheet.set_labels(name, "All lines")
        _write_sums(sheet, flows, first_row)
    _write_payback(sheet, flows)
    total_row = sheet.row_number
    sheet.next_row()
    return total_row


def _write_sales(sheet: ReportSheet, flow: CashFlow, input_row: int, time_unit: str) -> None:
    """Write the columns that lead from a line's throughputs to its extra margin."""
    row = sheet.row_number
    hours = _fixed_cell(_InputColumn.HOURS, input_row)
    demand = _fixed_cell(_InputColumn.DEMAND, input_row)
    unit_margin = _fixed_cell(_InputColumn.MARGIN, input_row)
    time_units_an_hour = SECONDS["h"] / SECONDS[time_unit]
    before = f"{_cell(_FlowColumn.BEFORE, row)}*{hours}*{time_units_an_hour!r}"
    after = f"{_cell(_FlowColumn.AFTER, row)}*{hours}*{time_units_an_hour!r}"
    sold = f"=IF({demand}>0,MIN({after},{demand})-MIN({before},{demand}),{after}-{before})"
    sheet.set_number(_FlowColumn.BEFORE, measured(flow.throughput_before))
    sheet.set_number(_FlowColumn.AFTER, measured(flow.throughput_after))
    sheet.set_formula(_FlowColumn.SOLD, sold, Figure(flow.sold))
    sheet.set_formula(
        _FlowColumn.MARGIN, f"={_cell(_FlowColumn.SOLD, row)}*{unit_margin}", money(flow.margin)
    )


def _write_costs_and_profit(sheet: ReportSheet, flow: CashFlow, input_row: int) -> None:
    """Write the columns that lead from the extra margin to the profit and the net present value."""
    row = sheet.row_number
    annuity = _fixed_cell(_InputColumn.ANNUITY, input_row)
    margin = _cell(_FlowColumn.MARGIN, row)
    holding = _cell(_FlowColumn.HOLDING, row)
    cash = _cell(_FlowColumn.CASH, row)
    capital = _cell(_FlowColumn.CAPITAL, row)
    capital_cost = _cell(_FlowColumn.CAPITAL_COST, row)
    profit = _cell(_FlowColumn.PROFIT, row)
    sheet.set_number(_FlowColumn.HOLDING, money(flow.holding))
    sheet.set_formula(_FlowColumn.CASH, f"={margin}-{holding}", money(flow.cash))
    sheet.set_input(_FlowColumn.CAPITAL, money(flow.capital))
    sheet.set_formula(_FlowColumn.CAPITAL_COST, f"={capital}*{annuity}", money(flow.capital_cost))
    sheet.set_formula(_FlowColumn.PROFIT, f"={cash}-{capital_cost}", money(flow.profit))
    sheet.set_formula(_FlowColumn.NPV, f"={profit}/{annuity}", _total_figure([flow], _FlowColumn.NPV))


def _write_sums(sheet: ReportSheet, flows: list[CashFlow], first_row: int) -> None:
    """Add up the rows of these flows, which stand just above."""
    last_row = sheet.row_number - 1
    for column in _SUMMED_FIELDS:
        formula = f"=SUM({_cell(column, first_row)}:{_cell(column, last_row)})"
        sheet.set_formula(column, formula, _total_figure(flows, column))


def _write_payback(sheet: ReportSheet, flows: list[CashFlow]) -> None:
    capital = _cell(_FlowColumn.CAPITAL, sheet.row_number)
    cash = _cell(_FlowColumn.CASH, sheet.row_number)
    formula = f'=IF({capital}=0,0,IF({cash}>0,12*{capital}/{cash},"{_NEVER}"))'
    sheet.set_formula(_FlowColumn.PAYBACK, formula, _total_figure(flows, _FlowColumn.PAYBACK))


def _total_figure(flows: list[CashFlow], column: _FlowColumn) -> Figure | str:
    """What a column comes to for all the flows of a design, which is the result that its formula is stored with."""
    if column != _FlowColumn.PAYBACK:
        return money(total(flows, _SUMMED_FIELDS[column]))
    capital = total(flows, "capital")
    cash = total(flows, "cash")
    if not capital:
        return Figure(0, 1)
    if cash > 0:
        return Figure(12 * capital / cash, 1)
    return _NEVER


def _write_live_figures(
    summary: ReportSheet, flows: list[CashFlow], sheet_name: str, row: int, units: Units
) -> None:
    """Show a design's main figures on the summary, by reference to the `row` that holds its totals."""
    for column in _ON_SUMMARY:
        summary.set_labels(_flow_headers(units)[column])
        summary.set_formula(1, f"={sheet_name}!{_cell(column, row)}", _total_figure(flows, column))
        summary.next_row()
    summary.next_row()
