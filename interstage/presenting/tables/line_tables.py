"""The tables about one line, as it is or as it would be."""

from collections.abc import Mapping

from evaluators.diagnostics.bottleneck import IMPROVEMENT
from interstage.presenting.figures import Figure, amount, chance, level, rough, share
from interstage.presenting.table import Cell, Table
from interstage.presenting.terms import Terms
from interstage.results.evaluation import LineResult
from interstage.results.uncertainty import Shift


def stations(line: LineResult, terms: Terms) -> Table:
    marked = line.bottleneck.station if line.bottleneck else None
    rows: list[list[Cell]] = [
        [
            station.name,
            terms.made_at(k, rough(station.own_rate, 4)),
            *(share(part) for part in (station.working, station.down, station.starved, station.blocked)),
            share(None if station.gain is None else station.gain / line.throughput, 1, signed=True),
            "bottleneck" * (station.name == marked),
        ]
        for k, station in enumerate(line.stations)
    ]
    note = "Alone: its output if never starved or blocked."
    if line.bottleneck:
        note += f" Gain: in the line's output if it did everything {IMPROVEMENT:.0%} faster ({line.bottleneck.method})."
    columns = [
        "Station",
        f"Alone ({terms.station_rate})",
        "Working",
        "Down",
        "Starved",
        "Blocked",
        "Gain",
        "",
    ]
    return Table("Where the time goes", columns, rows, note)


def downtime(line: LineResult, terms: Terms) -> Table:
    """The stations that were logged, or that wait for a crew."""
    rows: list[list[Cell]] = [
        [
            s.name,
            share(s.logged_down),
            share(s.down),
            share(s.regular_down),
            share(s.waiting_for_crew if line.crews else None),
        ]
        for s in line.stations
        if s.logged_down is not None or s.waiting_for_crew
    ]
    columns = [
        "Station",
        "Down, as logged",
        "Down, as modelled",
        "Of which regular stops, not logged",
        "Of which waiting for a crew",
    ]
    return Table("Downtime", columns, rows, "Each is a share of all running time.")


def scrap(line: LineResult, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [s.name, share(s.scrap, 2), terms.made_at(k, rough(s.scrapped))]
        for k, s in enumerate(line.stations)
        if s.scrap
    ]
    return Table("Scrap", ["Station", "Of what it makes", f"Scrapped ({terms.station_rate})"], rows)


def crews(line: LineResult, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [crew.name, amount(crew.people), share(crew.utilisation, 0), rough(crew.mean_wait, 2)]
        for crew in line.crews
    ]
    note = "Busy: the share of its people's time that goes on repairs. A stop waits for the next who is free."
    return Table("Crews", ["Crew", "People", "Busy", f"Mean wait of a stop ({terms.time})"], rows, note)


def buffers(line: LineResult, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            b.after,
            gauge.length(b.size),
            terms.made_at(k, Figure(b.size) if gauge.length_unit else amount(b.size)),
            rough(b.travel_time or None, 2),
            level(b.mean_level, b.size),
            share(b.empty, 0),
            share(b.full, 0),
        ]
        for k, (b, gauge) in enumerate(zip(line.buffers, terms.gauges, strict=True))
    ]
    columns = [
        "After",
        "Length",
        terms.stored("Size"),
        f"Travel ({terms.time})",
        "Mean level",
        "Empty",
        "Full",
    ]
    return Table(
        "Buffers",
        columns,
        rows,
        "A level counts the units that are still travelling." * any(b.travel_time for b in line.buffers),
    )


def loops(line: LineResult, terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            loop.name,
            loop.start or "",
            loop.to or "",
            amount(loop.pallets),
            level(loop.mean_waiting, loop.pallets),
        ]
        for loop in line.loops
    ]
    return Table("Pallets", ["Loop", "From", "To", "Pallets", "On the return, on average"], rows)


def shift_output(shift: Shift) -> Figure:
    """The middle shift, with the range of eight shifts in ten, to three digits, or more if it is narrow."""
    decimals = min(max(rough(shift.p50).decimals, rough((shift.p90 - shift.p10) or shift.p50, 2).decimals), 0)
    return Figure(shift.p50, decimals, range=(shift.p10, shift.p90))


def shifts(designs: Mapping[str, Shift | None], terms: Terms) -> Table:
    rows: list[list[Cell]] = [
        [
            name,
            *(shift_output(shift).alone._replace(value=value) for value in (shift.p10, shift.p50, shift.p90)),
            share(None) if shift.chance_of_quota is None else chance(shift.chance_of_quota),
        ]
        for name, shift in designs.items()
        if shift
    ]
    columns = ["", "A poor shift", "A middling one", "A good one", "Meets the quota"]
    note = "One shift in ten makes less than a poor one, and one in ten more than a good one."
    return Table(terms.counted("The output of a shift"), columns, rows, note)
