"""The tables of a sizing: what is chosen, what it brings, and what else would do."""

from interstage.presenting.choices import SizeChoice, changed_choices, size_choices
from interstage.presenting.figures import (
    NO_FIGURE,
    Figure,
    measured,
    money,
    profit_gain,
    rough,
    share,
    storage_total,
)
from interstage.presenting.goals import maximises_profit
from interstage.presenting.key_figures import (
    coarse_gain,
    throughput,
    throughput_gain,
    yearly_profit,
    yearly_profit_gain,
)
from interstage.presenting.table import Cell, Record, Table, about_line
from interstage.presenting.tables import line_tables
from interstage.presenting.tables.cells import design_cells, design_text, line_throughput, payback_months
from interstage.presenting.units import Units, line_units, plant_units
from interstage.presenting.verdicts import cheaper_designs, design_name
from interstage.results.evaluation import LineResult
from interstage.results.sizing import Investment, Marginal, SensitivityCase, SizedLine, SizeResult

_MOST_ON_FIRST_PAGE = 7  # changes, so that a request for capital still fits on one page
_LEAST_REGRET = 0.01  # in money a year; less is shown as none


def sizing_tables(result: SizeResult) -> list[Table]:
    each_units = line_units(result)
    line_count = len(result.lines)
    tables = []
    if line_count > 1:
        tables.append(_lines(result))
    for line, installed, units in zip(result.lines, result.baseline.lines, each_units, strict=True):
        tables += about_line(_tables_of_line(line, installed, result, units), line.name, line_count)
    tables.append(cheaper_ways(result))
    if cheaper_designs(result):
        for n, line in enumerate(result.lines):
            tables += about_line([_sizes_of_cheaper_ways(result, n, each_units[n])], line.name, line_count)
    return tables


def _tables_of_line(line: SizedLine, installed: LineResult, result: SizeResult, units: Units) -> list[Table]:
    name = design_name(result)
    title = "Buffers and pallets" if line.loops else "Buffers"
    tables = [
        _choices_table(title, size_choices(line, units), result, units),
        _before_and_after(line, installed, result, units),
        line_tables.shifts({"Installed": installed.shift, name: line.shift}, units),
        line_tables.downtime(installed)._replace(title="Downtime, as installed"),
        line_tables.waits(installed),
        line_tables.crews(line, units)._replace(title=f"Crews, as {name.lower()}"),
    ]
    if line.sensitivity:
        tables.append(_sensitivity(line.sensitivity, result, units))
    if line.marginal:
        tables.append(_marginal_search(line.marginal, units))
    return tables


def _capital(capital: float, result: SizeResult) -> Figure:
    """A part of the capital. If the sizing takes none at all, the column stays empty."""
    if result.capital:
        return money(capital)
    return NO_FIGURE


def _lines(result: SizeResult) -> Table:
    """What each of several lines takes and gains."""
    plant = plant_units(result)
    coarse = bool(result.uncertainty)
    records: list[Record] = [
        {
            "Line": line.name,
            plant.money_header("Capital"): _capital(line.capital, result),
            f"Throughput ({plant.rate})": line_throughput(line, units, plant),
            f"Gain ({plant.rate})": throughput_gain(line, line.throughput, coarse=coarse),
            plant.money_header("Profit gain a year"): yearly_profit_gain(line, coarse=coarse),
        }
        for line, units in zip(result.lines, line_units(result), strict=True)
    ]
    return Table.of("The lines", records)


def spending(result: SizeResult) -> Table:
    """The changes for a report's first page. Of many, it shows the costliest, and the rest in one row."""
    units = plant_units(result)
    changed = changed_choices(result)
    if len(result.lines) > 1:
        changed = [choice._replace(label=f"{choice.line}: {choice.label}") for choice in changed]
    if len(changed) <= _MOST_ON_FIRST_PAGE:
        return _choices_table("What changes", changed, result, units).trimmed()

    costliest = sorted(changed, key=lambda choice: -choice.capital)[: _MOST_ON_FIRST_PAGE - 1]
    shown = [choice for choice in changed if choice in costliest]
    rest = [choice for choice in changed if choice not in costliest]
    table = _choices_table("What changes", shown, result, units)
    remainder: Record = {
        "After": f"{len(rest)} more, listed under The figures",
        units.money_header("Capital"): _capital(sum(choice.capital for choice in rest), result),
    }
    last_row = [remainder.get(column, "") for column in table.columns]
    return table._replace(rows=[*table.rows, last_row]).trimmed()


def _choices_table(title: str, choices: list[SizeChoice], result: SizeResult, units: Units) -> Table:
    installed_header = "Installed"
    if all(choice.is_buffer and not choice.size.unit for choice in choices):
        installed_header = units.places_header("Installed")
    records: list[Record] = []
    for choice in choices:
        decimals = max(choice.size.decimals, choice.installed.decimals)
        records.append(
            {
                "After": choice.label,
                installed_header: choice.installed,
                design_name(result): choice.size,
                "Change": choice.size._replace(value=choice.change, decimals=decimals, signed=True, word=""),
                units.places_header("Holds"): choice.places,
                "Length": choice.length,
                "Flow (min)": choice.flow_minutes,
                units.money_header("Capital"): _capital(choice.capital, result),
                "Good range": choice.good_range,
            }
        )
    notes = []
    if any(choice.flow_minutes.value for choice in choices):
        notes.append("Flow: how long the line takes to use a full buffer.")
    if any(choice.good_range for choice in choices):
        notes.append("Any size in the good range keeps 95% of the profit gain, the others unchanged.")
    return Table.of(title, records, " ".join(notes))


def _before_and_after(line: SizedLine, installed: LineResult, result: SizeResult, units: Units) -> Table:
    change: Investment = line
    if len(result.lines) == 1:
        change = result  # The same figures, but with their ranges.
    coarse = bool(result.uncertainty)
    gain = throughput_gain(change, line.throughput, coarse=coarse)
    rows: list[list[Cell]] = [
        [f"Throughput ({units.rate})", throughput(installed), throughput(line), gain],
        ["Availability", share(installed.availability), share(line.availability), ""],
    ]
    if units.buffers_hold_the_same:
        before = sum(buffer.size for buffer in installed.buffers if not buffer.unlimited)
        after = sum(buffer.size for buffer in line.buffers if not buffer.unlimited)
        added = storage_total(after - before, signed=True)
        rows.append([units.places_header("Storage"), storage_total(before), storage_total(after), added])
    if line.lead_time is not None:
        rows.append(
            [f"Lead time ({units.time})", rough(installed.lead_time, 2), rough(line.lead_time, 2), ""]
        )
    if line.profit is not None:
        earned = yearly_profit_gain(change, coarse=coarse)
        rows.append(
            [units.money_header("Profit a year"), yearly_profit(installed), yearly_profit(line), earned]
        )
    name = design_name(result)
    return Table(f"Installed against {name.lower()}", ["", "Installed", name, "Gain"], rows)


def _sensitivity(cases: list[SensitivityCase], result: SizeResult, units: Units) -> Table:
    note = f"The {design_name(result).lower()} sizes, with every station's figure changed, against the installed ones."
    if any(case.regret is not None for case in cases):
        note += " Regret: what sizing for the changed data would add, by formula."
    records = [_sensitivity_record(case, result, units) for case in cases]
    return Table.of("If the failure data are off", records, note)


def _sensitivity_record(case: SensitivityCase, result: SizeResult, units: Units) -> Record:
    gain: Cell
    if result.uncertainty:
        made = rough(case.throughput)
        gain = coarse_gain(case.gain)
        earned = coarse_gain(case.profit_gain)
    else:
        made = measured(case.throughput, case.ci95)
        gain = measured(case.gain, case.gain_ci95, of=case.throughput)
        earned = profit_gain(case.profit_gain, case.profit_gain_ci95)
    if case.profit is not None:  # The gain is then given only as money.
        gain = ""
    record: Record = {
        "If": f"{case.field.upper()} {case.factor - 1:+.0%}",
        f"Throughput ({units.rate})": made,
        f"Gain ({units.rate})": gain,
        units.money_header("Profit gain a year"): earned,
    }
    if maximises_profit(result):
        record[units.money_header("Regret a year")] = _regret_in_money(case)
    else:
        record["Regret"] = _regret_in_throughput(case)
    return record


def _regret_in_money(case: SensitivityCase) -> Figure:
    if case.regret is not None and case.regret < _LEAST_REGRET:
        return Figure(0)
    return rough(case.regret, 2)


def _regret_in_throughput(case: SensitivityCase) -> Figure:
    if case.regret is None:
        return NO_FIGURE
    return share(case.regret / case.throughput, 2)


def _marginal_search(marginal: Marginal, units: Units) -> Table:
    records: list[Record] = [
        {
            "Total": storage_total(step.total),
            "Best split": design_text(step.sizes, step.pallets, units),
            "Availability": share(step.availability, 2),
            "dA/dT": rough(step.slope),
        }
        for step in marginal.steps
    ]
    note = ""
    if marginal.c is not None:
        note = f"Storage pays while dA/dT is above c = {rough(marginal.c)}."
    return Table.of("The marginal search", records, note)


def cheaper_ways(result: SizeResult) -> Table:
    """The money of the cheaper designs, with the chosen design last. It is empty if there is no cheaper one."""
    units = plant_units(result)
    designs: dict[str, Investment] = dict(cheaper_designs(result))
    if designs:
        designs[design_name(result)] = result
    chosen_gain = result.profit_gain or 0
    records = []
    for name, change in designs.items():
        gain = yearly_profit_gain(change, coarse=bool(result.uncertainty))
        record: Record = {
            "": name,
            units.money_header("Capital"): money(change.capital),
            units.money_header("Profit gain a year"): gain._replace(range=None),
        }
        if chosen_gain > 0:
            record["Share of the gain"] = share((change.profit_gain or 0) / chosen_gain, 0)
        record["Payback (months)"] = payback_months(change.payback)
        records.append(record)
    return Table.of("Cheaper ways", records).trimmed()


def _sizes_of_cheaper_ways(result: SizeResult, n: int, units: Units) -> Table:
    """The buffers and loops of line `n` that the chosen design or any cheaper one changes."""
    sizes_by_design = {
        name: design_cells(option.sizes[n], option.pallets[n], units)
        for name, option in cheaper_designs(result).items()
    }
    rows: list[list[Cell]] = []
    for k, choice in enumerate(size_choices(result.lines[n], units)):
        cheaper = [sizes[k] for sizes in sizes_by_design.values()]
        if choice.change or any(size != choice.installed for size in cheaper):
            rows.append([choice.label, choice.installed, *cheaper, choice.size])
    columns = ["After", "Installed", *sizes_by_design, design_name(result)]
    return Table("The sizes of the cheaper ways", columns, rows)
