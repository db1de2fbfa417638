"""What every result has."""

from abc import abstractmethod
from collections.abc import Collection
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

from interstage.results.display import DRAWN_BY
from interstage.version import __version__
from scenarios.model.scenario import Scenario
from scenarios.model.values.units import TimeUnit

Row = dict[str, str | float | bool | None]


def alike(rows: list[Row]) -> list[Row]:
    """Each row with every column that any has."""
    columns: Row = dict.fromkeys(key for row in rows for key in row)
    return [columns | row for row in rows]


class Figures(BaseModel):
    """A piece of a result. What a method cannot give is None."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    def cells(self, prefix: str = "", *, leave: Collection[str] = ()) -> Row:
        """Its plain fields, for a row. A range takes two cells, and a list of names one."""
        row: Row = {}
        for key, value in self:
            if key in leave:
                continue
            if key.endswith("_range"):
                row[f"{prefix}{key}_low"], row[f"{prefix}{key}_high"] = value or (None, None)
            elif isinstance(value, list) and all(isinstance(name, str) for name in value):
                row[prefix + key] = "; ".join(value) or None
            elif value is None or isinstance(value, str | float | int):
                row[prefix + key] = value
        return row


class Provenance(Figures):
    """With the scenario, all that it takes to get the same result again."""

    software: str = __version__
    method: str
    seed: int
    precision: float
    effort: float
    search: str | None = None
    trials: int | None = None
    assumed_spread: float | None = None


class Result(Figures):
    version: Literal[1] = 1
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
        """The same result, tied to its scenario."""
        copy = self.model_copy()
        copy._scenario = scenario
        return copy

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__dict__ == other.__dict__

    @abstractmethod
    def rows(self) -> list[Row]:
        """Tidy rows, which `pandas.DataFrame` takes."""

    def _repr_html_(self) -> str:
        return DRAWN_BY["text/html"](self)
