"""The units that figures are shown in: of time, of output, of money, and of each buffer's size."""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import Figure, amount
from interstage.results.base import Result
from interstage.results.evaluation import LineResult
from scenarios.model.buffers import Buffer
from scenarios.model.layout import layout
from scenarios.model.scenario import Line
from scenarios.model.values.lengths import METRES, LengthUnit

_SYMBOLS = "$\N{EURO SIGN}\N{POUND SIGN}\N{YEN SIGN}\N{INDIAN RUPEE SIGN}\N{WON SIGN}"  # go before a sum


class Gauge(NamedTuple):
    """How one buffer's sizes are shown: as a length if that is how they were asked, else in places."""

    per_metre: float | None = None
    length_unit: LengthUnit | None = None

    @classmethod
    def of(cls, buffer: Buffer) -> "Gauge":
        return cls(buffer.per_metre, buffer.length_unit)

    def size(self, places: float | None) -> Figure:
        return self.length(places) if self.length_unit else amount(places)

    def length(self, places: float | None) -> Figure:
        """To a hundredth at most, and to a tenth where whole places make no round length."""
        if places is None or not self.per_metre:
            return Figure(None)
        unit = self.length_unit or "m"
        figure = amount(places / self.per_metre / METRES[unit])
        return figure._replace(decimals=figure.decimals if figure.decimals <= 2 else 1, unit=unit)


class Terms(NamedTuple):
    """Of one line, or of all lines together."""

    time: str
    unit: str | None = None  # of output
    currency: str | None = None
    given: Line | None = None  # unless the result has lost its scenario
    gauges: Sequence[Gauge] = ()
    units: Sequence[str | None] = ()  # of what each station makes
    unlike: bool = False  # whether the lines that it stands for make different units

    @property
    def goods(self) -> str:
        return self.unit or "units"

    @property
    def rate(self) -> str:
        """For a header, such as cases/min."""
        return f"{self.unit or ''}/{self.time}"

    @property
    def station_rate(self) -> str:
        """For a header of the stations' own rates, with their unit if all make the same."""
        return self.rate if len(set(self.units)) == 1 else f"/{self.time}"

    def made_at(self, station: int, figure: Figure) -> Figure:
        """With the unit of what that station makes, unless all make the same and a header can say so."""
        return figure if len(set(self.units)) == 1 else figure._replace(unit=self.units[station] or "")

    def flow(self, figure: Figure) -> str:
        """A rate in a sentence."""
        return figure.told(after=" " * bool(self.unit) + self.rate)

    def sum(self, figure: Figure, after: str = "") -> str:
        """Money in a sentence. The words `after` it come before its range."""
        if self.currency and self.currency[-1] in _SYMBOLS:
            return figure.told(self.currency, after)
        return figure.told(after=f" {self.currency}{after}" if self.currency else after)

    def priced(self, title: str) -> str:
        """A header for money."""
        return f"{title} ({self.currency})" if self.currency else title

    def counted(self, title: str) -> str:
        """A header for a number of finished units."""
        return f"{title} ({self.unit})" if self.unit else title

    def stored(self, title: str) -> str:
        """A header for places in buffers, with their unit if all hold the same."""
        units = set(self.units[:-1])
        return f"{title} ({units.pop()})" if len(units) == 1 and None not in units else title


def of_line(line: Line, time: str, currency: str | None = None) -> Terms:
    """A station that names no unit makes what it takes, or the line's unit if nothing packs or joins it later."""
    plan = layout(line)
    units: list[str | None] = []
    for station, inputs, merges in zip(line.stations, plan.inputs, plan.merges, strict=True):
        passes_on = merges or [quantity for _, quantity in inputs] == [station.makes]
        units.append(station.unit or (units[inputs[0][0]] if passes_on else None))
    units[-1] = line.stations[-1].unit or line.unit or units[-1]
    for k in reversed(range(len(units))):
        if plan.merges[k] or [quantity for _, quantity in plan.inputs[k]] == [line.stations[k].makes]:
            for source, _ in plan.inputs[k]:
                units[source] = units[source] or units[k]
    gauges = list(map(Gauge.of, line.buffers))
    return Terms(time, line.unit or units[-1], currency, line, gauges, units)


def line_terms(result: Result) -> list[Terms]:
    if scenario := result.scenario:
        return [of_line(line, result.time_unit, scenario.currency) for line in scenario.lines]
    return [of_result(result, line) for line in getattr(result, "lines", ())]


def of_result(result: Result, line: LineResult) -> Terms:
    """From what a line's own figures say: for one that a what-if has changed, or that has lost its scenario."""
    gauges = [Gauge(b.size / b.length, b.length_unit) if b.length else Gauge() for b in line.buffers]
    units = [*(buffer.unit for buffer in line.buffers), line.unit]
    return Terms(result.time_unit, line.unit, result.currency, None, gauges, units)


def terms_of(result: Result) -> Terms:
    """For the figures of all lines together, which have a unit only if the lines share it."""
    first, *others = line_terms(result)
    if not others:
        return first
    unlike = any(other.unit != first.unit for other in others)
    return Terms(first.time, None if unlike else first.unit, first.currency, unlike=unlike)
