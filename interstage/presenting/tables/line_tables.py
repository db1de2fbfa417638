"""The tables about how one line runs, as it is or as it would be."""

from collections.abc import Mapping

from evaluators.diagnostics.bottleneck import IMPROVEMENT
from interstage.presenting.figures import (
    NO_FIGURE,
    Figure,
    buffer_level,
    buffer_size,
    chance,
    exact,
    rough,
    share,
)
from interstage.presenting.key_figures import shift_output
from interstage.presenting.table import Cell, Record, Table
from interstage.presenting.units import Units
from interstage.results.evaluation import LineResult
from interstage.results.uncertainty import Shift


def stations(line: LineResult, units: Units) -> Table:
    """How each station spends its time, and what the line would gain if the station were faster."""
    records: list[Record] = []
    for k, station in enumerate(line.stations):
        gain = NO_FIGURE
        if station.gain is not None:
            gain = share(station.gain / line.throughput, signed=True)
        remark = ""
        if line.bottleneck and line.bottleneck.station == station.name:
            remark = "bottleneck"
        records.append(
            {
                "Station": station.name,
                f"Alone ({units.station_rate})": units.with_station_unit(k, rough(station.own_rate, 4)),
                "Working": share(station.working),
                "Down": share(station.down),
                "Starved": share(station.starved),
                "Blocked": share(station.blocked),
                "Gain": gain,
                "": remark,
            }
        )
    note = "Alone: its output if never starved or blocked."
    if line.bottleneck:
        note += f" Gain: in the line's output if it did everything {IMPROVEMENT:.0%} faster ({line.bottleneck.method})."
    return Table.of("Where the time goes", records, note)


def downtime(line: LineResult) -> Table:
    """The downtime of the stations that were logged, or that wait for a crew."""
    records: list[Record] = []
    for station in line.stations:
        if station.logged_down is None and not station.waiting_for_crew:
            continue
        record: Record = {
            "Station": station.name,
            "Down, as logged": share(station.logged_down),
            "Down, as modelled": share(station.down),
            "Of which regular stops, not logged": share(station.regular_down),
        }
        if line.crews:
            record["Of which waiting for a crew"] = share(station.waiting_for_crew)
        records.append(record)
    return Table.of("Downtime", records, "Each is a share of all running time.")


def waits(line: LineResult) -> Table:
    """Each station's logged waits beside the model's, and what the buffer after it is seen to hold."""
    records: list[Record] = []
    for station, buffer in zip(line.stations, [*line.buffers, None], strict=True):
        if station.logged_waiting is None or station.stands_starved is None or station.stands_blocked is None:
            continue
        record: Record = {"Station": station.name}
        shares = {"Waiting": (station.logged_waiting, station.stands_starved + station.stands_blocked)}
        if station.logged_starved is not None and station.logged_blocked is not None:
            shares = {
                "Starved": (station.logged_starved, station.stands_starved),
                "Blocked": (station.logged_blocked, station.stands_blocked),
            }
        for name, (logged, modelled) in shares.items():
            record[f"{name}, log"] = share(logged)
            record[f"{name}, model"] = share(modelled)
        if buffer and buffer.logged_size is not None:
            record["Buffer after, log"] = buffer_size(buffer.logged_size)
            record["Buffer after, model"] = buffer_size(buffer.size)
        records.append(record)
    note = "The model is logged as the plant was. It was fitted to the stops, and not to these figures."
    return Table.of("The model against the log", records, note)


def scrap(line: LineResult, units: Units) -> Table:
    records: list[Record] = [
        {
            "Station": station.name,
            "Of what it makes": share(station.scrap, 2),
            f"Scrapped ({units.station_rate})": units.with_station_unit(k, rough(station.scrapped)),
        }
        for k, station in enumerate(line.stations)
        if station.scrap
    ]
    return Table.of("Scrap", records)


def crews(line: LineResult, units: Units) -> Table:
    records: list[Record] = [
        {
            "Crew": crew.name,
            "People": exact(crew.people),
            "Busy": share(crew.utilisation, 0),
            f"Mean wait of a stop ({units.time})": rough(crew.mean_wait, 2),
        }
        for crew in line.crews
    ]
    note = "Busy: the share of its people's time that goes on repairs. A stop waits for the next who is free."
    return Table.of("Crews", records, note)


def buffers(line: LineResult, units: Units) -> Table:
    """The size of each buffer, and how full it runs."""
    records: list[Record] = []
    for k, (buffer, scale) in enumerate(zip(line.buffers, units.size_scales, strict=True)):
        places = buffer_size(buffer.size)
        if scale.length_unit:  # A round length need not hold a round number of places.
            places = Figure(buffer.size)
        records.append(
            {
                "After": buffer.after,
                "Length": scale.length(buffer.size),
                units.places_header("Size"): units.with_station_unit(k, places),
                f"Travel ({units.time})": rough(buffer.travel_time or None, 2),
                "Mean level": buffer_level(buffer.mean_level, buffer.size),
                "Empty": share(buffer.empty, 0),
                "Full": share(buffer.full, 0),
            }
        )
    note = ""
    if any(buffer.travel_time for buffer in line.buffers):
        note = "A level counts the units that are still travelling."
    return Table.of("Buffers", records, note)


def loops(line: LineResult) -> Table:
    records: list[Record] = [
        {
            "Loop": loop.name,
            "From": loop.start,
            "To": loop.to,
            "Pallets": exact(loop.pallets),
            "On the return, on average": buffer_level(loop.mean_waiting, loop.pallets),
        }
        for loop in line.loops
    ]
    return Table.of("Pallets", records)


def shifts(by_design: Mapping[str, Shift | None], units: Units) -> Table:
    """The output of a poor, a middling and a good shift, under each design whose shifts were simulated."""
    records: list[Record] = []
    for name, shift in by_design.items():
        if not shift:
            continue
        decimals = shift_output(shift).decimals
        meets_quota: Cell = NO_FIGURE
        if shift.chance_of_quota is not None:
            meets_quota = chance(shift.chance_of_quota)
        records.append(
            {
                "": name,
                "A poor shift": Figure(shift.p10, decimals),
                "A middling one": Figure(shift.p50, decimals),
                "A good one": Figure(shift.p90, decimals),
                "Meets the quota": meets_quota,
            }
        )
    note = "One shift in ten makes less than a poor one, and one in ten more than a good one."
    return Table.of(units.output_header("The output of a shift"), records, note)
