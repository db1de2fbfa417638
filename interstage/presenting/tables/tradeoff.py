"""The tables of a trade-off: the points of its curve, and the sizes at each point."""

from interstage.presenting.figures import Figure, money, rough, share, storage_total
from interstage.presenting.key_figures import point_throughput, throughput_gain, yearly_profit_gain
from interstage.presenting.table import Cell, Record, Table, about_line, printable
from interstage.presenting.tables.cells import design_cells, design_text, payback_months
from interstage.presenting.units import Units, line_units, plant_units
from interstage.results.tradeoff import Point, TradeoffResult

_MOST_SIZE_COLUMNS = 7  # that fit across a page; a longer design is written in one cell


def tradeoff_tables(result: TradeoffResult) -> list[Table]:
    tables = [_curve(result)]
    for n, (line, units) in enumerate(zip(result.lines, line_units(result), strict=True)):
        if line.design:
            tables += about_line([_sizes_at_points(result, n, units)], line.name, len(result.lines))
    return tables


def _curve(result: TradeoffResult) -> Table:
    units = plant_units(result)
    note = ""
    if result.by == "total":
        note = "dA/dT: the availability that each unit of storage adds since the point before."
        if result.c is not None:
            note += f" It pays while that is above c = {rough(result.c, 2)}."
    return Table.of("The trade-off", [_point_record(point, result, units) for point in result.points], note)


def _point_record(point: Point, result: TradeoffResult, units: Units) -> Record:
    has_capital = any(each.capital for each in result.points)
    availability: Cell = share(point.availability)
    if has_capital and point.profit is not None:  # The money then takes its room.
        availability = ""
    record: Record = {}
    if has_capital:
        record[units.money_header("Capital")] = money(point.capital)
    record["Storage"] = _storage(point, result)
    record[f"Throughput ({units.rate})"] = point_throughput(point)
    if point.uncertainty and point.profit_gain is None:  # There is room for one column of ranges.
        record[f"Gain ({units.rate})"] = throughput_gain(point, result.installed.throughput)
    record["Availability"] = availability
    if result.by == "total":
        record["dA/dT"] = rough(point.slope, 2)
    record[units.money_header("Profit gain a year")] = yearly_profit_gain(point)
    record["Payback (months)"] = payback_months(point.payback)
    if point.best:
        record[""] = "best"
    elif point.lines == result.installed.lines:
        record[""] = "installed"
    return record


def _storage(point: Point, result: TradeoffResult) -> Figure:
    return storage_total(point.total)._replace(unit=result.total_unit or "")


def _sizes_at_points(result: TradeoffResult, n: int, units: Units) -> Table:
    """The design of line `n` at each point, with a column for each buffer and loop if they are few."""
    title = "The split at each point"
    if result.by == "total":
        header = "Storage"
        amounts = [_storage(point, result) for point in result.points]
    else:
        header = units.money_header("Capital")
        amounts = [money(point.capital) for point in result.points]
    designs = [point.lines[n] for point in result.points]
    line = result.lines[n]
    stations = [printable(buffer.after) for buffer in line.buffers]

    rows: list[list[Cell]] = []
    if len(line.design) > _MOST_SIZE_COLUMNS:
        for amount, design in zip(amounts, designs, strict=True):
            rows.append([amount, design_text(design.sizes, design.pallets, units)])
        return Table(title, [header, "Sizes"], rows, f"In order, after {', '.join(stations)}.")
    for amount, design in zip(amounts, designs, strict=True):
        rows.append([amount, *design_cells(design.sizes, design.pallets, units)])
    columns = [header]
    columns += [f"After {name}" for name in stations]
    columns += [printable(loop.name) for loop in line.loops]
    return Table(title, columns, rows)
