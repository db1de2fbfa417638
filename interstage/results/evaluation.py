"""What a line makes, and where it loses."""

from collections.abc import Collection, Sequence
from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row, size_cell, with_all_columns
from interstage.results.details import Chain, Checks, EquivalentMachine
from interstage.results.uncertainty import Doubt, Observed, Range, Shift, WaitsCheck
from scenarios.model.scenario import Dispatch
from scenarios.model.values.lengths import LengthUnit


class BufferResult(Figures):
    """The buffer after one station, and how full it runs."""

    after: str
    size: float = Field(description="In the units that it holds; 1e12 if it is unlimited")
    unlimited: bool = Field(False, description="Whether it has room for any number of units")
    mean_level: float | None = Field(description="Null if the method gives none, or if it grows without end")
    empty: float | None = Field(
        None, description="Share of time; a buffer of size 0 is always empty and full"
    )
    full: float | None = None
    to: list[str] | None = Field(
        None, description="The stations that it feeds, unless that is just the next one"
    )
    unit: str | None = Field(None, description="The name of what it holds")
    length: float | None = Field(None, description="Of a conveyor, in metres")
    length_unit: LengthUnit | None = Field(None, description="In which its sizes were asked, if not in units")
    travel_time: float | None = Field(None, description="That a unit needs to cross it")
    logged_size: float | None = Field(
        None, description="What a log of states shows it to hold, if it can tell; of the installed line only"
    )

    def cells(self, prefix: str = "", *, leave: Collection[str] = ()) -> Row:
        """Return its row, whose lengths say that they are metres: beside `length_unit` they would pass for feet."""
        row: Row = {}
        for key, value in super().cells(prefix, leave={*leave, "length_unit", "unlimited"}).items():
            if key.endswith("length"):
                row[f"{key}_m"] = value
            elif self.unlimited and isinstance(value, float):
                row[key] = size_cell(value)
            else:
                row[key] = value
        return row


class LoopResult(Figures):
    """A loop of pallets, and how many of them wait."""

    name: str
    pallets: int
    start: str = Field(description="The station that puts a unit on a pallet")
    to: str = Field(description="The one that takes it off")
    mean_waiting: float | None = Field(None, description="Empty pallets on the return")


class CrewResult(Figures):
    """A repair crew, and how busy it is."""

    name: str
    people: int
    utilisation: float | None = Field(description="The share of their time that they spend on repairs")
    mean_wait: float | None = Field(description="From a stop to the start of its repair")


class StationResult(Figures):
    """How one station spends its time. The four shares of time add up to 1."""

    name: str
    working: float | None
    down: float | None
    starved: float | None
    blocked: float | None
    own_rate: float = Field(description="What it makes when it is never starved or blocked")
    gain: float | None = Field(None, description="In the line's throughput, if it did everything 5% faster")
    gain_ci95: float | None = None
    regular_down: float | None = Field(
        None, description="Beside `logged_down`: the part of `down` that is planned"
    )
    logged_down: float | None = Field(
        None, description="`down` as the log has it; of the installed line only"
    )
    waiting_for_crew: float | None = Field(None, description="Share of time; part of `down`")
    scrap: float | None = Field(None, description="The share of its cycles that it drops")
    scrapped: float | None = Field(None, description="The units that it drops in a unit of time")
    logged_starved: float | None = Field(
        None, description="Share of time, in a log whose waits name their side"
    )
    logged_blocked: float | None = None
    logged_waiting: float | None = Field(None, description="Share of time, in any log that holds waits")
    stands_starved: float | None = Field(
        None, description="`starved` as that log would have it: without the time in which it is only slowed"
    )
    stands_blocked: float | None = None


class Bottleneck(Figures):
    """The station whose improvement would add the most throughput."""

    station: str = Field(description="The one with the largest gain")
    rivals: list[str] = Field(description="Stations whose gain cannot be told from it")
    method: str


class LineResult(Figures):
    """What one line makes with one design, and where it loses."""

    name: str
    method: str
    throughput: float
    ci95: float | None = Field(
        description="Half-width of the 95% interval on throughput, if it was simulated"
    )
    throughput_range: Range | None = Field(
        None, description="Holds the true throughput nine times in ten, allowing for the failure data"
    )
    throughput_doubt: Doubt | None = Field(None, description="What that range rests on; from `evaluate`")
    observed: Observed | None = None
    waits: WaitsCheck | None = Field(None, description="Of the installed line, if its log holds waits")
    shift: Shift | None = None
    availability: float = Field(description="Throughput over the slowest station's failure-free rate")
    ceiling: float = Field(description="Throughput with endless buffers")
    as_flow: bool = Field(False, description="Whether its parts were simulated as a flow")
    limit: str | None = Field(None, description="What sets the ceiling: a station, a conveyor or a crew")
    unit: str | None = Field(None, description="The name of its output")
    storage: float | None = Field(None, description="All of its buffers, counted as for `total`")
    work_in_process: float | None = None
    lead_time: float | None = None
    profit: float | None = Field(None, description="A year, after capital and holding costs")
    profit_ci95: float | None = None
    bottleneck: Bottleneck | None = None
    buffers: Sequence[BufferResult]
    stations: list[StationResult]
    loops: Sequence[LoopResult] = []
    crews: Sequence[CrewResult] = []
    chain: Chain | None = None
    equivalent: EquivalentMachine | None = None
    flow: Literal["fluid", "parts", "auto"] | None = Field(None, description="The rule that it was run by")
    dispatch: Dispatch | None = Field(
        None, description="Which free machine took a part; None where there is never a choice"
    )
    checks: Checks | None = None

    @property
    def design(self) -> list[float]:
        """The size of each buffer, then the pallets of each loop."""
        return [*(buffer.size for buffer in self.buffers), *(loop.pallets for loop in self.loops)]

    def rows(self) -> list[Row]:
        """Return a row for each station, with the buffer after it and the line's pallets and crews."""
        leading: Row = {"line": self.name}
        leading.update(self.model_dump(include={"method", "throughput", "ci95", "availability"}))
        trailing: Row = {"unit": self.unit}
        for loop in self.loops:
            trailing.update(loop.cells(f"loop {loop.name}: ", leave={"name", "start", "to"}))
        for crew in self.crews:
            trailing.update(crew.cells(f"crew {crew.name}: ", leave={"name"}))
        buffers = [buffer.cells("buffer_", leave={"after"}) for buffer in self.buffers]
        after_last_station: Row = {}
        if buffers:
            after_last_station = dict.fromkeys(buffers[0])
        return [
            leading | {"station": station.name} | station.cells(leave={"name"}) | buffer | trailing
            for station, buffer in zip(self.stations, [*buffers, after_last_station], strict=True)
        ]


class EvaluateResult(Result):
    """The answer of `evaluate`: each line as it is installed."""

    kind: Literal["evaluate"] = "evaluate"
    lines: list[LineResult]
    profit: float | None = Field(None, description="Of all lines, a year")

    def rows(self) -> list[Row]:
        """Return a row for each station of each line."""
        return with_all_columns([row for line in self.lines for row in line.rows()])
