"""The tables in which a report repeats its scenario."""

from collections.abc import Iterator
from itertools import groupby

from interstage.presenting.figures import NO_FIGURE, Figure, buffer_size, exact, given, given_share
from interstage.presenting.table import Cell, Record, Table, about_line, without_empty
from interstage.presenting.units import Units, described_units
from scenarios.model.buffers import Buffer
from scenarios.model.fleet import Mode, fleet
from scenarios.model.layout import Layout, layout
from scenarios.model.loops import Loop
from scenarios.model.scenario import Line, Scenario
from scenarios.model.stations import Station
from scenarios.model.values.distributions import Life, Processing, Repair
from scenarios.model.values.lengths import METRES

_LENGTH_NAMES = {"m": "metre", "ft": "foot"}


def input_tables(scenario: Scenario) -> list[Table]:
    """Show a scenario as the models saw it: in one time unit, and with the defaults filled in."""
    each_units = [described_units(line, scenario.time_unit, scenario.currency) for line in scenario.lines]
    tables = []
    for line, units in zip(scenario.lines, each_units, strict=True):
        of_line = [
            _stations(line, units),
            _material(line, units),
            _buffers(line, units),
            _conveyors(line, units),
            _loops(line, units),
            _crews(line),
        ]
        tables += about_line(of_line, line.name, len(scenario.lines))
    tables.append(_economics(scenario, each_units))
    return without_empty(tables)


def _stations(line: Line, units: Units) -> Table:
    """One row for each way in which each kind of machine stops."""
    records = []
    for station in line.stations:
        records += _station_records(station, units)
    columns = ["Station", "Machines", f"Rate ({units.station_rate})", "Stop"]
    columns += [f"MTTF ({units.time})", f"MTTR ({units.time})", "Stops logged"]
    columns += ["Time between stops", "Repair times", "Crew", "Processing times"]
    for column in _columns_of_defaults(line):
        columns.remove(column)
    rows = [[record.get(column, "") for column in columns] for record in records]
    note = ""
    if len(rows) > len(line.stations):
        note = "Rate is of one machine. Further rows are a station's other machines or other ways to stop."
    return Table("Stations", columns, rows, note)


def _columns_of_defaults(line: Line) -> Iterator[str]:
    """The columns of the stations' table in which every station of this line has the default."""
    modes: list[Mode] = []
    for station in line.stations:
        for machine in fleet(station):
            modes += machine.modes
    if all(len(fleet(station)) == 1 for station in line.stations):
        yield "Machines"
    if all(mode.life.is_exponential for mode in modes):
        yield "Time between stops"
    if all(station.processing.constant and station.on_failure != "restart" for station in line.stations):
        yield "Processing times"


def _station_records(station: Station, units: Units) -> list[Record]:
    """The rows of one station. What holds for a whole station or machine stands only in its first row."""
    records: list[Record] = []
    for machine, alike in groupby(fleet(station)):
        stops = [_stop_record(mode, units) for mode in machine.modes]
        if not stops:
            stops = [{"Repair times": "never fails"}]
        stops[0]["Machines"] = exact(len(list(alike)))
        stops[0][f"Rate ({units.station_rate})"] = given(machine.rate)
        records += stops
    processing = _distribution(station.processing)
    if station.on_failure == "restart":
        processing += ", restarted after a stop"
    records[0]["Station"] = station.name
    records[0]["Processing times"] = processing
    return records


def _stop_record(mode: Mode, units: Units) -> Record:
    record: Record = {
        "Stop": mode.name or "",
        f"MTTF ({units.time})": given(mode.mttf),
        f"MTTR ({units.time})": given(mode.mttr),
        "Time between stops": _distribution(mode.life),
        "Repair times": _distribution(mode.repair),
        "Crew": mode.crew or "",
    }
    if mode.stops:
        record["Stops logged"] = Figure(mode.stops)
    return record


def _distribution(times: Life | Repair | Processing) -> str:
    if isinstance(times, Life | Repair) and times.samples:
        return f"{len(times.samples):,} samples, CV {Figure(times.cv, 1)}"
    if isinstance(times, Processing) and times.erlang:
        return f"Erlang, k = {times.erlang}"
    if isinstance(times, Life) and times.weibull:
        return f"Weibull, shape {given(times.weibull)}"
    if times.exponential or times.constant:
        return times.kind
    return f"{times.kind}, CV {given(times.cv)}"


def _material(line: Line, units: Units) -> Table:
    """The stations that do more than pass one unit on to the next."""
    links = layout(line)
    names = [station.name for station in line.stations]
    records: list[Record] = []
    for k, station in enumerate(line.stations):
        if _only_passes_on(station, k, links):
            continue
        sources = [f"{quantity:,} from {names[source]}" for source, quantity in links.inputs[k]]
        conjunction = " or " if links.merges[k] else " and "
        scrap: Cell = ""
        if station.scrap:
            scrap = given_share(station.scrap)
        records.append(
            {
                "Station": station.name,
                "A cycle takes": conjunction.join(sources),
                "Makes": exact(station.makes),
                "Unit": units.station_outputs[k] or "",
                "Scrap": scrap,
                "Feeds": ", ".join(names[fed] for fed in links.feeds[k]),
            }
        )
    note = ""
    if len(records) < len(names):
        note = "Every other station takes one unit from the one before it, and feeds the next."
    return Table.of("Packs, batches, scrap and branches", records, note)


def _only_passes_on(station: Station, position: int, links: Layout) -> bool:
    """Whether a station takes one unit from the station before it, and gives that same unit to the next."""
    if station.makes > 1 or station.scrap or station.unit:
        return False
    takes_one_from_previous = position == 0 or links.inputs[position] == ((position - 1, 1),)
    feeds_only_next = all(fed == position + 1 for fed in links.feeds[position])
    return takes_one_from_previous and feeds_only_next


def _buffers(line: Line, units: Units) -> Table:
    records: list[Record] = []
    for station, buffer, scale in zip(line.stations, line.buffers, units.size_scales, strict=False):
        if buffer.unlimited:  # None of its limits and costs applies.
            buffer = Buffer(size=buffer.size)
        unit_cost = NO_FIGURE
        if buffer.states("cost") and not buffer.length_unit:
            unit_cost = given(buffer.cost)
        records.append(
            {
                "After": station.name,
                "Installed": scale.size(buffer.size),
                "Min": scale.size(buffer.min or None),
                "Max": scale.size(buffer.max),
                "Step": scale.size(buffer.step),
                units.money_header("Cost a unit"): unit_cost,
                units.money_header("Cost by length"): _cost_by_length(buffer),
                units.money_header("Fixed cost"): given(buffer.fixed_cost or None),
                units.money_header("Holding a unit a year"): given(buffer.holding_cost or None),
            }
        )
    return Table.of("Buffer limits and costs", records)


def _cost_by_length(buffer: Buffer) -> Figure:
    if not (buffer.length_unit and buffer.per_metre and buffer.states("cost")):
        return NO_FIGURE
    cost = buffer.cost * buffer.per_metre * METRES[buffer.length_unit]
    return given(cost)._replace(unit=f"a {_LENGTH_NAMES[buffer.length_unit]}")


def _conveyors(line: Line, units: Units) -> Table:
    records: list[Record] = [
        {
            "After": station.name,
            "Length": scale.length(buffer.size),
            units.places_header("Holds"): buffer_size(buffer.size),
            "Units a metre": given(buffer.per_metre),
            f"Belt speed (m/{units.time})": given(buffer.speed),
            f"Travel time ({units.time})": given(buffer.travel(buffer.size) or None),
        }
        for station, buffer, scale in zip(line.stations, line.buffers, units.size_scales, strict=False)
        if buffer.per_metre or buffer.travel_time
    ]
    return Table.of("Conveyors, as installed", records)


def _loops(line: Line, units: Units) -> Table:
    return Table.of("Pallet loops", [_loop_record(loop, units) for loop in line.loops])


def _loop_record(loop: Loop, units: Units) -> Record:
    pallets = loop.pallets
    limits = {"Min": exact(pallets.min), "Max": exact(pallets.max), "Step": exact(pallets.step)}
    if pallets.fixed:
        limits = dict.fromkeys(limits, NO_FIGURE)
    pallet_cost = NO_FIGURE
    if pallets.priced:
        pallet_cost = given(pallets.cost)
    return_holds: Cell = "all"
    if loop.back.size is not None:
        return_holds = exact(loop.back.size)
    return {
        "Loop": loop.name,
        "From": loop.start,
        "To": loop.to,
        "Pallets": exact(pallets.size),
        **limits,
        units.money_header("Cost a pallet"): pallet_cost,
        units.money_header("Fixed cost"): given(pallets.fixed_cost or None),
        "Return holds": return_holds,
        f"Return time ({units.time})": given(loop.back.travel_time or None),
    }


def _crews(line: Line) -> Table:
    return Table.of("Crews", [{"Crew": name, "People": exact(people)} for name, people in line.crews.items()])


def _economics(scenario: Scenario, each_units: list[Units]) -> Table:
    """The observed output and the economics of each line that has either."""
    records = []
    for line, units in zip(scenario.lines, each_units, strict=True):
        if not line.economics and not line.observed:
            continue
        record: Record = {
            "Line": line.name,
            "Unit": units.output or "",
            f"Observed (/{units.time})": given(line.observed),
        }
        if line.economics:
            record[units.money_header("Margin a unit")] = given(line.economics.margin)
            record["Hours a year"] = given(line.economics.hours_per_year)
            record["Years"] = given(line.economics.years)
            record["Discount rate"] = given_share(line.economics.discount_rate)
            record["Demand a year"] = given(line.economics.demand)
        records.append(record)
    if any(line.economics for line in scenario.lines):
        return Table.of("Economics", records)
    return Table.of("Output", records)
