"""From a request's bytes to its reply, through the public calls. This runs in a worker."""

import base64
import logging
import time
from collections.abc import Callable
from threading import Event
from typing import Any, cast, get_args

from interstage.calls.questions import QUESTIONS
from interstage.calls.report_data import report_data
from interstage.reports import formats
from interstage.reports.formats import Format
from interstage.results.base import Result
from interstage.results.report_data import ReportData
from interstage.service.api.answers import REPORT_TYPES, Loaded, View
from interstage.service.api.bodies import Question, validated
from interstage.service.api.replies import Refusal, Reply, encoded
from interstage.service.api.routes import FORM, ROUTES, YAML, Route
from interstage.service.processes.wire import Fallback, Step, Task, TimeLimit
from interstage.service.worker.forms import form_keywords
from optimizer.errors import InfeasibleError
from optimizer.watch import Watch
from scenarios.errors import InputError, Place, Problem
from scenarios.model.buffers import Buffer
from scenarios.model.scenario import Scenario
from scenarios.reading.documents import parse_json
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from scenarios.writing import to_yaml

_MOST_PROBLEMS = 200
_ANSWERING = 0.5  # the share of a report's work that comes before its curves

Tell = Callable[[Step | TimeLimit | Fallback], None]


def perform(task: Task, tell: Tell, stop: Event) -> Reply:
    route, given = ROUTES[task.path], None
    try:
        data = form_keywords(task.content_type, task.body) if route.takes == FORM else _json(task.body)
        request = validated(route.body, data)
        given = {name: getattr(request, name) for name in request.model_fields_set}
        if isinstance(request, Question):
            return _answered(route, task, given, tell, stop)
        return _converted(route, given)
    except InputError as error:
        problems = [
            Problem(_in_request(place, route, given) if given else place or ("body",), message)
            for place, message in error.problems[:_MOST_PROBLEMS]
        ]
        return Refusal("input", str(error), problems).reply
    except InfeasibleError as error:
        return Refusal.about(error.field or "scenario", "infeasible", str(error), error.best).reply
    except MemoryError:
        return Refusal("memory_limit", "This needs more memory than the server has. Ask less.").reply
    except Exception:
        logging.getLogger("interstage").exception("%s failed", task.path)
        return Refusal("internal", "Interstage has a fault, which the server's log describes.").reply


def _json(body: bytes) -> Any:
    try:
        return parse_json(body)
    except InputError as error:
        raise InputError(f"body: {error}") from None


def _scenario(data: object) -> Scenario:
    """`load` would take text for a path."""
    if not isinstance(data, dict):
        raise InputError("scenario: must be an object with the scenario itself, not a file's name or text.")
    try:
        return load(data)
    except InputError as error:
        problems = [Problem(("scenario", *place), message) for place, message in error.problems]
        raise InputError(str(error), problems=problems) from None


def _converted(route: Route, given: dict[str, Any]) -> Reply:
    if route.operation == "yaml":
        return Reply(to_yaml(_scenario(given["scenario"])).encode(), YAML, filename="scenario.yaml")
    keywords = dict(given)
    if route.operation == "fit":
        return Reply(encoded(fit(**keywords)))
    return Reply(encoded(Loaded.of(load(keywords.pop("file"), **keywords))))


def _answered(route: Route, task: Task, given: dict[str, Any], tell: Tell, stop: Event) -> Reply:
    keywords = {
        name: value for name, value in given.items() if name not in ("scenario", "jobs", "time_limit")
    }
    seconds = min(given.get("time_limit") or task.seconds, task.seconds)
    scenario = _scenario(given["scenario"])
    tell(TimeLimit(seconds))
    deadline = time.monotonic() + seconds
    whole = Watch(progress=lambda share, doing: tell(Step(round(share, 3), doing)))
    first = whole if route.operation == "result" else whole.part(0, _ANSWERING)
    call = QUESTIONS[route.call]
    result = call(scenario, time_limit=seconds, progress=first.report, stop=stop, **keywords)
    if route.operation == "result":
        return Reply(encoded(result))

    plain = _report(route, task.format, result, None)
    if task.format == "csv":
        return plain
    tell(Fallback(plain))
    left, rest = max(deadline - time.monotonic(), 0.001), whole.part(_ANSWERING, 1)
    curves = report_data(
        result, cast(Scenario, result.scenario), time_limit=left, progress=rest.report, stop=stop
    )
    return _report(route, task.format, result, curves)


def _report(route: Route, format: str, result: Result, curves: ReportData | None) -> Reply:
    scenario = cast(Scenario, result.scenario)
    if route.operation == "report":
        content = formats.render(result, scenario, cast(Format, format), curves)
        return Reply(content, REPORT_TYPES[format], filename=f"{route.call}.{format}")
    reports = {
        each: base64.b64encode(formats.render(result, scenario, each, curves)).decode()
        for each in get_args(Format)
    }
    return Reply(encoded(View(html=formats.body(result, scenario, curves), reports=reports)))


def _in_request(place: Place, route: Route, given: dict[str, Any]) -> Place:
    """The library names a keyword, or a place in the scenario, or nothing."""
    first = place[0] if place else None
    if first in route.body.model_fields and (first != "what_if" or given.get(first) is not None):
        return place
    if route.takes == FORM:
        return ("log" if "log" in given else "file", *place)
    return ("scenario", "buffer_defaults", *place) if first in Buffer.model_fields else ("scenario", *place)
