"""A scenario being changed field by field."""

import copy
from typing import Any

from scenarios.model.scaling import scaled
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.validation import checked
from scenarios.what_ifs.paths import Target

_SPEED, _LIFE = ("rate", "cycle_time"), ("mttf", "mtbf", "availability")
_STOPS = (*_LIFE, "mttr")
_WHOLE_FOR_PARTS = ("size", "min", "step")


class Draft:
    """Each change raises `ValueError` with the mend if it cannot be made. `scenario` checks the whole."""

    def __init__(self, base: Scenario) -> None:
        self._base, self._data = base, base.to_dict()
        self._data.pop("what_if", None)

    def scenario(self) -> Scenario:
        return checked(self._data)

    def is_whole(self, target: Target) -> bool:
        """Whether the field takes whole numbers only."""
        parts = self._base.lines[target.line].flow == "parts"
        return target.key == "count" or (parts and target.key in _WHOLE_FOR_PARTS)

    def set(self, target: Target, value: Any) -> None:
        owner, key = self._written(target), target.key
        if key == "size" and isinstance(value, dict):
            owner.update(copy.deepcopy(value))
            return
        for part in (owner.get("machines") if key in _SPEED + _STOPS else None) or [owner]:
            if key in _STOPS and part.get("failure_modes"):
                example = target.label.removesuffix(key) + f"failure_modes.1.{key}"
                raise ValueError(f"it has several failure modes. Use scale, or name one as '{example}'")
            rivals: tuple[str, ...] = _SPEED if key in _SPEED else _LIFE if key in _LIFE else ()
            if key == "failure_modes" or (key in _STOPS and value is None):
                rivals = _STOPS
            elif key == "machines":
                rivals = (*_SPEED, *_STOPS, "failure_modes", "count")
            for rival in rivals:
                part.pop(rival, None)
            part[key] = copy.deepcopy(value)

    def scale(self, target: Target, factor: float) -> bool:
        """False if the field has no number to multiply."""
        part, key = self._part(target), target.key
        if key in (*_SPEED, "mttf", "mtbf", "mttr"):
            own, by = {"cycle_time": ("rate", 1 / factor), "mtbf": ("mttf", factor)}.get(key, (key, factor))
            new = scaled(part, **{own: by}).model_dump(mode="json", exclude_unset=True)
            old = part.model_dump(mode="json", exclude_unset=True)
            changed = {name: value for name, value in new.items() if value != old.get(name)}
            self._written(target).update(changed)
            return scaled(part, **{own: 2}) != part
        value = getattr(part, key)
        if key == "availability" and part.mttf:
            value = part.mttf / (part.mttf + part.mttr)
        if isinstance(value, bool) or not isinstance(value, int | float):
            return False
        self.set(target, round(value * factor) if self.is_whole(target) else value * factor)
        return True

    def add_machine(self, target: Target) -> None:
        """One more like the station's last."""
        station = self._written(target)
        if station.get("machines"):
            station["machines"].append({**copy.deepcopy(station["machines"][-1]), "name": None})
            station.pop("count", None)
        else:
            station["count"] = self._part(target).count + 1

    def _part(self, target: Target) -> Any:
        part: Any = self._base.lines[target.line]
        for step in target.place:
            part = part[step] if isinstance(step, int) else getattr(part, step)
        return part or Economics()

    def _written(self, target: Target) -> dict[str, Any]:
        data = self._data["lines"][target.line]
        for step in target.place:
            data = data[step] if isinstance(step, int) else data.setdefault(step, {})
        return data
