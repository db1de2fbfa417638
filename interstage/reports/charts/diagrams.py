"""What the diagram of a line shows: its stations, buffers and loops, and a result's figures for them."""

from collections.abc import Iterator, Sequence

from interstage.presenting.figures import exact, given, rough
from interstage.presenting.grammar import plural
from interstage.presenting.units import SizeScale, Units
from interstage.reports.charts.chart_types import (
    BufferSymbol,
    Highlight,
    LineDiagram,
    LoopSymbol,
    StationSymbol,
)
from interstage.results.evaluation import BufferResult, LineResult, LoopResult
from scenarios.model.fleet import fleet
from scenarios.model.layout import Layout, downstream, layout
from scenarios.model.scenario import Line
from scenarios.model.stations import Station

_TIMES = "\N{MULTIPLICATION SIGN}"


def described_diagram(line: Line, units: Units) -> LineDiagram:
    """The diagram of a line from its inputs alone."""
    line_layout = layout(line)
    stations = [
        StationSymbol(station.name, list(_station_details(station, k, line_layout)))
        for k, station in enumerate(line.stations)
    ]
    quantities = _assembly_quantities(line_layout)
    buffers = [
        BufferSymbol(
            size=str(units.size_scales[k].size(buffer.size)),
            filled=0.0 if buffer.size else None,
            is_conveyor=bool(buffer.per_metre or buffer.travel_time),
            quantity=quantities.get(k, ""),
        )
        for k, buffer in enumerate(line.buffers)
    ]
    links = []
    for source, targets in enumerate(line_layout.feeds):
        links += [(source, target) for target in targets]
    loops = [
        LoopSymbol(loop.name, _pallets_text(loop.pallets.size), _stations_between(start, end, line_layout))
        for loop, (start, end) in zip(line.loops, line_layout.loops, strict=True)
    ]
    return LineDiagram(line.name, stations, buffers, links, loops)


def _station_details(station: Station, position: int, line_layout: Layout) -> Iterator[str]:
    """The short rows under a station's name, for its machines, its merge or assembly, its batches and its scrap."""
    machines = len(fleet(station))
    if machines > 1:
        yield f"{machines} machines"
    inputs = line_layout.inputs[position]
    if len(inputs) > 1:
        yield "merge" if line_layout.merges[position] else "assembly"
    if len(inputs) == 1:
        _, takes = inputs[0]
        if takes != station.makes:
            yield f"{takes:,} into {station.makes:,}"
        elif takes > 1:
            yield f"batch of {takes:,}"
    elif station.makes > 1:
        yield f"{station.makes:,} a cycle"
    if station.scrap:
        yield f"{given(100 * station.scrap)}% scrap"


def _assembly_quantities(line_layout: Layout) -> dict[int, str]:
    """The label of each buffer from which an assembly takes several units at a time."""
    labels = {}
    for inputs in line_layout.inputs:
        for source, quantity in inputs:
            if len(inputs) > 1 and quantity > 1:
                labels[source] = f"{_TIMES}{quantity:,}"
    return labels


def _stations_between(start: int, end: int, line_layout: Layout) -> list[int]:
    """The stations on any way from `start` to `end`, with those two."""
    inputs = line_layout.inputs
    return sorted(k for k in downstream(inputs, start) if end in downstream(inputs, k))


def _pallets_text(number: float) -> str:
    return f"{exact(number)} {plural('pallet', number)}"


def _bare_diagram(line: LineResult, units: Units) -> LineDiagram:
    """The layout from the scenario or, if a result has lost that, as far as the result itself knows it."""
    if units.line:
        return described_diagram(units.line, units)
    names = [station.name for station in line.stations]
    links = []
    for k, buffer in enumerate(line.buffers):
        fed = buffer.to or [names[k + 1]]
        links += [(k, names.index(name)) for name in fed]
    stations = [StationSymbol(name) for name in names]
    buffers = [
        BufferSymbol("", is_conveyor=bool(buffer.length or buffer.travel_time)) for buffer in line.buffers
    ]
    loops = [
        LoopSymbol(loop.name, "", [names.index(loop.start), names.index(loop.to)]) for loop in line.loops
    ]
    return LineDiagram(line.name, stations, buffers, links, loops)


def result_diagram(
    line: LineResult, installed: LineResult, units: Units, highlight: Highlight
) -> LineDiagram:
    """The diagram of a line with its sizes, levels and bottleneck. What differs from `installed` is highlighted."""
    diagram = _bare_diagram(line, units)
    bottleneck = None
    if line.bottleneck and line.buffers:
        bottleneck = line.bottleneck.station
    stations = []
    for symbol, station, output in zip(diagram.stations, line.stations, units.station_outputs, strict=True):
        details = [*_own_rate_rows(station.own_rate, output, units.time), *symbol.details]
        stations.append(StationSymbol(symbol.name, details, is_bottleneck=symbol.name == bottleneck))
    buffers = [
        _buffer_with_result(symbol, line.buffers[k], installed.buffers[k], units.size_scales[k], highlight)
        for k, symbol in enumerate(diagram.buffers)
    ]
    loops = [
        _loop_with_result(symbol, line.loops[k], installed.loops[k], highlight)
        for k, symbol in enumerate(diagram.loops)
    ]
    return diagram._replace(stations=stations, buffers=buffers, loops=loops)


def _own_rate_rows(rate: float, output: str | None, time: str) -> list[str]:
    """A station's own rate. A named unit gets a row of its own, since it would make every station wider."""
    if output:
        return [str(rough(rate, 4)), f"{output}/{time}"]
    return [f"{rough(rate, 4)}/{time}"]


def _buffer_with_result(
    symbol: BufferSymbol,
    buffer: BufferResult,
    installed: BufferResult,
    scale: SizeScale,
    highlight: Highlight,
) -> BufferSymbol:
    filled = None
    if buffer.size:
        filled = min(max((buffer.mean_level or 0) / buffer.size, 0), 1)
    symbol = symbol._replace(size=str(scale.size(buffer.size)), filled=filled)
    if buffer.size == installed.size:
        return symbol
    return symbol._replace(former_size=f"was {scale.size(installed.size)}", highlight=highlight)


def _loop_with_result(
    symbol: LoopSymbol, loop: LoopResult, installed: LoopResult, highlight: Highlight
) -> LoopSymbol:
    pallets = _pallets_text(loop.pallets)
    if loop.pallets == installed.pallets:
        return symbol._replace(pallets=pallets)
    return symbol._replace(pallets=f"{pallets}, was {exact(installed.pallets)}", highlight=highlight)


def reading_note(diagrams: Sequence[LineDiagram], lines: Sequence[LineResult]) -> str:
    """Say how to read the diagrams of these lines, and mention only what they show."""
    buffers = [buffer for line in lines for buffer in line.buffers]
    symbols = [symbol for diagram in diagrams for symbol in diagram.buffers]
    sentences = ["Under each station's name is what it makes if never starved or blocked."]
    if buffers:
        sentences.append("Above each buffer is its size.")
    if any(symbol.is_conveyor for symbol in symbols):
        sentences.append("A flat one is a conveyor.")
    if any(buffer.mean_level is not None for buffer in buffers):
        sentences.append("The shading shows how full it is on average.")
    if any(symbol.quantity for symbol in symbols):
        sentences.append(f"{_TIMES} gives how many an assembly takes.")
    if any(diagram.loops for diagram in diagrams):
        sentences.append("Empty pallets return along the dashes.")
    return " ".join(sentences)
