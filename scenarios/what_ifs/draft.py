"""A scenario being changed field by field."""

import copy
from collections.abc import Iterator
from typing import Any

from scenarios.errors import suggestion
from scenarios.model.buffers import TRAVEL_KEYS, Buffer
from scenarios.model.loops import Pallets
from scenarios.model.scaled import scaled
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.stations import LIFE_KEYS, NO_CREW
from scenarios.model.validation import checked
from scenarios.what_ifs.paths import Target

_SPEED = ("rate", "cycle_time")
_STOPS = (*LIFE_KEYS, "mttr")
_LISTS = ("machines", "failure_modes")
_WHOLE_FOR_PARTS = ("size", "min", "step")
# The keys that `scaled` multiplies wherever a station has them, and the power of the factor.
_SCALED = {
    "rate": ("rate", 1),
    "cycle_time": ("rate", -1),
    "mttf": ("mttf", 1),
    "mtbf": ("mttf", 1),
    "mttr": ("mttr", 1),
    "every": ("every", 1),
}


class Draft:
    """Each change raises `ValueError` with the mend if it cannot be made. `scenario` checks the whole."""

    def __init__(self, base: Scenario) -> None:
        self._base, self._data = base, base.to_dict()
        self._data.pop("what_if", None)

    def scenario(self) -> Scenario:
        for before, line in zip(self._base.lines, self._data["lines"], strict=True):
            _settle(line, before.crews)
        return checked(self._data)

    def is_whole(self, target: Target) -> bool:
        """Whether a plain number in the field must be whole."""
        if target.kind == "size":
            return self._base.lines[target.line].flow == "parts" and target.key in _WHOLE_FOR_PARTS
        return target.kind == "count" or target.key == "takes"

    def set(self, target: Target, value: Any) -> None:
        key, value = target.key, copy.deepcopy(value)
        if target.place[-1:] == ("pallets",) and self._set_bare_pallets(target, value):
            return
        owner = self._written(target)
        if isinstance(key, int) or target.place[-1:] in (("crews",), ("takes",)):
            owner[key] = value  # None takes the entry away, once the other changes have found theirs.
        elif key == "size" and isinstance(value, dict):
            for name, each in value.items():
                _put(owner, name, each)
        else:
            for part in _holders(owner, key, target.label):
                _put(part, key, value)

    def scale(self, target: Target, factor: float) -> bool:
        """False if the field has no number to multiply."""
        part, key = self._part(target), target.key
        if isinstance(key, int):
            return False
        if key in _SCALED and not isinstance(part, dict):
            own, power = _SCALED[key]
            new = scaled(part, **{own: factor if power > 0 else 1 / factor})
            self._written(target).update(_differences(new, part))
            return scaled(part, **{own: 2}) != part
        if isinstance(part, Buffer) and (measured := part.measured(key)):
            self.set(target, str(measured._replace(amount=float(f"{measured.amount * factor:.12g}"))))
            return True
        value = part.get(key) if isinstance(part, dict) else getattr(part, key, None)
        if key == "availability" and part.mttf:
            value = part.mttf / (part.mttf + part.mttr)
        if isinstance(value, bool) or not isinstance(value, int | float):
            return False
        if not value and key in ("scrap", "travel_time"):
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

    def _set_bare_pallets(self, target: Target, value: Any) -> bool:
        """A fixed number of pallets stays fixed, at its new number, unless it is given limits."""
        loop = self._written(target._replace(place=target.place[:-1]))
        if isinstance(loop["pallets"], dict):
            pallets: Pallets = self._part(target)
            if pallets.fixed and target.key == "size" and not isinstance(value, dict):
                loop["pallets"] |= {"min": value, "max": value}
            return False
        keys = value if isinstance(value, dict) else {target.key: value}
        size = keys.get("size", loop["pallets"])
        limits = {} if keys.keys() & {"min", "max"} else {"min": size, "max": size}
        loop["pallets"] = size if keys.keys() == {"size"} else {"size": size} | limits | keys
        return True

    def _part(self, target: Target) -> Any:
        part: Any = self._base.lines[target.line]
        for step in target.place:
            part = (
                part[step] if isinstance(step, int) else getattr(part, "back" if step == "return" else step)
            )
        return Economics() if part is None else part

    def _written(self, target: Target) -> Any:
        data = self._data["lines"][target.line]
        for step in target.place:
            try:
                data = data[step] if isinstance(step, int) else data.setdefault(step, {})
            except (LookupError, AttributeError):
                data = None
            if not isinstance(data, dict | list):
                raise ValueError("another change in this what-if replaces what it names. Keep one of them")
        return data


def _entries(part: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """Those of a list that an earlier change has neither taken away nor set to something else."""
    listed = part.get(key)
    return [entry for entry in listed if isinstance(entry, dict)] if isinstance(listed, list) else []


def _holders(owner: dict[str, Any], key: str, label: str) -> Iterator[dict[str, Any]]:
    """The parts that hold `key` for `owner`: itself, its machines, or the one failure mode that it can mean."""
    if key in _SPEED + _STOPS and (machines := _entries(owner, "machines")):
        for machine in machines:
            yield from _holders(machine, key, label)
        return
    modes = _entries(owner, "failure_modes") if key in _STOPS else []
    regular = [mode for mode in modes if key == "every" and "every" in mode]
    if len(regular) == 1 or len(modes) == 1:
        yield (regular or modes)[0]
    elif modes:
        example = label.removesuffix(key) + f"failure_modes.{modes[0].get('name') or 1}.{key}"
        raise ValueError(f"it has several failure modes. Use scale, or name one as '{example}'")
    else:
        yield owner


def _put(part: dict[str, Any], key: str, value: Any) -> None:
    """Set `key`, and take out the other ways to say the same."""
    rivals: tuple[str, ...] = next((keys for keys in (_SPEED, LIFE_KEYS, TRAVEL_KEYS) if key in keys), ())
    if key == "failure_modes" or (key in _STOPS and value is None):
        rivals = _STOPS
    elif key == "machines":
        rivals = (*_SPEED, *_STOPS, "failure_modes", "count")
    elif key == "every":
        rivals = (*rivals, "life")
    for rival in rivals:
        part.pop(rival, None)
    part[key] = copy.deepcopy(value)


def _differences(new: Any, old: Any) -> dict[str, Any]:
    after, before = (part.model_dump(mode="json", exclude_unset=True) for part in (new, old))
    return {key: value for key, value in after.items() if value != before.get(key)}


def _parts(part: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A station as plain data, and all its machines and failure modes, less those that were taken away."""
    for key in _LISTS:
        if isinstance(part.get(key), list):
            part[key] = [entry for entry in part[key] if entry is not None]
            if key == "failure_modes":
                part[key] = [mode for mode in part[key] if not _never_stops(mode)]
        for entry in _entries(part, key):
            yield from _parts(entry)
    yield part


def _never_stops(mode: Any) -> bool:
    """Whether it is what `every: null` or `mttf: null` leaves of a mode."""
    return isinstance(mode, dict) and [mode[key] for key in _STOPS if key in mode] == [None]


def _settle(line: dict[str, Any], crews_before: dict[str, int]) -> None:
    """Take out what was set to None. Without its crew, a repair starts at once."""
    parts = [part for station in line["stations"] for part in _parts(station)]
    for name, people in list(line.get("crews", {}).items()):
        users = [part for part in parts if part.get("crew") == name]
        if not users and name not in crews_before:
            hint = suggestion(name, crews_before) if crews_before else ""
            raise ValueError(f"no station has the crew '{name[:60]}'. {hint or 'Set STATION.crew too'}")
        if people is None:
            del line["crews"][name]
            for part in users:
                part["crew"] = NO_CREW
