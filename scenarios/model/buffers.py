"""The storage after a station: plain places, a tunnel with a travel time, or an accumulating conveyor."""

from typing import Any, Self

from pydantic import ModelWrapValidatorHandler, PrivateAttr, field_serializer, model_validator

from scenarios import limits
from scenarios.model.values import lengths, units
from scenarios.model.values.fields import Cost, Delay, Money, Part, PerMetre, Size, Speed, Step, refuse
from scenarios.model.values.lengths import LengthUnit, Measured

SIZE_KEYS = ("size", "min", "max", "step")
TRAVEL_KEYS = ("travel_time", "speed")


class Buffer(Part):
    """The storage after a station. Sizes that may be chosen are `min`, `min + step`, ... up to `max`.

    Once checked, sizes are in units, `cost` is for one unit and `speed` is in metres per time unit. What was
    written in metres or feet is kept beside them, and is written back that way.
    """

    size: Size = 0.0
    min: Size = 0.0
    max: Size | None = None
    step: Step = 1.0
    cost: Cost = 0.0
    fixed_cost: Money = 0.0
    holding_cost: Money = 0.0
    travel_time: Delay = 0.0
    per_metre: PerMetre | None = None
    speed: Speed | None = None

    _measured: dict[str, Measured] = PrivateAttr(default_factory=dict)
    _speed_written: tuple[float, str] | None = PrivateAttr(None)
    _from_defaults: frozenset[str] = PrivateAttr(frozenset())

    @model_validator(mode="wrap")
    @classmethod
    def _with_lengths(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        buffer = validate(data)
        if not isinstance(data, dict):
            return buffer
        if buffer.travel_time and buffer.speed:
            refuse("travel_time is given too. Keep speed for a conveyor, or travel_time if fixed", "speed")
        readers = {**dict.fromkeys(SIZE_KEYS, lengths.length), "cost": lengths.per_length}
        for key, read in readers.items():
            if key in buffer.model_fields_set and (measured := read(data[key])):
                buffer._measured[key] = measured
        if buffer.speed and units.split(data["speed"], "a belt speed")[1]:
            buffer._speed_written = buffer.speed, data["speed"].strip()
        buffer._count_places()
        return buffer

    @field_serializer(*SIZE_KEYS, "cost")
    def _as_written(self, value: float | None, field: Any) -> float | str | None:
        measured = self._measured.get(field.field_name)
        if measured and value == (measured.in_places(self.per_metre) if self.per_metre else measured.amount):
            return str(measured)
        return value

    @field_serializer("speed")
    def _speed_as_written(self, speed: float | None) -> float | str | None:
        return self._speed_written[1] if self._speed_written and self._speed_written[0] == speed else speed

    def _count_places(self) -> None:
        if self.per_metre:
            self.__dict__.update({key: m.in_places(self.per_metre) for key, m in self._measured.items()})

    def over(self, defaults: "Buffer | None") -> Self:
        """This buffer, with `defaults` in force for what it does not state."""
        if defaults is None:
            return self
        taken = defaults.model_fields_set - self.model_fields_set
        if self.model_fields_set & set(TRAVEL_KEYS):
            taken -= set(TRAVEL_KEYS)
        merged: Self = self._inherit(**{key: getattr(defaults, key) for key in taken})
        if not merged.per_metre and merged.min == merged.max == merged.size:
            # A buffer that cannot change needs no conveyor's price or step, so it need not be a conveyor.
            taken -= {"cost", "step"} & defaults._measured.keys()
            merged = self._inherit(**{key: getattr(defaults, key) for key in taken})
        merged._from_defaults = frozenset(taken)
        merged._measured = self._measured | {k: m for k, m in defaults._measured.items() if k in taken}
        merged._count_places()
        return merged

    def check(self, whole: bool, *place: str | int) -> None:
        """Refuse what only shows once the defaults are in force. `whole`: sizes must be whole numbers."""
        if not self.per_metre:
            for key, measured in self._measured.items():
                whose = "the default " * (key in self._from_defaults)
                mend = f"Give per_metre, the units on a metre of this conveyor, or give its {key} in units"
                refuse(f"{whose}'{measured}' needs per_metre. {mend}", *place, key)
            if self.speed:
                mend = "Give per_metre, the units on a metre of this conveyor, or a travel_time instead"
                refuse(f"a belt speed needs per_metre. {mend}", *place, "speed")
        if self.max is not None and self.max < self.min:
            high, low = self.shown("max"), self.shown("min")
            refuse(f"{high} is below min {low}. Raise max or lower min", *place, "max")
        for key in SIZE_KEYS:
            value = getattr(self, key) or 0
            if value > limits.MAX_BUFFER:
                refuse(f"holds more than {limits.MAX_BUFFER:g} units. Check it and per_metre", *place, key)
            if whole and key != "max" and key not in self._measured and value % 1:
                refuse(f"a line of parts needs a whole number, not {value:g}", *place, key)
        if self.travel_time:
            mend = "Units on their way need places: give it a size, or take out travel_time"
            if self.size < 1:
                refuse(f"a travel time with size {self.size:g} lets nothing through. {mend}", *place, "size")
            if self.max is not None and self.max < 1:
                refuse(f"a travel time with max {self.max:g} lets nothing through. {mend}", *place, "max")

    def measured(self, key: str) -> Measured | None:
        """The length, or cost for each length, that `key` was written as."""
        return self._measured.get(key)

    def shown(self, key: str) -> str:
        """The value of `key` for a message, as it was written."""
        return str(self._measured.get(key) or f"{getattr(self, key):g}")

    def states(self, key: str) -> bool:
        """Whether `key` was given, here or in the defaults. A cost of 0 is stated; a blank is not."""
        return key in self.model_fields_set or key in self._from_defaults

    @property
    def priced(self) -> bool:
        return self.states("cost") or self.states("fixed_cost")

    @property
    def length_unit(self) -> LengthUnit | None:
        """The unit in which its sizes, or else its cost, were written. None if they count units."""
        return next((self._measured[key].unit for key in (*SIZE_KEYS, "cost") if key in self._measured), None)

    def length(self, size: float) -> float | None:
        """The metres that hold `size` units. None if this is no conveyor."""
        return size / self.per_metre if self.per_metre else None

    def travel(self, size: float) -> float:
        """The time that a unit needs to cross it, if it has `size` places."""
        return size / self.per_metre / self.speed if self.per_metre and self.speed else self.travel_time
