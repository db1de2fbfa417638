"""Warns of buffers whose size was left out and so taken as 0, and of unlimited buffers that state a price."""

from collections.abc import Iterator

from scenarios.errors import listed
from scenarios.model.buffers import Buffer
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line, Scenario
from scenarios.model.traits import traits_of

# The reader of station tables says this itself, whatever the question, since it may have overlooked the column.
NO_BUFFER_COLUMN = (
    "No column gives the buffers installed, so all are taken as 0. If that is not meant, add a column "
    "'Buffer after' with each size, or with inf for no limit."
)

_SIZING_KEYS = ("min", "max", "step", "cost", "fixed_cost")


def missing_sizes(scenario: Scenario, *, sizing: bool) -> Iterator[str]:
    """Warn of each line whose answer rests on buffers that state no size.

    This depends on the question, so it is no part of `cautions`. When `sizing`, the installed sizes are only what
    gains and capital are counted from, and 0 is plainly meant for a line or a buffer that is yet to be built.
    """
    if NO_BUFFER_COLUMN in scenario.source.warnings:
        return
    for line in scenario.lines:
        missing = [
            i for i, buffer in enumerate(line.buffers) if not buffer.states("size") and buffer.max != 0
        ]
        if sizing:
            is_new_line = not any(line.installed)
            missing = [i for i in missing if not is_new_line and not _is_planned(line.buffers[i])]
        if missing and _buffers_matter(line):
            yield _missing_size_warning(line, missing, sizing)


def _is_planned(buffer: Buffer) -> bool:
    """Whether the buffer has limits or a price of its own, as one does that may be built."""
    return not buffer.model_fields_set.isdisjoint(_SIZING_KEYS)


def _buffers_matter(line: Line) -> bool:
    """Whether the line is anything but a row of steady machines that never stop, which needs no buffers."""
    stops = any(machine.modes for station in line.stations for machine in fleet(station))
    return stops or bool(traits_of(line))


def _missing_size_warning(line: Line, missing: list[int], sizing: bool) -> str:
    names = listed([f"'{line.stations[i].name}'" for i in missing])
    if len(missing) == 1:
        fact = f"the buffer after {names} has no size, so it was taken as 0"
    elif len(missing) == len(line.buffers):
        fact = "no buffer has a size, so all were taken as 0"
    else:
        fact = f"the buffers after {names} have no size, so they were taken as 0"

    if sizing:
        effect = "Gains and capital are counted from there."
    elif line.loops:
        effect = (
            "A station then waits for the next however many pallets there are, which can lower throughput."
        )
    else:
        effect = "A station then waits whenever the next is not ready, which can lower throughput."
    return (
        f"Line '{line.name}': {fact}. {effect} Give each such station a buffer (in a sheet, under 'Buffer after'): "
        "its size, inf for no limit, or 0 if there is no room."
    )


def unpriced_unlimited(line: Line) -> Iterator[str]:
    """Warn of unlimited buffers with a holding cost. Unlike a cost of growing, it would have counted."""
    names = [
        f"'{line.stations[i].name}'"
        for i, buffer in enumerate(line.buffers)
        if buffer.unlimited and buffer.holding_cost
    ]
    if names:
        yield (
            f"Line '{line.name}': an unlimited buffer is never priced, so no holding cost is counted after "
            f"{listed(names)}. To count it, give the buffer a size."
        )
