"""What a line makes, and where it loses."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from interstage.results.base import Figures, Result, Row
from interstage.results.details import Chain, Checks, EquivalentMachine
from interstage.results.uncertainty import Doubt, Observed, Range, Shift


class BufferResult(Figures):
    after: str
    size: float
    mean_level: float | None
    empty: float | None = Field(
        None, description="Share of time; a buffer of size 0 is always empty and full"
    )
    full: float | None = None


class StationResult(Figures):
    """The four shares of time add up to 1."""

    name: str
    working: float | None
    down: float | None
    starved: float | None
    blocked: float | None
    own_rate: float = Field(description="What it makes when it is never starved or blocked")
    gain: float | None = Field(None, description="In the line's throughput, if it did everything 5% faster")
    gain_ci95: float | None = None
    logged_down: float | None = Field(
        None, description="`down` as the log has it; of the installed line only"
    )


class Bottleneck(Figures):
    station: str = Field(description="The one with the largest gain")
    rivals: list[str] = Field(description="Stations whose gain cannot be told from it")
    method: str


class LineResult(Figures):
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
    shift: Shift | None = None
    availability: float = Field(description="Throughput over the slowest station's failure-free rate")
    ceiling: float = Field(description="Throughput with endless buffers")
    work_in_process: float | None = None
    lead_time: float | None = None
    profit: float | None = Field(None, description="A year, after capital and holding costs")
    profit_ci95: float | None = None
    bottleneck: Bottleneck | None = None
    buffers: Sequence[BufferResult]
    stations: list[StationResult]
    chain: Chain | None = None
    equivalent: EquivalentMachine | None = None
    checks: Checks | None = None

    def rows(self) -> list[Row]:
        """One for each station, with the buffer after it."""
        own: Row = {
            "line": self.name,
            **self.model_dump(include={"method", "throughput", "ci95", "availability"}),
        }
        buffers = [buffer.model_dump(exclude={"after"}) for buffer in self.buffers]
        buffers.append(dict.fromkeys(buffers[0] if buffers else ()))
        return [
            own
            | {"station": station.name, **station.model_dump(exclude={"name"})}
            | {f"buffer_{key}": value for key, value in buffer.items()}
            for station, buffer in zip(self.stations, buffers, strict=True)
        ]


class EvaluateResult(Result):
    kind: Literal["evaluate"] = "evaluate"
    lines: list[LineResult]
    profit: float | None = Field(None, description="Of all lines, a year")

    def rows(self) -> list[Row]:
        """One for each station of each line."""
        return [row for line in self.lines for row in line.rows()]
