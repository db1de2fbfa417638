"""Changes the fields of a scenario one by one, and checks the outcome as a whole."""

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
from scenarios.model.values.units import without_noise
from scenarios.what_ifs.paths import ScenarioField

Data = dict[str, Any]  # a section of a scenario as plain data

_SPEED_KEYS = ("rate", "cycle_time")
_STOP_KEYS = (*LIFE_KEYS, "mttr")
_WHOLE_FOR_PARTS = ("size", "min", "step")
# The keys that a station may spread over its machines and failure modes, each with its keyword of `scaled`.
_SCALED_AS = {
    "rate": "rate",
    "cycle_time": "rate",
    "mttf": "mttf",
    "mtbf": "mttf",
    "mttr": "mttr",
    "every": "every",
}


class ScenarioEditor:
    """Collects changes to a scenario, in a copy of it as plain data.

    A change that cannot be made raises a `ValueError` that says how to mend it. Setting None takes a key or a
    list's entry away, but only once `scenario` is called, so that later changes still find their positions.
    """

    def __init__(self, base: Scenario) -> None:
        self._base = base
        self._data = base.to_dict()
        self._data.pop("what_if", None)

    def scenario(self) -> Scenario:
        """Return the changed scenario, checked."""
        for before, line in zip(self._base.lines, self._data["lines"], strict=True):
            for station in line["stations"]:
                _drop_removed_entries(station)
            _update_crews(line, before.crews)
        return checked(self._data)

    def needs_whole_number(self, target: ScenarioField) -> bool:
        """Whether a plain number in the field must be whole."""
        if target.kind == "size":
            return self._base.lines[target.line].flow == "parts" and target.key in _WHOLE_FOR_PARTS
        return target.kind == "count" or target.key == "takes"

    def set(self, target: ScenarioField, value: Any) -> None:
        """Give the field a new value."""
        key = target.key
        value = copy.deepcopy(value)
        if target.place[-1:] == ("pallets",):
            loop = self._section_data(target._replace(place=target.place[:-1]))
            if not isinstance(loop["pallets"], dict):
                loop["pallets"] = _changed_fixed_pallets(loop["pallets"], key, value)
                return
            pallets: Pallets = self._base_section(target)
            if pallets.fixed and key == "size" and not isinstance(value, dict):
                loop["pallets"] |= {"min": value, "max": value}  # A fixed number stays fixed.

        section = self._section_data(target)
        keyed_by_names = target.place[-1:] in (("crews",), ("takes",))
        if isinstance(key, int) or keyed_by_names:
            section[key] = value
        elif key == "size" and isinstance(value, dict):  # 'Filler.buffer': {size: 20, max: 50}
            for inner_key, inner_value in value.items():
                _put(section, inner_key, inner_value)
        else:
            for holder in _holders(section, key, target.label):
                _put(holder, key, value)

    def scale(self, target: ScenarioField, factor: float) -> bool:
        """Multiply the field by `factor`, and return whether it had a number to multiply."""
        section = self._base_section(target)
        key = target.key
        if isinstance(key, int):
            return False
        if key in _SCALED_AS and not isinstance(section, dict):
            return self._scale_throughout(target, key, factor)
        if isinstance(section, Buffer) and section.unlimited and key == "size":
            return False
        if isinstance(section, Buffer) and (length := section.measured(key)):
            self.set(target, str(length._replace(amount=without_noise(length.amount * factor))))
            return True

        number = _number_to_scale(section, key)
        if number is None:
            return False
        if self.needs_whole_number(target):
            self.set(target, round(number * factor))
        else:
            self.set(target, number * factor)
        return True

    def add_machine(self, target: ScenarioField) -> None:
        """Give the station one more machine, like its last."""
        station = self._section_data(target)
        if station.get("machines"):
            machine = copy.deepcopy(station["machines"][-1])
            machine["name"] = None
            station["machines"].append(machine)
            station.pop("count", None)
        else:
            station["count"] = self._base_section(target).count + 1

    def _scale_throughout(self, target: ScenarioField, key: str, factor: float) -> bool:
        """Scale a speed or a time in a section and in all that it lists, and return whether any has one."""
        before = self._base_section(target)
        keyword = _SCALED_AS[key]
        if key == "cycle_time":
            factor = 1 / factor
        after = scaled(before, **{keyword: factor})
        self._section_data(target).update(_changed_keys(before, after))
        doubled = scaled(before, **{keyword: 2})  # `factor` itself may be 1, which would show no change.
        return doubled != before

    def _base_section(self, target: ScenarioField) -> Any:
        """Return the section that holds the field, as it stands in the unchanged scenario."""
        section: Any = self._base.lines[target.line]
        for step in target.place:
            if isinstance(step, int):
                section = section[step]
            elif step == "return":
                section = section.back
            else:
                section = getattr(section, step)
        if section is None:  # Only a line's economics can be missing.
            return Economics()
        return section

    def _section_data(self, target: ScenarioField) -> Any:
        """Return the plain data that holds the field, adding any section that the scenario leaves out."""
        data = self._data["lines"][target.line]
        for step in target.place:
            try:
                data = data[step] if isinstance(step, int) else data.setdefault(step, {})
            except (LookupError, AttributeError):
                data = None
            if not isinstance(data, dict | list):
                raise ValueError("another change in this what-if replaces what it names. Keep one of them")
        return data


def _changed_fixed_pallets(number: Any, key: str | int, value: Any) -> Any:
    """Return what replaces pallets that are written as a bare number. They stay fixed unless given limits."""
    changes = value if isinstance(value, dict) else {key: value}
    size = changes.get("size", number)
    if changes.keys() == {"size"}:
        return size
    if "min" in changes or "max" in changes:
        return {"size": size} | changes
    return {"size": size, "min": size, "max": size} | changes


def _number_to_scale(section: Any, key: str) -> float | None:
    """Return the number that `key` has in `section`, or None if scaling it would mean nothing."""
    if isinstance(section, dict):
        value = section.get(key)
    elif key == "availability" and section.mttf:
        value = section.mttf / (section.mttf + section.mttr)
    else:
        value = getattr(section, key, None)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return None
    if value == 0 and key in ("scrap", "travel_time"):
        return None
    return value


def _changed_keys(before: Any, after: Any) -> Data:
    old = before.model_dump(mode="json", exclude_unset=True)
    new = after.model_dump(mode="json", exclude_unset=True)
    return {key: value for key, value in new.items() if value != old.get(key)}


def _entries(section: Data, list_key: str) -> list[Data]:
    """Return the entries of a list that no earlier change has taken away or set to something else."""
    entries = section.get(list_key)
    if not isinstance(entries, list):
        return []
    return [entry for entry in entries if isinstance(entry, dict)]


def _holders(section: Data, key: str, label: str) -> Iterator[Data]:
    """Yield where `key` belongs: in `section`, in each of its machines, or in the one failure mode that fits."""
    machines = _entries(section, "machines")
    if machines and key in _SPEED_KEYS + _STOP_KEYS:
        for machine in machines:
            yield from _holders(machine, key, label)
        return

    modes = _entries(section, "failure_modes")
    regular_stops = [mode for mode in modes if "every" in mode]
    if not modes or key not in _STOP_KEYS:
        yield section
    elif key == "every" and len(regular_stops) == 1:
        yield regular_stops[0]
    elif len(modes) == 1:
        yield modes[0]
    else:
        example = label.removesuffix(key) + f"failure_modes.{modes[0].get('name') or 1}.{key}"
        raise ValueError(f"it has several failure modes. Use scale, or name one as '{example}'")


def _put(section: Data, key: str, value: Any) -> None:
    """Set `key`, and take out the keys that would contradict it."""
    for replaced in _replaced_keys(key, value):
        section.pop(replaced, None)
    section[key] = copy.deepcopy(value)


def _replaced_keys(key: str, value: Any) -> tuple[str, ...]:
    if key == "failure_modes" or (key in _STOP_KEYS and value is None):
        return _STOP_KEYS
    if key == "machines":
        return (*_SPEED_KEYS, *_STOP_KEYS, "failure_modes", "count")
    if key == "every":
        return (*LIFE_KEYS, "life")
    for alternatives in (_SPEED_KEYS, LIFE_KEYS, TRAVEL_KEYS):
        if key in alternatives:
            return alternatives
    return ()


def _drop_removed_entries(section: Data) -> None:
    """Take out the machines and failure modes that were set to None, and the modes that never stop."""
    for list_key in ("machines", "failure_modes"):
        if not isinstance(section.get(list_key), list):
            continue
        kept = [entry for entry in section[list_key] if entry is not None]
        if list_key == "failure_modes":
            kept = [mode for mode in kept if not _never_stops(mode)]
        section[list_key] = kept
        for entry in _entries(section, list_key):
            _drop_removed_entries(entry)


def _never_stops(mode: Any) -> bool:
    """Whether `mode` is what `every: null` or `mttf: null` leaves of a failure mode."""
    return isinstance(mode, dict) and [mode[key] for key in _STOP_KEYS if key in mode] == [None]


def _with_nested(section: Data) -> Iterator[Data]:
    """Yield a station or a machine, and all the machines and failure modes within it."""
    yield section
    for entry in _entries(section, "machines") + _entries(section, "failure_modes"):
        yield from _with_nested(entry)


def _update_crews(line: Data, crews_before: dict[str, int]) -> None:
    """Refuse a new crew that nothing calls. Take out a crew that was set to None, so its repairs start at once."""
    sections = [section for station in line["stations"] for section in _with_nested(station)]
    for name, people in list(line.get("crews", {}).items()):
        callers = [section for section in sections if section.get("crew") == name]
        if not callers and name not in crews_before:
            hint = "Set STATION.crew too"
            if crews_before:
                hint = suggestion(name, crews_before)
            raise ValueError(f"no station has the crew '{name[:60]}'. {hint}")
        if people is None:
            del line["crews"][name]
            for section in callers:
                section["crew"] = NO_CREW
