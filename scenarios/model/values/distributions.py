"""The shapes of lives, repairs and processing times. Their means come from `mttf`, `mttr` and `rate`."""

import math
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, GetJsonSchemaHandler, model_serializer, model_validator

from scenarios import limits
from scenarios.errors import suggestion
from scenarios.model.values.fields import Cv, Duration, Phases, Section, WeibullShape, refuse

_WITHOUT_PARAMETER = ("exponential", "constant")
_ROUNDING = 1e-9  # a CV of 3 ** -0.5 must give back three phases

_Samples = Annotated[tuple[Duration, ...], Field(min_length=1, max_length=limits.MAX_SAMPLES)]


class _Shape(Section):
    """A distribution without its mean, written as a word or as one key with its parameter: {gamma: 0.5}."""

    USAGE: ClassVar[str]  # the ways to write it, for messages

    exponential: Literal[True] | None = None
    constant: Literal[True] | None = None
    gamma: Cv | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_word(cls, data: Any) -> Any:
        if not isinstance(data, str):
            return data
        word = data.strip().casefold()
        if word not in _WITHOUT_PARAMETER:
            message = f"'{data[:40]}' is not a distribution."
            if word not in cls.model_fields:
                message += f" {suggestion(word, cls.model_fields)}"
            refuse(f"{message} Write {cls.USAGE}")
        return {word: True}

    @model_validator(mode="after")
    def _check_just_one(self) -> Self:
        if len(self.model_fields_set) != 1:
            refuse(f"name one distribution: {self.USAGE}")
        return self

    @model_serializer
    def _as_written(self) -> Any:
        parameter = getattr(self, self.kind)
        if parameter is True:
            return self.kind
        if isinstance(parameter, tuple):
            return {self.kind: list(parameter)}
        return {self.kind: parameter}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [{"enum": list(_WITHOUT_PARAMETER)}, {"type": "object"}], "description": cls.USAGE}

    @property
    def kind(self) -> str:
        """The name of the distribution, such as "gamma"."""
        return next(iter(self.model_fields_set))


class Repair(_Shape):
    """How the lengths of stops vary."""

    USAGE = "exponential, constant, {gamma: cv}, {lognormal: cv} or {samples: [...]}"

    lognormal: Cv | None = None
    samples: _Samples | None = None

    @property
    def cv(self) -> float:
        """The coefficient of variation: the standard deviation over the mean."""
        if self.samples:
            return _cv_of(self.samples)
        if self.constant:
            return 0.0
        return self.gamma or self.lognormal or 1.0

    @property
    def is_exponential(self) -> bool:
        return bool(self.exponential) or self.gamma == 1


class Life(_Shape):
    """How the working time between stops varies."""

    USAGE = "exponential, constant, {weibull: shape}, {gamma: cv}, {lognormal: cv} or {samples: [...]}"

    weibull: WeibullShape | None = None
    lognormal: Cv | None = None
    samples: _Samples | None = None

    @property
    def cv(self) -> float:
        """The coefficient of variation: the standard deviation over the mean."""
        if self.samples:  # A CV of 0 stands for a regular stop, which alike samples do not make it.
            return max(_cv_of(self.samples), limits.MIN_CV)
        if self.weibull:
            return math.sqrt(math.gamma(1 + 2 / self.weibull) / math.gamma(1 + 1 / self.weibull) ** 2 - 1)
        if self.constant:
            return 0.0
        return self.gamma or self.lognormal or 1.0

    @property
    def is_exponential(self) -> bool:
        return bool(self.exponential) or self.gamma == 1 or self.weibull == 1


class Processing(_Shape):
    """How the time for one part varies."""

    USAGE = "constant, exponential, {erlang: k} or {gamma: cv}"

    erlang: Phases | None = None

    @property
    def cv(self) -> float:
        """The coefficient of variation: the standard deviation over the mean."""
        if self.constant:
            return 0.0
        if self.erlang:
            return self.erlang**-0.5
        return self.gamma or 1.0

    @property
    def phases(self) -> int | None:
        """The number of alike exponential phases that the time is a sum of. None if it is no such sum."""
        if self.constant:
            return None
        shape = self.cv**-2
        if abs(shape - round(shape)) < _ROUNDING * shape:
            return round(shape)
        return None


def _cv_of(samples: tuple[float, ...]) -> float:
    mean = math.fsum(samples) / len(samples)
    return math.dist(samples, [mean] * len(samples)) / math.sqrt(len(samples)) / mean


EXPONENTIAL_LIFE = Life(exponential=True)
CONSTANT_LIFE = Life(constant=True)
EXPONENTIAL_REPAIR = Repair(exponential=True)
CONSTANT_PROCESSING = Processing(constant=True)
