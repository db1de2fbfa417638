"""The base class of a scenario's sections, and the types of their fields.

Each type reads a value as people write it, brings it to the scenario's time unit, and checks its range.
"""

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
    """Bring the times and rates of all sections that are validated within this context to `unit`."""
    token = _time_unit.set(unit)
    try:
        yield
    finally:
        _time_unit.reset(token)


def refuse(message: str, *place: str | int) -> NoReturn:
    """Fail validation at `place`, a path below the model that is being checked."""
    raise PydanticCustomError("refused", "{message}", {"message": message, "place": list(place)})


class Section(BaseModel):
    """A frozen section of a scenario, such as a line, a station or a buffer.

    Unknown keys are errors, and a key without a value counts as absent. `model_fields_set` holds the keys that the
    user wrote, and only those are written back to a file.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", serialize_by_alias=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in known:
                refuse(f"unknown key. {suggestion(key, known)}", str(key)[:60])
        return {key: value for key, value in data.items() if value is not None}

    def __hash__(self) -> int:
        return hash(tuple(_hashable(value) for value in self.__dict__.values()))

    def _settle(self, **values: Any) -> None:
        """Replace what the user wrote by its standard form, while validating. None takes a field away."""
        self.__dict__.update(values)
        self.__pydantic_fields_set__ |= values.keys()
        self.__pydantic_fields_set__ -= {key for key, value in values.items() if value is None}

    def _inherit(self, **values: Any) -> Any:
        """Return a copy in which `values` are in force, but do not count as written."""
        copy = self.model_copy()
        copy.__dict__.update(values)
        return copy

    def written(self) -> dict[str, Any]:
        """Return the fields that the user gave."""
        return {name: getattr(self, name) for name in self.model_fields_set}


def _hashable(value: Any) -> Any:
    if isinstance(value, dict):
        return frozenset(value.items())
    return value


def _check_range(amount: float, low: float, high: float) -> float:
    if amount <= 0 and low > 0:
        raise ValueError(f"must be above 0, not {amount:g}")
    if amount < 0 and low == 0:
        raise ValueError(f"must be 0 or more, not {amount:g}")
    if not low <= amount <= high:
        raise ValueError(f"must be between {low:g} and {high:g}, not {amount:g}")
    return amount


def _within(read: Callable[[object], float], low: float, high: float) -> BeforeValidator:
    """Return a validator that reads a value with `read`, and checks that it lies from `low` to `high`."""

    def validate(value: object) -> float:
        return _check_range(read(value), low, high)

    return BeforeValidator(validate, json_schema_input_type=float | str)


def whole(value: object, low: int, high: int) -> int:
    """Read a whole number from `low` to `high`."""
    amount = units.number(value)
    if amount != int(amount) or not low <= amount <= high:
        raise ValueError(f"must be a whole number from {low} to {high}, not {amount:g}")
    return int(amount)


def _whole_up_to(high: int, low: int = 1) -> BeforeValidator:
    return BeforeValidator(lambda value: whole(value, low, high))


def name_of(value: object) -> str:
    """Read a name. It may be written as a number, and what cannot be encoded in it becomes '?'."""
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
    """Read a number of units, or the amount of a length, which its buffer later turns into units."""
    if units.is_unlimited(value):
        raise ValueError("cannot be unlimited. Leave it out, or make the buffer's size unlimited")
    if length := lengths.length(value):
        return length.amount
    return units.number(value)


def _size_or_unlimited(value: object) -> float:
    if units.is_unlimited(value):
        return limits.UNLIMITED
    return _size(value)


def _cost(value: object) -> float:
    """Read a cost for each place, or for each metre or foot, which its buffer later turns into the former."""
    if per_length := lengths.per_length(value):
        return per_length.amount
    return units.number(value)


def _scrap(value: object) -> float:
    share = units.share(value)
    if share >= 1:
        raise ValueError(f"{100 * share:g}% leaves no output. Give the share that is dropped, such as '2%'")
    return share


def _read_every(value: object) -> float | units.Cycles:
    every = units.interval(value, _time_unit.get())
    if isinstance(every, units.Cycles):
        _check_range(every.cycles, limits.SMALLEST, limits.LARGEST)
    else:
        _check_range(every, limits.SMALLEST, limits.LARGEST)
    return every


def _write_every(every: float | units.Cycles) -> float | str:
    if isinstance(every, units.Cycles):
        return str(every)
    return every


def _people(value: object) -> int:
    if units.number(value) == 0:
        raise ValueError("a crew of none mends nothing. Give it 1 or more people, or take it out")
    return whole(value, 1, limits.MAX_PEOPLE)


def size_alone(value: Any) -> Any:
    """Read a bare value in the place of a section as its size: `buffer: 20` is `buffer: {size: 20}`."""
    if isinstance(value, dict | Section):
        return value
    return {"size": value}


def as_list(value: Any) -> Any:
    """Read a bare value in the place of a list as its only entry."""
    if isinstance(value, list | tuple):
        return value
    return [value]


Name = Annotated[str, BeforeValidator(name_of)]
Duration = Annotated[float, _within(_duration, limits.SMALLEST, limits.LARGEST)]
Rate = Annotated[float, _within(_rate, limits.SMALLEST, limits.LARGEST)]
Availability = Annotated[float, _within(units.share, limits.MIN_AVAILABILITY, 1)]
Share = Annotated[float, _within(units.share, 0, 1)]
Interest = Annotated[float, _within(units.share, 0, 1)]
Size = Annotated[float, _within(_size, 0, limits.MAX_BUFFER)]
SizeOrUnlimited = Annotated[float, _within(_size_or_unlimited, 0, limits.MAX_BUFFER)]
SizeStep = Annotated[float, _within(_size, limits.MIN_STEP, limits.MAX_BUFFER)]
Money = Annotated[float, _within(units.number, 0, limits.MAX_MONEY)]
Positive = Annotated[float, _within(units.number, limits.SMALLEST, limits.LARGEST)]
Years = Annotated[float, _within(units.number, *limits.YEARS)]
HoursPerYear = Annotated[float, _within(units.number, *limits.HOURS_PER_YEAR)]
Cv = Annotated[float, _within(units.number, limits.MIN_CV, limits.MAX_CV)]
Cost = Annotated[float, _within(_cost, 0, limits.MAX_MONEY)]
Delay = Annotated[float, _within(_duration, 0, limits.LARGEST)]
Speed = Annotated[float, _within(_speed, limits.SMALLEST, limits.LARGEST)]
PerMetre = Annotated[float, _within(lengths.per_metre, *limits.UNITS_PER_METRE)]
Scrap = Annotated[float, _within(_scrap, 0, 1)]
WeibullShape = Annotated[float, _within(units.number, *limits.WEIBULL_SHAPES)]
Every = Annotated[
    float | units.Cycles,
    PlainValidator(_read_every, json_schema_input_type=float | str),
    PlainSerializer(_write_every, float | str),
]
People = Annotated[int, BeforeValidator(_people)]
Quantity = Annotated[int, _whole_up_to(limits.MAX_QUANTITY)]
Places = Annotated[int, _whole_up_to(limits.MAX_QUANTITY, low=0)]
Stops = Annotated[int, _whole_up_to(limits.MAX_STOPS)]
Count = Annotated[int, _whole_up_to(limits.MAX_MACHINES)]
Phases = Annotated[int, _whole_up_to(limits.MAX_ERLANG_PHASES)]
Points = Annotated[int, _whole_up_to(limits.MAX_WHAT_IFS)]
