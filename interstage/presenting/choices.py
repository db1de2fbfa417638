"""What a sizing chose for each buffer and each loop of pallets, in the units in which it was asked."""

from collections.abc import Callable
from typing import NamedTuple

from interstage.presenting.figures import NO_FIGURE, Figure, exact, rough
from interstage.presenting.units import Units, line_units
from interstage.results.sizing import SizedLine, SizedLoop, SizeResult
from scenarios.model.values.units import SECONDS


class SizeChoice(NamedTuple):
    """The installed and the chosen size of one buffer, or the pallets of one loop."""

    line: str
    label: str  # its name in a table
    phrase: str  # its name in a sentence
    installed: Figure
    size: Figure
    capital: float
    good_range: str  # the sizes that do nearly as well
    limit: str | None  # min or max, if the size stands at one of them
    is_buffer: bool = False
    places: Figure = NO_FIGURE  # of a size that is shown as a length
    length: Figure = NO_FIGURE  # of a conveyor whose size is shown in places
    flow_minutes: Figure = NO_FIGURE  # that the line takes to use a full buffer

    @property
    def change(self) -> float:
        return (self.size.value or 0) - (self.installed.value or 0)


def size_choices(line: SizedLine, units: Units) -> list[SizeChoice]:
    """The choices of one line: first for its buffers, and then for its loops."""
    buffers = [_buffer_choice(line, k, units) for k in range(len(line.buffers))]
    loops = [_loop_choice(line, loop) for loop in line.loops]
    return buffers + loops


def changed_choices(result: SizeResult) -> list[SizeChoice]:
    """The choices of all lines that differ from what is installed."""
    changed = []
    for line, units in zip(result.lines, line_units(result), strict=True):
        changed += [choice for choice in size_choices(line, units) if choice.change]
    return changed


def _buffer_choice(line: SizedLine, index: int, units: Units) -> SizeChoice:
    buffer = line.buffers[index]
    scale = units.size_scales[index]
    choice = SizeChoice(
        line=line.name,
        label=buffer.after,
        phrase=f"the buffer after {buffer.after}",
        installed=scale.size(buffer.installed),
        size=scale.size(buffer.size),
        capital=buffer.capital,
        good_range=_range_text(buffer.good_range, scale.size),
        limit=buffer.limit,
        is_buffer=True,
        flow_minutes=_minutes(buffer.flow_time, units.time),
    )
    if scale.length_unit:
        return choice._replace(places=units.with_station_unit(index, Figure(buffer.size)))
    return choice._replace(length=scale.length(buffer.size))


def _loop_choice(line: SizedLine, loop: SizedLoop) -> SizeChoice:
    label = loop.name
    if "pallet" not in label.casefold():
        label += " (pallets)"
    phrase = "the loop"
    if len(line.loops) > 1:
        phrase += f" {loop.name}"
    return SizeChoice(
        line=line.name,
        label=label,
        phrase=phrase,
        installed=exact(loop.installed),
        size=exact(loop.pallets),
        capital=loop.capital,
        good_range=_range_text(loop.good_range, exact),
        limit=loop.limit,
    )


def _range_text(ends: tuple[float, float] | None, as_figure: Callable[[float], Figure]) -> str:
    if not ends:
        return ""
    low, high = map(as_figure, ends)
    if low == high:
        return str(low)
    return f"{low._replace(unit='')} to {high}"


def _minutes(time: float | None, unit: str) -> Figure:
    """A time in minutes, to two digits but never rounded to tens."""
    if time is None:
        return NO_FIGURE
    minutes = time * SECONDS[unit] / SECONDS["min"]
    figure = rough(minutes, 2)
    return figure._replace(decimals=max(figure.decimals, 0))
