"""Lines that are run as a continuous flow, though single parts or batches matter in them."""

from collections.abc import Iterator

from scenarios.errors import listed
from scenarios.model.fleet import typical_stop
from scenarios.model.layout import layout
from scenarios.model.scenario import Line

_FEW_CYCLES = 2  # a part in a machine is storage too, which matters where stops last no longer than this
_FEW_BATCHES = 3  # in a buffer; with fewer, a machine often waits for the rest of its batch


def unlike_a_flow(line: Line) -> Iterator[str]:
    if line.flow != "fluid":
        return
    by_default = "flow" not in line.model_fields_set
    if by_default and line.buffers and (cycles := typical_stop(line.stations)) and cycles < _FEW_CYCLES:
        yield (
            f"Line '{line.name}' is taken as a continuous flow, and a typical stop costs only {cycles:.2g} units "
            "of output. If it makes single parts, buffers gain less than shown: set its flow to parts "
            "(--flow parts). If not, set it to fluid."
        )
    cramped = []
    for i, (station, inputs) in enumerate(zip(line.stations, layout(line).inputs, strict=True)):
        batches = [*inputs, *[(i, station.makes)] * (i < len(line.buffers))]
        if any(units > 1 and line.installed[buffer] < _FEW_BATCHES * units for buffer, units in batches):
            cramped.append(f"'{station.name}'")
    if cramped:
        yield (
            f"Line '{line.name}' is set to flow: fluid, which leaves out the wait for a whole batch. The batches of "
            f"{listed(cramped)} are large beside their buffers, so the line may make much less than shown. Leave "
            "flow out to have it chosen."
        )
