"""A scenario as tables."""

from collections.abc import Iterator
from itertools import groupby

from interstage.presenting.figures import Figure, amount, given
from interstage.presenting.table import Cell, Table
from scenarios.model.distributions import Processing, Repair
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Economics, Line, Scenario
from scenarios.model.stations import Station


def input_tables(scenario: Scenario) -> list[Table]:
    """As the models saw it: in one time unit, and with the defaults filled in."""
    many = len(scenario.lines) > 1
    made = [
        table._replace(line=line.name if many else None)
        for line in scenario.lines
        for table in (_stations(line, scenario.time_unit), _buffers(line))
    ]
    return [table.trimmed() for table in (*made, _economics(scenario)) if table.rows]


def _stations(line: Line, unit: str) -> Table:
    rows = [row for station in line.stations for row in _machines(station, line)]
    columns = ["Station", "Machines", f"Rate (/{unit})", f"MTTF ({unit})", f"MTTR ({unit})"]
    columns += ["Repair times", "Processing times"]
    note = "Rate is of one machine. Further rows are a station's other machines or other ways to stop."
    return Table("Stations", columns, rows, note * (len(rows) > len(line.stations)))


def _machines(station: Station, line: Line) -> Iterator[list[Cell]]:
    name = station.name
    processing = _shape(station.processing) + ", restarted after a stop" * (station.on_failure == "restart")
    for machine, alike in groupby(fleet(station)):
        own: list[Cell] = [name, amount(len(list(alike))), given(machine.rate)]
        stops: list[list[Cell]] = [[given(m.mttf), given(m.mttr), _shape(m.repair)] for m in machine.modes]
        for cells in stops or [["", "", "never fails"]]:
            yield [*own, *cells, processing * bool(name and line.flow == "parts")]
            name, own = "", [""] * len(own)


def _shape(shape: Repair | Processing) -> str:
    if isinstance(shape, Repair) and shape.samples:
        return f"{len(shape.samples):,} samples, CV {Figure(shape.cv, 1)}"
    if isinstance(shape, Processing) and shape.erlang:
        return f"Erlang, k = {shape.erlang}"
    return shape.kind if shape.exponential or shape.constant else f"{shape.kind}, CV {given(shape.cv)}"


def _buffers(line: Line) -> Table:
    rows: list[list[Cell]] = [
        [
            station.name,
            amount(b.size),
            amount(b.min or None),
            amount(b.max),
            amount(b.step),
            *(given(cost or None) for cost in (b.cost, b.fixed_cost, b.holding_cost)),
        ]
        for station, b in zip(line.stations, line.buffers, strict=False)
    ]
    columns = [
        "After",
        "Installed",
        "Min",
        "Max",
        "Step",
        "Cost a unit",
        "Fixed cost",
        "Holding a unit a year",
    ]
    return Table("Buffer limits and costs", columns, rows)


def _economics(scenario: Scenario) -> Table:
    rows: list[list[Cell]] = [
        [line.name, *_terms(line.economics)] for line in scenario.lines if line.economics
    ]
    columns = ["Line", "Margin a unit", "Hours a year", "Years", "Discount rate", "Demand a year"]
    return Table("Economics", columns, rows)


def _terms(terms: Economics) -> list[Figure]:
    rate = given(100 * terms.discount_rate)._replace(value=terms.discount_rate, percent=True)
    return [given(terms.margin), given(terms.hours_per_year), given(terms.years), rate, given(terms.demand)]
