"""The kinds of value that scenario fields hold, each checked and brought to the scenario's time unit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Annotated, Any, NoReturn

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, PlainValidator, model_validator
from pydantic_core import PydanticCustomError

from scenarios import limits
from scenarios.errors import suggestion
from scenarios.model.values import lengths, units

_time_unit: ContextVar[str] = ContextVar("_time_unit", default="min")


@contextmanager
def in_time_unit(unit: str) -> Iterator[None]:
    """Parts that are validated within this have their times and rates brought to `unit`."""
    token = _time_unit.set(unit)
    try:
        yield
    finally:
        _time_unit.reset(token)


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

    def __hash__(self) -> int:
        return hash(tuple(frozenset(v.items()) if isinstance(v, dict) else v for v in self.__dict__.values()))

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


def _check_range(amount: float, low: float, high: float) -> float:
    if amount <= 0 < low:
        raise ValueError(f"must be above 0, not {amount:g}")
    if amount < 0 == low:
        raise ValueError(f"must be 0 or more, not {amount:g}")
    if not low <= amount <= high:
        raise ValueError(f"must be between {low:g} and {high:g}, not {amount:g}")
    return amount


def _within(read: Callable[[object], float], low: float, high: float) -> BeforeValidator:
    return BeforeValidator(lambda v: _check_range(read(v), low, high), json_schema_input_type=float | str)


def whole(value: object, low: int, high: int) -> int:
    amount = units.number(value)
    if amount != int(amount) or not low <= amount <= high:
        raise ValueError(f"must be a whole number from {low} to {high}, not {amount:g}")
    return int(amount)


def _whole(high: int, low: int = 1) -> BeforeValidator:
    return BeforeValidator(lambda value: whole(value, low, high))


def name_of(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("must be text. Put the name in quotes")
    text = str(value).strip()
    if not 1 <= len(text) <= limits.MAX_NAME_LENGTH:
        raise ValueError(f"must have 1 to {limits.MAX_NAME_LENGTH} characters")
    return text.encode(errors="replace").decode()


def _duration(value: object) -> float:
    return units.duration(value, _time_unit.get())


def _rate(value: object) -> float:
    return units.rate(value, _time_unit.get())


def _speed(value: object) -> float:
    return lengths.speed(value, _time_unit.get())


def _size(value: object) -> float:
    """Units, or the amount of a length, which its buffer turns into units."""
    measured = lengths.length(value)
    return measured.amount if measured else units.number(value)


def _cost(value: object) -> float:
    measured = lengths.per_length(value)
    return measured.amount if measured else units.number(value)


def _scrap(value: object) -> float:
    share = units.share(value)
    if share >= 1:
        raise ValueError(f"{100 * share:g}% leaves no output. Give the share that is dropped, such as '2%'")
    return share


def _every(value: object) -> float | units.Cycles:
    every = units.interval(value, _time_unit.get())
    _check_range(every.cycles if isinstance(every, units.Cycles) else every, limits.SMALLEST, limits.LARGEST)
    return every


def _people(value: object) -> int:
    if units.number(value) == 0:
        raise ValueError("a crew of none mends nothing. Give it 1 or more people, or take it out")
    return whole(value, 1, limits.MAX_PEOPLE)


def size_alone(value: Any) -> Any:
    """A bare value in the place of a part is its size."""
    return value if isinstance(value, dict | Part) else {"size": value}


Name = Annotated[str, BeforeValidator(name_of)]
Duration = Annotated[float, _within(_duration, limits.SMALLEST, limits.LARGEST)]
Rate = Annotated[float, _within(_rate, limits.SMALLEST, limits.LARGEST)]
Availability = Annotated[float, _within(units.share, 1e-6, 1)]
Share = Annotated[float, _within(units.share, 0, 1)]
Interest = Annotated[float, _within(units.share, 0, 1)]
Size = Annotated[float, _within(_size, 0, limits.MAX_BUFFER)]
Step = Annotated[float, _within(_size, 1e-6, limits.MAX_BUFFER)]
Money = Annotated[float, _within(units.number, 0, limits.MAX_MONEY)]
Positive = Annotated[float, _within(units.number, limits.SMALLEST, limits.LARGEST)]
Years = Annotated[float, _within(units.number, 0.01, 1000)]
HoursPerYear = Annotated[float, _within(units.number, 0.001, 366 * 24)]
Cv = Annotated[float, _within(units.number, 0.001, limits.MAX_CV)]
Cost = Annotated[float, _within(_cost, 0, limits.MAX_MONEY)]
Delay = Annotated[float, _within(_duration, 0, limits.LARGEST)]
Speed = Annotated[float, _within(_speed, limits.SMALLEST, limits.LARGEST)]
PerMetre = Annotated[float, _within(lengths.per_metre, 1e-3, 1e9)]
Scrap = Annotated[float, _within(_scrap, 0, 1)]
WeibullShape = Annotated[float, _within(units.number, *limits.WEIBULL_SHAPES)]
Every = Annotated[
    float | units.Cycles,
    PlainValidator(_every, json_schema_input_type=float | str),
    PlainSerializer(lambda every: str(every) if isinstance(every, units.Cycles) else every, float | str),
]
People = Annotated[int, BeforeValidator(_people)]
Quantity = Annotated[int, _whole(limits.MAX_QUANTITY)]
Places = Annotated[int, _whole(limits.MAX_QUANTITY, low=0)]
Stops = Annotated[int, _whole(limits.MAX_STOPS)]
Count = Annotated[int, _whole(limits.MAX_MACHINES)]
Phases = Annotated[int, _whole(limits.MAX_ERLANG_PHASES)]
Points = Annotated[int, _whole(limits.MAX_WHAT_IFS)]
