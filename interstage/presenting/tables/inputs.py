"""A scenario as tables."""

from collections.abc import Iterator
from itertools import groupby

from interstage.presenting.figures import Figure, amount, given, percentage
from interstage.presenting.table import Cell, Table
from interstage.presenting.terms import Terms, of_line
from scenarios.model.buffers import Buffer
from scenarios.model.fleet import Mode, fleet
from scenarios.model.layout import layout
from scenarios.model.scenario import Line, Scenario
from scenarios.model.stations import Station
from scenarios.model.values.distributions import Life, Processing, Repair
from scenarios.model.values.lengths import METRES


def input_tables(scenario: Scenario) -> list[Table]:
    """As the models saw it: in one time unit, and with the defaults filled in."""
    many = len(scenario.lines) > 1
    terms = [of_line(line, scenario.time_unit, scenario.currency) for line in scenario.lines]
    made = [
        table(line, own)._replace(line=line.name if many else None)
        for line, own in zip(scenario.lines, terms, strict=True)
        for table in (_stations, _material, _buffers, _conveyors, _loops, _crews)
    ]
    return [table.trimmed() for table in (*made, _lines(scenario, terms)) if table.rows]


def _stations(line: Line, terms: Terms) -> Table:
    rows = [row for station in line.stations for row in _machines(station, line)]
    time, rate = terms.time, terms.station_rate
    columns = ["Station", "Machines", f"Rate ({rate})", "Stop", f"MTTF ({time})", f"MTTR ({time})"]
    columns += ["Stops logged", "Time between stops", "Repair times", "Crew", "Processing times"]
    note = "Rate is of one machine. Further rows are a station's other machines or other ways to stop."
    return Table("Stations", columns, rows, note * (len(rows) > len(line.stations)))


def _machines(station: Station, line: Line) -> Iterator[list[Cell]]:
    name = station.name
    processing = _shape(station.processing) + ", restarted after a stop" * (station.on_failure == "restart")
    varies = any(not each.processing.constant or each.on_failure == "restart" for each in line.stations)
    lives = any(not m.life.is_exponential for s in line.stations for unit in fleet(s) for m in unit.modes)
    several = any(len(fleet(each)) > 1 for each in line.stations)
    for machine, alike in groupby(fleet(station)):
        own: list[Cell] = [name, amount(len(list(alike)) if several else None), given(machine.rate)]
        for cells in [_stop(mode, lives) for mode in machine.modes] or [[*[""] * 5, "never fails", ""]]:
            yield [*own, *cells, processing * bool(name and varies)]
            name, own = "", [""] * len(own)


def _stop(mode: Mode, lives: bool) -> list[Cell]:
    times = given(mode.mttf), given(mode.mttr)
    logged = Figure(mode.stops) if mode.stops else ""
    return [mode.name or "", *times, logged, _shape(mode.life) * lives, _shape(mode.repair), mode.crew or ""]


def _shape(shape: Life | Repair | Processing) -> str:
    if isinstance(shape, Repair) and shape.samples:
        return f"{len(shape.samples):,} samples, CV {Figure(shape.cv, 1)}"
    if isinstance(shape, Processing) and shape.erlang:
        return f"Erlang, k = {shape.erlang}"
    if isinstance(shape, Life) and shape.weibull:
        return f"Weibull, shape {given(shape.weibull)}"
    return shape.kind if shape.exponential or shape.constant else f"{shape.kind}, CV {given(shape.cv)}"


def _material(line: Line, terms: Terms) -> Table:
    """The stations that do more than pass one unit on to the next."""
    plan, names = layout(line), [station.name for station in line.stations]
    rows: list[list[Cell]] = []
    for k, (station, inputs, fed) in enumerate(zip(line.stations, plan.inputs, plan.feeds, strict=True)):
        parts = [f"{quantity:,} from {names[source]}" for source, quantity in inputs]
        takes = (" or " if plan.merges[k] else " and ").join(parts)
        usual = inputs == ((k - 1, 1),)[:k] and fed in ((k + 1,), ())
        if not usual or station.makes > 1 or station.scrap or station.unit:
            scrap = percentage(station.scrap) if station.scrap else ""
            feeds = ", ".join(names[j] for j in fed)
            rows.append([station.name, takes, amount(station.makes), terms.units[k] or "", scrap, feeds])
    note = "Every other station takes one unit from the one before it, and feeds the next."
    columns = ["Station", "A cycle takes", "Makes", "Unit", "Scrap", "Feeds"]
    return Table("Packs, batches, scrap and branches", columns, rows, note * (len(rows) < len(names)))


def _buffers(line: Line, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            station.name,
            *map(gauge.size, (b.size, b.min or None, b.max, b.step)),
            given(b.cost if b.states("cost") and not gauge.length_unit else None),
            _by_length(b),
            *(given(cost or None) for cost in (b.fixed_cost, b.holding_cost)),
        ]
        for station, b, gauge in zip(line.stations, line.buffers, terms.gauges, strict=False)
    ]
    costs = ["Cost a unit", "Cost by length", "Fixed cost", "Holding a unit a year"]
    columns = ["After", "Installed", "Min", "Max", "Step", *map(terms.priced, costs)]
    return Table("Buffer limits and costs", columns, rows)


def _by_length(buffer: Buffer) -> Figure:
    if not (buffer.length_unit and buffer.per_metre and buffer.states("cost")):
        return Figure(None)
    cost = buffer.cost * buffer.per_metre * METRES[buffer.length_unit]
    return given(cost)._replace(unit=f"a {'metre' if buffer.length_unit == 'm' else 'foot'}")


def _conveyors(line: Line, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            station.name,
            gauge.length(b.size),
            amount(b.size),
            given(b.per_metre),
            given(b.speed),
            given(b.travel(b.size) or None),
        ]
        for station, b, gauge in zip(line.stations, line.buffers, terms.gauges, strict=False)
        if b.per_metre or b.travel_time
    ]
    columns = ["After", "Length", terms.stored("Holds"), "Units a metre", f"Belt speed (m/{terms.time})"]
    return Table("Conveyors, as installed", [*columns, f"Travel time ({terms.time})"], rows)


def _loops(line: Line, terms: Terms) -> Table:
    rows: list[list[Cell]] = []
    for loop in line.loops:
        pallets = loop.pallets
        limits = (None,) * 3 if pallets.fixed else (pallets.min, pallets.max, pallets.step)
        costs = given(pallets.cost if pallets.priced else None), given(pallets.fixed_cost or None)
        back = (
            "all" if loop.back.size is None else amount(loop.back.size),
            given(loop.back.travel_time or None),
        )
        rows.append([loop.name, loop.start, loop.to, *map(amount, (pallets.size, *limits)), *costs, *back])
    columns = ["Loop", "From", "To", "Pallets", "Min", "Max", "Step", terms.priced("Cost a pallet")]
    columns += [terms.priced("Fixed cost"), "Return holds", f"Return time ({terms.time})"]
    return Table("Pallet loops", columns, rows)


def _crews(line: Line, terms: Terms) -> Table:
    return Table("Crews", ["Crew", "People"], [[name, amount(n)] for name, n in line.crews.items()])


def _lines(scenario: Scenario, terms: list[Terms]) -> Table:
    rows: list[list[Cell]] = []
    for line, own in zip(scenario.lines, terms, strict=True):
        money: list[Cell] = [""] * 5
        if e := line.economics:
            money = [
                *map(given, (e.margin, e.hours_per_year, e.years)),
                percentage(e.discount_rate),
                given(e.demand),
            ]
        if line.economics or line.observed:
            rows.append([line.name, own.unit or "", given(line.observed), *money])
    columns = ["Line", "Unit", f"Observed (/{scenario.time_unit})", terms[0].priced("Margin a unit")]
    columns += ["Hours a year", "Years", "Discount rate", "Demand a year"]
    return Table("Economics" if any(line.economics for line in scenario.lines) else "Output", columns, rows)
