"""The kinds of value that scenario fields hold, each checked and brought to the scenario's time unit."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Annotated, Any, NoReturn

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator
from pydantic_core import PydanticCustomError

from scenarios import limits
from scenarios.errors import suggestion
from scenarios.model import units

# Set by the scenario while its parts are validated.
current_time_unit: ContextVar[str] = ContextVar("current_time_unit", default="min")


def refuse(message: str, *place: str | int) -> NoReturn:
    """Fail validation at `place`, a path below the model that is being checked."""
    raise PydanticCustomError("refused", "{message}", {"message": message, "place": list(place)})


class Part(BaseModel):
    """A frozen piece of a scenario. Unknown keys are errors, and a key without a value counts as absent."""

    model_config = ConfigDict(frozen=True, extra="forbid", serialize_by_alias=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in known:
                refuse(f"unknown key. {suggestion(key, known)}", str(key)[:60])
        return {key: value for key, value in data.items() if value is not None}

    def _settle(self, **values: Any) -> None:
        """Replace what the user wrote by its standard form, while validating. None takes a field away."""
        self.__dict__.update(values)
        self.__pydantic_fields_set__ |= values.keys()
        self.__pydantic_fields_set__ -= {key for key, value in values.items() if value is None}

    def _inherit(self, **values: Any) -> Any:
        """A copy with `values` in force but not counted as written here."""
        copy = self.model_copy()
        copy.__dict__.update(values)
        return copy

    def written(self) -> dict[str, Any]:
        """The fields that the user gave."""
        return {name: getattr(self, name) for name in self.model_fields_set}


def _within(read: Callable[[object], float], low: float, high: float) -> BeforeValidator:
    def check(value: object) -> float:
        amount = read(value)
        if amount <= 0 < low:
            raise ValueError(f"must be above 0, not {amount:g}")
        if amount < 0 == low:
            raise ValueError(f"must be 0 or more, not {amount:g}")
        if not low <= amount <= high:
            raise ValueError(f"must be between {low:g} and {high:g}, not {amount:g}")
        return amount

    return BeforeValidator(check, json_schema_input_type=float | str)


def _whole(high: int) -> BeforeValidator:
    def check(value: object) -> int:
        amount = units.number(value)
        if amount != int(amount) or not 1 <= amount <= high:
            raise ValueError(f"must be a whole number from 1 to {high}, not {amount:g}")
        return int(amount)

    return BeforeValidator(check)


def _name(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("must be text. Put the name in quotes")
    text = str(value).strip()
    if not 1 <= len(text) <= limits.MAX_NAME_LENGTH:
        raise ValueError(f"must have 1 to {limits.MAX_NAME_LENGTH} characters")
    return text.encode(errors="replace").decode()


def _duration(value: object) -> float:
    return units.duration(value, current_time_unit.get())


def _rate(value: object) -> float:
    return units.rate(value, current_time_unit.get())


Name = Annotated[str, BeforeValidator(_name)]
Duration = Annotated[float, _within(_duration, limits.SMALLEST, limits.LARGEST)]
Rate = Annotated[float, _within(_rate, limits.SMALLEST, limits.LARGEST)]
Availability = Annotated[float, _within(units.share, 1e-6, 1)]
Interest = Annotated[float, _within(units.share, 0, 1)]
Size = Annotated[float, _within(units.number, 0, limits.MAX_BUFFER)]
Step = Annotated[float, _within(units.number, 1e-6, limits.MAX_BUFFER)]
Money = Annotated[float, _within(units.number, 0, limits.MAX_MONEY)]
Positive = Annotated[float, _within(units.number, limits.SMALLEST, limits.LARGEST)]
Years = Annotated[float, _within(units.number, 0.01, 1000)]
HoursPerYear = Annotated[float, _within(units.number, 0.001, 366 * 24)]
Cv = Annotated[float, _within(units.number, 0.001, limits.MAX_CV)]
Count = Annotated[int, _whole(limits.MAX_MACHINES)]
Phases = Annotated[int, _whole(limits.MAX_ERLANG_PHASES)]
Points = Annotated[int, _whole(limits.MAX_WHAT_IFS)]
