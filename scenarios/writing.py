"""Writes a scenario as YAML that a person can read and edit."""

from typing import Any

import yaml

from scenarios.model.scenario import Scenario
from scenarios.model.values import units
from scenarios.reading.yaml_values import is_plain_text

# These keys lead their section, in this order.
_FIRST_KEYS = (
    "version",
    "name",
    "description",
    "time_unit",
    "currency",
    "flow",
    "dispatch",
    "failures",
    "count",
    "rate",
    "cycle_time",
)
_TIME_KEYS = ("mttf", "mttr", "every", "travel_time", "cycle_time")
_RATE_KEYS = ("rate", "observed")
# The keys within these are the user's names, even one that is spelled 'rate'.
_KEYED_BY_NAMES = ("set", "scale", "takes", "crews")
_SHORT_DIGITS = 7  # a number with more is hard to read, and another unit is tried
_LARGEST_IN_FULL = 1e15  # from here on a whole number is shorter with an exponent
_LINE_WIDTH = 100
_PROVISIONAL = "# Provisional: see the doubts at the end.\n"
_ABOUT_DOUBTS = """
# Guesses about the files that this was made from. To change one, read those files again with its flag.
# To keep them as they were taken, delete this key. Until then every answer is provisional.
"""


class _OnOneLine(dict[str, Any]):
    """A mapping that is written in braces, whatever it holds."""


class _Dumper(yaml.SafeDumper):
    """Writes no aliases, indents lists, and quotes any text that our reader would take for something else."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def write_plain(self, text: str, split: bool = True) -> None:
        super().write_plain(text, False)  # '0.4 m/s' stays on one line.

    def represent_str(self, data: str) -> yaml.ScalarNode:
        quote: str | None = '"'
        if is_plain_text(data) and data.isprintable():
            quote = None
        return self.represent_scalar("tag:yaml.org,2002:str", data, quote)

    def represent_on_one_line(self, data: _OnOneLine) -> yaml.MappingNode:
        return self.represent_mapping("tag:yaml.org,2002:map", data, flow_style=True)


_Dumper.add_representer(str, _Dumper.represent_str)
_Dumper.add_representer(_OnOneLine, _Dumper.represent_on_one_line)


def to_yaml(scenario: Scenario) -> str:
    """YAML that loads back to an equal scenario."""
    data = scenario.to_dict()
    doubts = data.pop("doubts", [])
    text = _dumped(_readable(data, scenario.time_unit))
    if not doubts:
        return text
    for doubt in doubts:
        for answer in doubt["answers"]:
            answer["keywords"] = _OnOneLine(answer.get("keywords", {}))
    return _PROVISIONAL + text + _ABOUT_DOUBTS + _dumped({"doubts": doubts})


def _dumped(data: dict[str, Any]) -> str:
    return yaml.dump(
        data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=_LINE_WIDTH
    )


def _readable(value: Any, time_unit: str, cycle_time_allowed: bool = True) -> Any:
    """Return plain data with its keys in order and its numbers short.

    With `cycle_time_allowed`, a rate may be written as a cycle time.
    """
    if isinstance(value, list):
        return [_readable(item, time_unit, cycle_time_allowed) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_IN_FULL:
        return int(value)
    if not isinstance(value, dict):
        return value

    if "makes" in value:  # Then a cycle time is not the inverse of the rate.
        cycle_time_allowed = False
    entries = dict(_readable_entry(key, item, time_unit, cycle_time_allowed) for key, item in value.items())
    first = {key: entries[key] for key in _FIRST_KEYS if key in entries}
    return first | entries


def _readable_entry(key: str, value: Any, time_unit: str, cycle_time_allowed: bool) -> tuple[str, Any]:
    if key in _KEYED_BY_NAMES:
        return key, value
    if key == "buffer" and isinstance(value, dict) and value.keys() == {"size"}:
        value = value["size"]
    if key in _TIME_KEYS + _RATE_KEYS and not isinstance(value, str) and float(_short(value)) != value:
        return _in_better_unit(key, value, time_unit, cycle_time_allowed)
    return key, _readable(value, time_unit, cycle_time_allowed)


def _in_better_unit(
    key: str, value: float, time_unit: str, cycle_time_allowed: bool
) -> tuple[str, float | str]:
    """Return a time or a rate in a unit that makes it short, if that reads back as exactly the same number."""
    for unit in ("s", "min", "h"):
        ratio = units.SECONDS[time_unit] / units.SECONDS[unit]
        if key == "rate" and cycle_time_allowed:
            text = f"{_short(ratio / value)} {unit}"
            if 1 / units.duration(text, time_unit) == value:
                return "cycle_time", text
        if key in _RATE_KEYS:
            text = f"{_short(value / ratio)}/{unit}"
            read_back = units.rate(text, time_unit)
        else:
            text = f"{_short(value * ratio)} {unit}"
            read_back = units.duration(text, time_unit)
        if read_back == value:
            return key, text
    return key, value


def _short(number: float) -> str:
    return f"{number:.{_SHORT_DIGITS}g}"
