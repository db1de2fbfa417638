"""The units that figures are shown in: of time, of output, of money, and of each buffer's size."""

from collections.abc import Sequence
from typing import NamedTuple

from interstage.presenting.figures import NO_FIGURE, Figure, buffer_size, exact
from interstage.results.base import Result
from interstage.results.evaluation import LineResult
from scenarios.limits import UNLIMITED
from scenarios.model.layout import layout
from scenarios.model.scenario import Line
from scenarios.model.values.lengths import METRES, LengthUnit

# These go before a sum. Any other label for money goes after it.
_CURRENCY_SYMBOLS = "$\N{EURO SIGN}\N{POUND SIGN}\N{YEN SIGN}\N{INDIAN RUPEE SIGN}\N{WON SIGN}"


class SizeScale(NamedTuple):
    """How one buffer's sizes are shown: as a length if that is how they were asked, else in places."""

    per_metre: float | None = None
    length_unit: LengthUnit | None = None

    def size(self, places: float | None) -> Figure:
        if self.length_unit and places != UNLIMITED:
            return self.length(places)
        return buffer_size(places)

    def length(self, places: float | None) -> Figure:
        """The length of that many places: to a hundredth if that is exact, and else to a tenth."""
        if places is None or places == UNLIMITED or not self.per_metre:
            return NO_FIGURE
        unit = self.length_unit or "m"
        figure = exact(places / self.per_metre / METRES[unit])._replace(unit=unit)
        if figure.decimals > 2:
            return figure._replace(decimals=1)
        return figure


class Units(NamedTuple):
    """The units of one line, or of all lines together, and how to write them in headers and sentences."""

    time: str
    output: str | None = None
    currency: str | None = None
    line: Line | None = None  # as it was described; None for several lines, or if a result has no scenario
    size_scales: Sequence[SizeScale] = ()  # for each buffer
    station_outputs: Sequence[str | None] = ()  # the unit of what each station makes
    mixed_outputs: bool = False  # whether it stands for lines that make different units

    @property
    def goods(self) -> str:
        """The word for what is made, such as cases."""
        return self.output or "units"

    @property
    def rate(self) -> str:
        """The unit of throughput, such as cases/min."""
        return f"{self.output or ''}/{self.time}"

    @property
    def station_rate(self) -> str:
        """The unit of the stations' own rates, which names what they make only if all make the same."""
        if self._stations_make_the_same:
            return self.rate
        return f"/{self.time}"

    @property
    def buffers_hold_the_same(self) -> bool:
        return len(set(self.station_outputs[:-1])) == 1

    @property
    def _stations_make_the_same(self) -> bool:
        return len(set(self.station_outputs)) == 1

    def with_station_unit(self, station: int, figure: Figure) -> Figure:
        """Give a figure the unit of what that station makes, unless all make the same and a header says so."""
        if self._stations_make_the_same:
            return figure
        return figure._replace(unit=self.station_outputs[station] or "")

    def rate_text(self, figure: Figure) -> str:
        """Write a throughput in a sentence."""
        if self.output:
            return figure.text(after=f" {self.rate}")
        return figure.text(after=self.rate)

    def money_text(self, figure: Figure, after: str = "") -> str:
        """Write a sum of money in a sentence. The words `after` it come before its range."""
        if not self.currency:
            return figure.text(after=after)
        if self.currency[-1] in _CURRENCY_SYMBOLS:
            return figure.text(self.currency, after)
        return figure.text(after=f" {self.currency}{after}")

    def money_header(self, title: str) -> str:
        return with_unit(title, self.currency)

    def output_header(self, title: str) -> str:
        """The header for a number of finished units."""
        return with_unit(title, self.output)

    def places_header(self, title: str) -> str:
        """The header for places in buffers, which names their unit only if all hold the same."""
        if self.buffers_hold_the_same:
            return with_unit(title, self.station_outputs[0])
        return title


def with_unit(title: str, unit: str | None) -> str:
    """A header followed by its unit in brackets, if it has one."""
    if unit:
        return f"{title} ({unit})"
    return title


def described_units(line: Line, time: str, currency: str | None = None) -> Units:
    """The units of a line as its scenario describes it."""
    outputs = _station_outputs(line)
    scales = [SizeScale(buffer.per_metre, buffer.length_unit) for buffer in line.buffers]
    return Units(time, line.unit or outputs[-1], currency, line, scales, outputs)


def _station_outputs(line: Line) -> list[str | None]:
    """The unit of what each station makes.

    A name spreads downstream and then upstream, through every station that neither packs nor assembles.
    """
    links = layout(line)
    keeps_unit = []
    for station, inputs, merges in zip(line.stations, links.inputs, links.merges, strict=True):
        taken = [quantity for _, quantity in inputs]
        keeps_unit.append(merges or taken == [station.makes])

    outputs = [station.unit or None for station in line.stations]
    for k, inputs in enumerate(links.inputs):
        if keeps_unit[k] and not outputs[k]:
            first_source, _ = inputs[0]
            outputs[k] = outputs[first_source]
    outputs[-1] = line.stations[-1].unit or line.unit or outputs[-1]
    for k in reversed(range(len(outputs))):
        if keeps_unit[k]:
            for source, _ in links.inputs[k]:
                outputs[source] = outputs[source] or outputs[k]
    return outputs


def reported_units(result: Result, line: LineResult) -> Units:
    """The units that a line's own figures name, for a line that a what-if changed or that has no scenario."""
    scales = []
    for buffer in line.buffers:
        if buffer.length:
            scales.append(SizeScale(buffer.size / buffer.length, buffer.length_unit))
        else:
            scales.append(SizeScale())
    outputs = [buffer.unit for buffer in line.buffers] + [line.unit]
    return Units(result.time_unit, line.unit, result.currency, None, scales, outputs)


def line_units(result: Result) -> list[Units]:
    """The units of each line of a result."""
    scenario = result.scenario
    if scenario:
        return [described_units(line, result.time_unit, scenario.currency) for line in scenario.lines]
    return [reported_units(result, line) for line in getattr(result, "lines", ())]


def plant_units(result: Result) -> Units:
    """The units of the figures of all lines together, whose output has a name only if the lines share it."""
    first, *others = line_units(result)
    if not others:
        return first
    if any(other.output != first.output for other in others):
        return Units(first.time, None, first.currency, mixed_outputs=True)
    return Units(first.time, first.output, first.currency)
