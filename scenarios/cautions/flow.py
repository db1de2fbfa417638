"""Warns of lines that are run as a continuous flow, though single parts or batches matter in them."""

from collections.abc import Iterator

from scenarios.errors import listed
from scenarios.model.fleet import typical_stop
from scenarios.model.layout import layout
from scenarios.model.scenario import Line

_FEW_CYCLES = 2  # a part in a machine is storage too, which matters where stops last no longer than this
_FEW_BATCHES = 3  # in a buffer; with fewer, a machine often waits for the rest of its batch


def short_stops_in_a_flow(line: Line) -> Iterator[str]:
    """Warn if a line is a flow only by default, and its stops last hardly longer than a cycle."""
    if line.flow != "fluid" or "flow" in line.model_fields_set or not line.buffers:
        return
    units_lost = typical_stop(line.stations)
    if units_lost and units_lost < _FEW_CYCLES:
        yield (
            f"Line '{line.name}' is taken as a continuous flow, and a typical stop costs only {units_lost:.2g} "
            "units of output. If it makes single parts, buffers gain less than shown: set its flow to parts "
            "(--flow parts). If not, set it to fluid."
        )


def large_batches_in_a_flow(line: Line) -> Iterator[str]:
    """Warn if a line is a flow, and a buffer beside a station holds only a few of that station's batches."""
    if line.flow != "fluid":
        return
    inputs = layout(line).inputs
    sizes = line.installed
    cramped = []
    for i, station in enumerate(line.stations):
        batches = list(inputs[i])  # each buffer beside it, and the units that a cycle moves there
        if i < len(sizes):
            batches.append((i, station.makes))
        if any(units > 1 and sizes[buffer] < _FEW_BATCHES * units for buffer, units in batches):
            cramped.append(f"'{station.name}'")
    if cramped:
        yield (
            f"Line '{line.name}' is set to flow: fluid, which leaves out the wait for a whole batch. The batches of "
            f"{listed(cramped)} are large beside their buffers, so the line may make much less than shown. Leave "
            "flow out to have it chosen."
        )
