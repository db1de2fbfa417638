"""The storage after a station: plain places, a tunnel with a travel time, or an accumulating conveyor."""

from typing import Any, Self

from pydantic import ModelWrapValidatorHandler, PrivateAttr, field_serializer, model_validator

from scenarios import limits
from scenarios.model.values import lengths, units
from scenarios.model.values.fields import (
    Cost,
    Delay,
    Money,
    PerMetre,
    Section,
    Size,
    SizeOrUnlimited,
    SizeStep,
    Speed,
    refuse,
)
from scenarios.model.values.lengths import LengthUnit, WrittenLength

SIZE_KEYS = ("size", "min", "max", "step")
TRAVEL_KEYS = ("travel_time", "speed")


class Buffer(Section):
    """The storage after a station. Sizes that may be chosen are `min`, `min + step`, ... up to `max`.

    Once checked, sizes are in units, `cost` is for one unit and `speed` is in metres per time unit. What was
    written in metres or feet is kept beside them, and is written back that way.

    A `size` of "inf" or "unlimited" is held as 1e12. Such a buffer is never sized or priced.
    """

    size: SizeOrUnlimited = 0.0
    min: Size = 0.0
    max: Size | None = None
    step: SizeStep = 1.0
    cost: Cost = 0.0
    fixed_cost: Money = 0.0
    holding_cost: Money = 0.0
    travel_time: Delay = 0.0
    per_metre: PerMetre | None = None
    speed: Speed | None = None

    _lengths: dict[str, WrittenLength] = PrivateAttr(default_factory=dict)  # the keys in m or ft
    _speed_written: tuple[float, str] | None = PrivateAttr(None)  # the speed, and the text that gave it
    _from_defaults: frozenset[str] = PrivateAttr(frozenset())  # the keys taken from `buffer_defaults`

    @model_validator(mode="wrap")
    @classmethod
    def _remember_lengths(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        buffer = validate(data)
        if not isinstance(data, dict):
            return buffer
        if buffer.travel_time and buffer.speed:
            refuse("travel_time is given too. Keep speed for a conveyor, or travel_time if fixed", "speed")

        for key in SIZE_KEYS:
            if key not in buffer.model_fields_set or units.is_unlimited(data[key]):
                continue
            if length := lengths.length(data[key]):
                buffer._lengths[key] = length
        if "cost" in buffer.model_fields_set and (per_length := lengths.per_length(data["cost"])):
            buffer._lengths["cost"] = per_length
        if buffer.speed:
            _, speed_unit = units.split(data["speed"], "a belt speed")
            if speed_unit:
                buffer._speed_written = (buffer.speed, data["speed"].strip())
        buffer._convert_lengths()
        return buffer

    @field_serializer(*SIZE_KEYS, "cost")
    def _as_written(self, value: float | None, field: Any) -> float | str | None:
        """Give back the length that was written, unless a copy of this buffer has changed the value since."""
        if field.field_name == "size" and self.unlimited:
            return "unlimited"
        length = self._lengths.get(field.field_name)
        if length is None:
            return value
        unchanged_value = length.amount
        if self.per_metre:
            unchanged_value = length.in_places(self.per_metre)
        if value == unchanged_value:
            return str(length)
        return value

    @field_serializer("speed")
    def _speed_as_written(self, speed: float | None) -> float | str | None:
        if self._speed_written:
            unchanged_speed, text = self._speed_written
            if speed == unchanged_speed:
                return text
        return speed

    def _convert_lengths(self) -> None:
        """Turn the keys that were written as lengths into places, once `per_metre` is known."""
        if self.per_metre:
            for key, length in self._lengths.items():
                self.__dict__[key] = length.in_places(self.per_metre)

    def over(self, defaults: "Buffer | None") -> Self:
        """Return this buffer with `defaults` in force for what it does not state."""
        if defaults is None:
            return self
        taken = defaults.model_fields_set - self.model_fields_set
        if not self.model_fields_set.isdisjoint(TRAVEL_KEYS):
            taken -= set(TRAVEL_KEYS)
        merged = self._with_keys_of(defaults, taken)
        if not merged.per_metre and merged.min == merged.max == merged.size:
            # A buffer that cannot change needs no conveyor's price or step, so it need not be a conveyor.
            taken -= {"cost", "step"} & defaults._lengths.keys()
            merged = self._with_keys_of(defaults, taken)
        merged._convert_lengths()
        return merged

    def _with_keys_of(self, defaults: "Buffer", keys: set[str]) -> Self:
        merged: Self = self._inherit(**{key: getattr(defaults, key) for key in keys})
        default_lengths = {key: length for key, length in defaults._lengths.items() if key in keys}
        merged._lengths = self._lengths | default_lengths
        merged._from_defaults = frozenset(keys)
        return merged

    def check(self, whole: bool, *place: str | int) -> None:
        """Refuse what only shows once the defaults are in force. With `whole`, sizes must be whole numbers."""
        if self.unlimited and self.speed:
            mend = "Give it a size, or in place of its speed a travel_time, which may be 0"
            refuse(
                f"an unlimited conveyor with a belt speed would take forever to cross. {mend}", *place, "size"
            )
        if not self.per_metre and not self.unlimited:
            self._check_needs_no_per_metre(*place)
        self._check_sizes(whole, *place)
        if self.travel_time:
            self._check_room_to_travel(*place)

    def _check_needs_no_per_metre(self, *place: str | int) -> None:
        for key, length in self._lengths.items():
            written = f"'{length}'"
            if key in self._from_defaults:
                written = f"the default {written}"
            mend = f"Give per_metre, the units on a metre of this conveyor, or give its {key} in units"
            refuse(f"{written} needs per_metre. {mend}", *place, key)
        if self.speed:
            mend = "Give per_metre, the units on a metre of this conveyor, or a travel_time instead"
            refuse(f"a belt speed needs per_metre. {mend}", *place, "speed")

    def _check_sizes(self, whole: bool, *place: str | int) -> None:
        if self.max is not None and self.max < self.min:
            refuse(
                f"{self.shown('max')} is below min {self.shown('min')}. Raise max or lower min", *place, "max"
            )
        for key in SIZE_KEYS:
            value = getattr(self, key) or 0
            if value > limits.MAX_BUFFER:
                refuse(f"holds more than {limits.MAX_BUFFER:g} units. Check it and per_metre", *place, key)
            must_be_whole = whole and key != "max" and key not in self._lengths
            if must_be_whole and value % 1 != 0:
                refuse(f"a line of parts needs a whole number, not {value:g}", *place, key)

    def _check_room_to_travel(self, *place: str | int) -> None:
        mend = "Units on their way need places: give it a size, or take out travel_time"
        if self.size < 1:
            refuse(f"a travel time with size {self.size:g} lets nothing through. {mend}", *place, "size")
        if self.max is not None and self.max < 1:
            refuse(f"a travel time with max {self.max:g} lets nothing through. {mend}", *place, "max")

    def measured(self, key: str) -> WrittenLength | None:
        """Return the length, or the cost for each length, that `key` was written as."""
        return self._lengths.get(key)

    def shown(self, key: str) -> str:
        """Return the value of `key` for a message, as it was written."""
        if key in self._lengths:
            return str(self._lengths[key])
        return f"{getattr(self, key):g}"

    def states(self, key: str) -> bool:
        """Whether `key` was given, here or in the defaults. A cost of 0 is stated; a blank is not."""
        return key in self.model_fields_set or key in self._from_defaults

    @property
    def unlimited(self) -> bool:
        """Whether it has room for any number of units."""
        return self.size == limits.UNLIMITED

    @property
    def priced(self) -> bool:
        """Whether a cost is stated, even one of 0. An unlimited buffer has none."""
        return not self.unlimited and (self.states("cost") or self.states("fixed_cost"))

    @property
    def length_unit(self) -> LengthUnit | None:
        """The unit in which its sizes, or else its cost, were written. None if they count units."""
        if self.unlimited:
            return None
        for key in (*SIZE_KEYS, "cost"):
            if key in self._lengths:
                return self._lengths[key].unit
        return None

    def length(self, size: float) -> float | None:
        """Return the metres that hold `size` units, or None if this is no conveyor or is unlimited."""
        if not self.per_metre or self.unlimited:
            return None
        return size / self.per_metre

    def travel(self, size: float) -> float:
        """Return the time that a unit needs to cross this buffer, if it has `size` places."""
        if self.per_metre and self.speed:
            return size / self.per_metre / self.speed
        return self.travel_time
