"""The library's problems as faults of a request: each at its field, and with its reason apart from its place."""

from collections.abc import Mapping
from typing import Any

from interstage.service.api.replies import Fault
from interstage.service.api.routes import FORM, Route
from scenarios.errors import Place, Problem
from scenarios.model.buffers import Buffer
from scenarios.model.validation import place_in_words


def fault_of(problem: Problem, route: Route, fields: Mapping[str, Any]) -> Fault:
    """Place a problem in the request. `fields` are the request's, and are empty if it could not be parsed."""
    place = _place_in_request(problem.place, route, fields)
    reason = problem.message
    for prefix in _message_prefixes(place, fields):
        reason = reason.removeprefix(f"{prefix}: ")
    return Fault.at(place, problem.message, reason)


def _place_in_request(place: Place, route: Route, fields: Mapping[str, Any]) -> Place:
    """Turn the library's place, which is a keyword, a path in the scenario or empty, into a path in the request."""
    if not fields:
        return place or ("body",)
    first_key = next(iter(place), None)
    # `what_if` is both a keyword and a key of the scenario.
    in_scenarios_what_ifs = first_key == "what_if" and fields.get("what_if") is None
    if first_key in route.body.model_fields and not in_scenarios_what_ifs:
        return place
    if route.request_type == FORM:
        if "log" in fields:
            return ("log", *place)
        return ("file", *place)
    if first_key in Buffer.model_fields:
        return ("scenario", "buffer_defaults", *place)
    return ("scenario", *place)


def _message_prefixes(place: Place, fields: Mapping[str, Any]) -> list[str]:
    """The names that the library may give this place at the start of a message about it."""
    key = str(place[0])
    if key == "scenario" and len(place) > 1:
        return [place_in_words(place[1:], fields.get("scenario"))]
    flag = "--" + key.replace("_", "-")
    return [key, flag]
