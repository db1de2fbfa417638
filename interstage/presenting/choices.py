"""What a sizing chose for each buffer and each loop of pallets, in the units in which it was asked."""

from typing import NamedTuple

from interstage.presenting.figures import Figure, amount, rough
from interstage.presenting.terms import Terms, line_terms
from interstage.results.evaluation import LineResult
from interstage.results.sizing import SizedLine, SizeResult
from scenarios.model.values.units import SECONDS

_NOTHING = Figure(None)


class Choice(NamedTuple):
    line: str
    label: str  # in a table
    phrase: str  # in a sentence
    installed: Figure
    size: Figure
    capital: float
    good: str  # the sizes that do nearly as well
    limit: str | None  # that it stands at
    is_buffer: bool = False
    places: Figure = _NOTHING  # of a size that is shown as a length
    length: Figure = _NOTHING  # of a conveyor whose size is shown in places
    minutes: Figure = _NOTHING  # of the line's flow

    @property
    def change(self) -> float:
        return (self.size.value or 0) - (self.installed.value or 0)


def storage(line: LineResult) -> float:
    """As a total counts it. A result that was stored without that figure counts every place alike."""
    return sum(buffer.size for buffer in line.buffers) if line.storage is None else line.storage


def choices(line: SizedLine, terms: Terms) -> list[Choice]:
    buffers = [
        Choice(
            line.name,
            b.after,
            f"the buffer after {b.after}",
            gauge.size(b.installed),
            gauge.size(b.size),
            b.capital,
            _between(*map(gauge.size, b.good_range or ())),
            b.limit,
            is_buffer=True,
            places=terms.made_at(k, Figure(b.size)) if gauge.length_unit else _NOTHING,
            length=_NOTHING if gauge.length_unit else gauge.length(b.size),
            minutes=_minutes(b.flow_time, terms.time),
        )
        for k, (b, gauge) in enumerate(zip(line.buffers, terms.gauges, strict=True))
    ]
    loops = [
        Choice(
            line.name,
            loop.name if "pallet" in loop.name.casefold() else f"{loop.name} (pallets)",
            f"the loop {loop.name}" if len(line.loops) > 1 else "the loop",
            amount(loop.installed),
            amount(loop.pallets),
            loop.capital,
            _between(*map(amount, loop.good_range or ())),
            loop.limit,
        )
        for loop in line.loops
    ]
    return buffers + loops


def changes(result: SizeResult) -> list[Choice]:
    """Those of all lines that differ from what is installed."""
    every = [
        c for line, terms in zip(result.lines, line_terms(result), strict=True) for c in choices(line, terms)
    ]
    return [choice for choice in every if choice.change]


def _between(*ends: Figure) -> str:
    if not ends or ends[0] == ends[1]:
        return "".join(map(str, ends[:1]))
    return f"{ends[0]._replace(unit='')} to {ends[1]}"


def _minutes(time: float | None, unit: str) -> Figure:
    if time is None:
        return _NOTHING
    minutes = time * SECONDS[unit] / SECONDS["min"]
    return rough(minutes, 2) if minutes < 100 else Figure(minutes)
