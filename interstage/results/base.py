"""What every result has."""

from abc import abstractmethod
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

from interstage.results.display import DRAWN_BY
from interstage.version import __version__
from scenarios.model.scenario import Scenario
from scenarios.model.units import TimeUnit

Row = dict[str, str | float | bool | None]


class Figures(BaseModel):
    """A piece of a result. What a method cannot give is None."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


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
