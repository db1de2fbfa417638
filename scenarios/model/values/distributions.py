"""The shapes of lives, repairs and processing times. Their means come from `mttf`, `mttr` and `rate`."""

import math
import statistics
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, GetJsonSchemaHandler, model_serializer, model_validator

from scenarios import limits
from scenarios.errors import suggestion
from scenarios.model.values.fields import Cv, Duration, Part, Phases, WeibullShape, refuse

_BARE = ("exponential", "constant")


class _Shape(Part):
    """Written as a bare word, or as one key with its parameter."""

    USAGE: ClassVar[str]

    exponential: Literal[True] | None = None
    constant: Literal[True] | None = None
    gamma: Cv | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_word(cls, data: Any) -> Any:
        if isinstance(data, str):
            word = data.strip().casefold()
            if word in _BARE:
                return {word: True}
            hint = "" if word in cls.model_fields else f" {suggestion(word, cls.model_fields)}"
            refuse(f"'{data[:40]}' is not a distribution.{hint} Write {cls.USAGE}")
        return data

    @model_validator(mode="after")
    def _just_one(self) -> Self:
        if len(self.model_fields_set) != 1:
            refuse(f"name one distribution: {self.USAGE}")
        return self

    @model_serializer
    def _as_written(self) -> Any:
        value = getattr(self, self.kind)
        return self.kind if value is True else {self.kind: list(value) if isinstance(value, tuple) else value}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [{"enum": list(_BARE)}, {"type": "object"}], "description": cls.USAGE}

    @property
    def kind(self) -> str:
        return next(iter(self.model_fields_set))


class Repair(_Shape):
    """How the lengths of stops vary."""

    USAGE = "exponential, constant, {gamma: cv}, {lognormal: cv} or {samples: [...]}"

    lognormal: Cv | None = None
    samples: tuple[Duration, ...] | None = Field(None, min_length=1, max_length=limits.MAX_REPAIR_SAMPLES)

    @property
    def cv(self) -> float:
        if self.samples:
            return statistics.pstdev(self.samples) / statistics.fmean(self.samples)
        return 0.0 if self.constant else self.gamma or self.lognormal or 1.0

    @property
    def is_exponential(self) -> bool:
        return bool(self.exponential) or self.gamma == 1


class Life(_Shape):
    """How the working time between stops varies."""

    USAGE = "exponential, constant, {weibull: shape}, {gamma: cv} or {lognormal: cv}"

    weibull: WeibullShape | None = None
    lognormal: Cv | None = None

    @property
    def cv(self) -> float:
        if self.weibull:
            return math.sqrt(math.gamma(1 + 2 / self.weibull) / math.gamma(1 + 1 / self.weibull) ** 2 - 1)
        return 0.0 if self.constant else self.gamma or self.lognormal or 1.0

    @property
    def is_exponential(self) -> bool:
        return bool(self.exponential) or self.gamma == 1 or self.weibull == 1


class Processing(_Shape):
    """How the time for one part varies."""

    USAGE = "constant, exponential, {erlang: k} or {gamma: cv}"

    erlang: Phases | None = None

    @property
    def cv(self) -> float:
        return 0.0 if self.constant else self.gamma or (self.erlang or 1) ** -0.5

    @property
    def phases(self) -> int | None:
        """K if the time is a sum of K alike exponential phases, else None."""
        if self.constant:
            return None
        shape = self.cv**-2
        return round(shape) if abs(shape - round(shape)) < 1e-9 * shape else None


EXPONENTIAL_LIFE = Life(exponential=True)
CONSTANT_LIFE = Life(constant=True)
EXPONENTIAL_REPAIR = Repair(exponential=True)
CONSTANT_PROCESSING = Processing(constant=True)
