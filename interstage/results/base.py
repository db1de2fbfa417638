"""What every result has."""

from abc import abstractmethod
from collections.abc import Collection
from typing import Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

from interstage.results.display import DRAWN_BY
from interstage.version import __version__
from scenarios.limits import UNLIMITED
from scenarios.model.doubts import FileDoubt
from scenarios.model.scenario import Scenario
from scenarios.model.values.units import TimeUnit

Row = dict[str, str | float | bool | None]


def with_all_columns(rows: list[Row]) -> list[Row]:
    """Give each row every column that any row has, with None where it had no value."""
    columns: Row = dict.fromkeys(key for row in rows for key in row)
    return [columns | row for row in rows]


def size_cell(size: float) -> str | float:
    """Return a buffer's size as a row shows it."""
    if size == UNLIMITED:
        return "unlimited"
    return size


def range_cells(column: str, ends: tuple[float, float | None] | None) -> Row:
    """Return the two cells that a range takes in a row."""
    low, high = ends or (None, None)
    return {f"{column}_low": low, f"{column}_high": high}


class Figures(BaseModel):
    """A piece of a result. What a method cannot give is None."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    def cells(self, prefix: str = "", *, leave: Collection[str] = ()) -> Row:
        """Return its plain fields that are not in `leave`. A range takes two cells, and a list of names one."""
        row: Row = {}
        for key, value in self:
            if key in leave:
                continue
            if key.endswith("_range"):
                row.update(range_cells(prefix + key, value))
            elif isinstance(value, list) and all(isinstance(name, str) for name in value):
                row[prefix + key] = "; ".join(value) or None
            elif value is None or isinstance(value, str | float | int):
                row[prefix + key] = value
        return row


_AnyFigures = TypeVar("_AnyFigures", bound=Figures)


def replaced(figures: _AnyFigures, **fields: object) -> _AnyFigures:
    """Return a copy of a result, or of a piece of one, with other values for these fields."""
    return figures.model_copy(update=fields)


class Provenance(Figures):
    """The settings that, with the scenario, give the same result again."""

    software: str = __version__
    method: str
    seed: int
    precision: float
    effort: float
    search: str | None = None
    trials: int | None = None
    assumed_spread: float | None = None


class Result(Figures):
    """The fields that the answer to every question has."""

    version: Literal[1] = 1
    provisional: bool = Field(False, description="Whether there are doubts")
    doubts: list[FileDoubt] = Field(
        [], description="The open guesses about the files that would move the answer"
    )
    time_unit: TimeUnit
    currency: str | None = Field(None, description="The scenario's label for money")
    warnings: list[str] = []
    stopped: Literal["time limit", "interrupted"] | None = Field(None, description="Why the work ended early")
    settings: Provenance

    _scenario: Scenario | None = PrivateAttr(None)

    @property
    def scenario(self) -> Scenario | None:
        """What the result answers. None for a result that was read back from JSON."""
        return self._scenario

    def about(self, scenario: Scenario) -> Self:
        """Return the same result, tied to its scenario."""
        copy = self.model_copy()
        copy._scenario = scenario
        return copy

    def __eq__(self, other: object) -> bool:
        """Compare the fields alone, so that a result equals its copy that was read back from JSON."""
        return type(other) is type(self) and self.__dict__ == other.__dict__

    @abstractmethod
    def rows(self) -> list[Row]:
        """Return tidy rows, which `pandas.DataFrame` takes."""

    def _repr_html_(self) -> str:
        return DRAWN_BY["text/html"](self)
