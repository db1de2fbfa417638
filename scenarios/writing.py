"""Scenarios as YAML."""

from collections.abc import Callable
from typing import Any

import yaml

from scenarios.model.scenario import Scenario
from scenarios.model.values import units
from scenarios.reading.yaml_values import is_plain_text

_FIRST = (
    "version",
    "name",
    "description",
    "time_unit",
    "currency",
    "flow",
    "failures",
    "count",
    "rate",
    "cycle_time",
)
_TIMES = ("mttf", "mttr", "every", "travel_time", "cycle_time")
_SHORT = 7  # digits of a number that reads well


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def write_plain(self, text: str, split: bool = True) -> None:
        super().write_plain(text, False)  # '0.4 m/s' stays on one line.

    def represent_str(self, data: str) -> yaml.ScalarNode:
        plain = is_plain_text(data) and data.isprintable()
        return self.represent_scalar("tag:yaml.org,2002:str", data, None if plain else '"')


_Dumper.add_representer(str, _Dumper.represent_str)


def to_yaml(scenario: Scenario) -> str:
    """YAML that loads back to an equal scenario."""
    data = _readable(scenario.to_dict(), scenario.time_unit)
    return yaml.dump(
        data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )


def _readable(value: Any, unit: str, may_time: bool = True) -> Any:
    if isinstance(value, list):
        return [_readable(item, unit, may_time) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    if not isinstance(value, dict):
        return value
    may_time = may_time and "makes" not in value  # Beside makes, a rate and a cycle time are not one thing.
    entries = dict(_entry(key, item, unit, may_time) for key, item in value.items())
    return {key: entries[key] for key in _FIRST if key in entries} | entries


def _entry(key: str, value: Any, unit: str, may_time: bool) -> tuple[str, Any]:
    """A value in the unit that makes it short, if that gives back exactly the same number."""
    if key in ("set", "scale", "takes", "crews"):
        return key, value
    if key == "buffer" and isinstance(value, dict) and value.keys() == {"size"}:
        value = value["size"]
    if (
        key not in (*_TIMES, "rate", "observed")
        or isinstance(value, str)
        or float(f"{value:.{_SHORT}g}") == value
    ):
        return key, _readable(value, unit, may_time)
    ways: list[tuple[str, str, Callable[[str, str], float]]] = []
    for other in ("s", "min", "h"):
        ratio = units.SECONDS[unit] / units.SECONDS[other]
        if key == "rate" and may_time:
            cycle = f"{ratio / value:.{_SHORT}g} {other}"
            ways.append(("cycle_time", cycle, lambda text, unit: 1 / units.duration(text, unit)))
        if key in ("rate", "observed"):
            ways.append((key, f"{value / ratio:.{_SHORT}g}/{other}", units.rate))
        else:
            ways.append((key, f"{value * ratio:.{_SHORT}g} {other}", units.duration))
    return next(((name, text) for name, text, read in ways if read(text, unit) == value), (key, value))
