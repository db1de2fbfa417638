"""One row's values as the buffer of a scenario: places, or a conveyor with its length and speed."""

import math
from typing import Any

from scenarios.model.values.lengths import WrittenLength
from scenarios.reading.tables.records import FieldError

BUFFER_KEYS = {
    "buffer": "size",
    "buffer_before": "size",
    "length": "size",
    "buffer_min": "min",
    "length_min": "min",
    "buffer_max": "max",
    "length_max": "max",
    "buffer_step": "step",
    "length_step": "step",
    "cost": "cost",
    "cost_per_metre": "cost",
    "fixed_cost": "fixed_cost",
    "holding_cost": "holding_cost",
    "per_metre": "per_metre",
    "pitch": "per_metre",
    "belt_speed": "speed",
    "travel_time": "travel_time",
}
CONVEYOR_FIELDS = {"length", "belt_speed", "travel_time"}  # a row with one of these and no speed is a buffer

_AGREE = 0.02  # A conveyor's places may differ by this share from what its length holds.


def buffer(values: dict[str, Any]) -> dict[str, Any]:
    given = {field: values[field] for field in BUFFER_KEYS if values.get(field, math.inf) != math.inf}
    if pitch := given.get("pitch"):
        if pitch.metres <= 0:
            raise FieldError("pitch", "must be above 0")
        given["pitch"] = float(f"{1 / pitch.metres:.12g}")
    _reconcile_length(given)
    if given.get("belt_speed") and given.get("travel_time"):
        mend = "Keep the belt speed if the conveyor may be lengthened, or else the travel time"
        raise FieldError("travel_time", f"a belt speed is given too. {mend}")
    keys: dict[str, Any] = {}
    for field, value in given.items():
        if isinstance(value, WrittenLength):
            value = str(value)
        if keys.setdefault(BUFFER_KEYS[field], value) != value:
            raise FieldError(field, f"another column gives the buffer's {BUFFER_KEYS[field]} too. Keep one")
    return keys


def _reconcile_length(given: dict[str, Any]) -> None:
    """Of a conveyor's length, its places and its units a metre, any two give the third."""
    field = next((field for field in ("buffer", "buffer_before") if field in given), "buffer")
    length = given.get("length")
    places = given.get(field)
    if length == "unlimited":
        return
    if length and not length.amount and not isinstance(places, WrittenLength):
        del given["length"]
    elif length and isinstance(places, float):
        per_metre = given.get("per_metre") or given.get("pitch")
        if per_metre is None and not places:
            mend = "Give what it holds, or its units per metre"
            raise FieldError(field, f"is 0 beside a conveyor's length. {mend}")
        if per_metre is None:
            given["per_metre"] = places / length.metres
        elif abs(length.metres * per_metre - places) > max(_AGREE * places, 1):
            holds = f"{length} at {per_metre:g} a metre holds {length.metres * per_metre:g}"
            raise FieldError(field, f"is {places:g}, but {holds}. Mend one, or leave this one empty")
        del given[field]
