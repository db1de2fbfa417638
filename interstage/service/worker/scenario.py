"""Loading and drawing the scenario that a request holds."""

from typing import Any

from interstage.calls.load import load
from interstage.reports.formats import line_drawing
from interstage.service.api.answers import Drawing
from interstage.service.api.bodies import FileAccount
from scenarios.errors import InputError, Place, Problem
from scenarios.model.scenario import Scenario, Source

# A drawing shows these keys of a station. It needs the links, but can do without an optional key that is wrong.
_LINK_KEYS = ("name", "takes", "to")
_OPTIONAL_KEYS = ("count", "makes", "scrap", "buffer")


def load_scenario(data: object, source: FileAccount | None = None) -> Scenario:
    """Check a request's scenario, and add `source`, the account of the files that it came from."""
    if not isinstance(data, dict):  # `load` would take text for a path on the server.
        raise InputError("scenario: must be an object with the scenario itself, not a file's name or text.")
    try:
        scenario = load(data)
    except InputError as error:
        problems = [Problem(("scenario", *place), message) for place, message in error.problems]
        raise InputError(str(error), problems=problems) from None
    if source is None:
        return scenario
    reading = (*source.reading, *scenario.source.reading)
    distinct_warnings = tuple(dict.fromkeys([*source.warnings, *scenario.source.warnings]))
    return scenario.with_source(Source(reading=reading, warnings=distinct_warnings))


def draw_scenario(data: object) -> Drawing:
    """Draw the layout of a scenario that is still being written, and may have no speeds yet."""
    outline = _outline(data)
    while True:
        try:
            lines = load_scenario(outline).lines
            return Drawing(html="".join(line_drawing(line) for line in lines))
        except InputError as error:
            dropped = [_drop_optional_key(outline, problem.place) for problem in error.problems]
            if not any(dropped):
                raise


def _outline(data: Any) -> Any:
    """Keep only the keys that a drawing shows. Data that is not shaped like a scenario is left for `load` to refuse."""
    try:
        lines = [_line_outline(line) for line in data["lines"]]
        return _only(data, "time_unit", "buffer_defaults") | {"lines": lines}
    except (AttributeError, KeyError, TypeError):
        return data


def _line_outline(line: dict[str, Any]) -> dict[str, Any]:
    stations = [_station_outline(station) for station in line["stations"]]
    return _only(line, "name", "flow", "loops") | {"stations": stations}


def _station_outline(station: dict[str, Any]) -> dict[str, Any]:
    outline = _only(station, *_LINK_KEYS, *_OPTIONAL_KEYS)
    if station.get("machines"):
        outline["count"] = len(station["machines"])
    outline["rate"] = 1  # A station must have one, and the drawing does not show it.
    return outline


def _only(data: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key in keys}


def _drop_optional_key(outline: Any, place: Place) -> bool:
    """Drop the optional key at `place`, or else the defaults that it came from. Return whether there was one."""
    match place[1:]:
        case ("lines", int(line), "stations", int(station), key, *_) if key in _OPTIONAL_KEYS:
            if outline["lines"][line]["stations"][station].pop(key, None) is not None:
                return True
            return outline.pop("buffer_defaults", None) is not None
        case ("buffer_defaults", *_):
            return outline.pop("buffer_defaults", None) is not None
    return False
