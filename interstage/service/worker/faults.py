"""The library's problems as faults of a request: each at its field, and with its reason apart from its place."""

from collections.abc import Mapping
from typing import Any

from interstage.service.api.replies import Fault
from interstage.service.api.routes import FORM, Route
from scenarios.errors import Place, Problem
from scenarios.model.buffers import Buffer
from scenarios.model.validation import described


def fault(problem: Problem, route: Route, given: Mapping[str, Any] | None) -> Fault:
    """`given` is the request's fields, or None if they could not be read."""
    place = _in_request(problem.place, route, given) if given else problem.place or ("body",)
    reason = problem.message
    for name in _names(place, given or {}):
        reason = reason.removeprefix(f"{name}: ")
    return Fault.at(place, problem.message, reason)


def _in_request(place: Place, route: Route, given: Mapping[str, Any]) -> Place:
    """The library names a keyword, or a place in the scenario, or nothing."""
    first = place[0] if place else None
    if first in route.body.model_fields and (first != "what_if" or given.get(first) is not None):
        return place
    if route.takes == FORM:
        return ("log" if "log" in given else "file", *place)
    return ("scenario", "buffer_defaults", *place) if first in Buffer.model_fields else ("scenario", *place)


def _names(place: Place, given: Mapping[str, Any]) -> list[str]:
    """What the library may call this place, at the start of a message about it."""
    key = str(place[0])
    if key == "scenario" and place[1:]:
        return [described(place[1:], given.get(key))]
    return [key, "--" + key.replace("_", "-")]
