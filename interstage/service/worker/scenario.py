"""The scenario of a request."""

from typing import Any

from interstage.calls.load import load
from interstage.reports.formats import line_drawing
from interstage.service.api.answers import Drawing
from interstage.service.api.bodies import FileAccount
from scenarios.errors import InputError, Place, Problem
from scenarios.model.scenario import Scenario, Source

# A drawing shows these keys. The first are its links; it can do without any of the others that is wrong.
_LINKS = ("name", "takes", "to")
_TRIMMINGS = ("count", "makes", "scrap", "buffer")


def scenario_of(data: object, source: FileAccount | None = None) -> Scenario:
    """`load` would take text for a path."""
    if not isinstance(data, dict):
        raise InputError("scenario: must be an object with the scenario itself, not a file's name or text.")
    try:
        scenario = load(data)
    except InputError as error:
        problems = [Problem(("scenario", *place), message) for place, message in error.problems]
        raise InputError(str(error), problems=problems) from None
    if source is None:
        return scenario
    own = scenario.source
    warnings = tuple(dict.fromkeys([*source.warnings, *own.warnings]))
    return scenario.with_source(Source(reading=(*source.reading, *own.reading), warnings=warnings))


def drawing(data: object) -> Drawing:
    """The layout of a scenario that is still being written, and may have no speeds yet."""
    outline = _outline(data)
    while True:
        try:
            return Drawing(html="".join(map(line_drawing, scenario_of(outline).lines)))
        except InputError as error:
            taken_out = [_take_out(outline, place) for place, _ in error.problems]
            if not any(taken_out):
                raise


def _outline(data: Any) -> Any:
    """What is not shaped like a scenario is left for the checks to refuse."""
    try:
        lines = [
            _only(line, "name", "flow", "loops") | {"stations": list(map(_station, line["stations"]))}
            for line in data["lines"]
        ]
        return _only(data, "time_unit", "buffer_defaults") | {"lines": lines}
    except (AttributeError, KeyError, TypeError):
        return data


def _station(station: dict[str, Any]) -> dict[str, Any]:
    listed = {"count": len(station["machines"])} if station.get("machines") else {}
    return _only(station, *_LINKS, *_TRIMMINGS) | listed | {"rate": 1}


def _only(data: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key in keys}


def _take_out(outline: Any, place: Place) -> bool:
    """Drop the trimming at `place`, or else the defaults that it came from. Returns whether there was one."""
    match place[1:]:
        case ("lines", int(line), "stations", int(station), key, *_) if key in _TRIMMINGS:
            if outline["lines"][line]["stations"][station].pop(key, None) is not None:
                return True
            return outline.pop("buffer_defaults", None) is not None
        case ("buffer_defaults", *_):
            return outline.pop("buffer_defaults", None) is not None
    return False
