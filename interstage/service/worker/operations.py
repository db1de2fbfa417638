"""From a request's bytes to its reply, through the public calls. This runs in a worker."""

import logging
from threading import Event
from typing import Any

from interstage.calls.load import load
from interstage.service.api.answers import Loaded
from interstage.service.api.bodies import validated
from interstage.service.api.replies import Refusal, Reply, json_bytes
from interstage.service.api.routes import FORM, ROUTES, YAML, Route
from interstage.service.processes.messages import Task
from interstage.service.worker.faults import fault_of
from interstage.service.worker.forms import form_keywords
from interstage.service.worker.questions import SendToServer, answer_question
from interstage.service.worker.scenario import draw_scenario, load_scenario
from interstage.service.worker.stop_logs import show_log
from interstage.service.worker.surveys import survey_files
from optimizer.errors import InfeasibleError
from scenarios.errors import InputError
from scenarios.reading.documents import parse_json
from scenarios.reading.fit import fit
from scenarios.writing import to_yaml

_MOST_PROBLEMS = 200  # in one reply, which keeps it small however wrong the scenario is


def perform(task: Task, send: SendToServer, stop: Event) -> Reply:
    """Answer one request. Every error becomes a reply too."""
    route = ROUTES[task.path]
    fields: dict[str, Any] = {}
    try:
        fields = _request_fields(route, task)
        if route.call:
            return answer_question(route, task, fields, send, stop)
        return _convert(route, task.format, fields)
    except InputError as error:
        faults = [fault_of(problem, route, fields) for problem in error.problems[:_MOST_PROBLEMS]]
        return Refusal("input", str(error), faults, questions=error.questions).reply
    except InfeasibleError as error:
        return Refusal.about(error.field or "scenario", "infeasible", str(error), error.best).reply
    except MemoryError:
        return Refusal("memory_limit", "This needs more memory than the server has. Ask less.").reply
    except Exception:
        logging.getLogger("interstage").exception("%s failed", task.path)
        return Refusal("internal", "Interstage has a fault, which the server's log describes.").reply


def _request_fields(route: Route, task: Task) -> dict[str, Any]:
    """Parse and check the body, and return only the fields that it sets."""
    request = validated(route.body, _parse_body(route, task))
    return {name: getattr(request, name) for name in request.model_fields_set}


def _parse_body(route: Route, task: Task) -> Any:
    if route.request_type == FORM:
        return form_keywords(task.content_type, task.body)
    try:
        return parse_json(task.body)
    except InputError as error:
        raise InputError(f"body: {error}") from None


def _convert(route: Route, format: str, fields: dict[str, Any]) -> Reply:
    """Answer a route that only reads, writes or draws its input."""
    match route.operation:
        case "yaml":
            text = to_yaml(load_scenario(fields["scenario"]))
            return Reply(text.encode(), YAML, filename="scenario.yaml")
        case "drawing":
            return Reply(json_bytes(draw_scenario(fields["scenario"])))
        case "survey":
            return Reply(json_bytes(survey_files(**fields)))
        case "fit":
            return Reply(json_bytes(fit(**fields)))
        case "log report" | "log view" | "log events":
            return show_log(route, format, fields)
        case _:  # "load"
            keywords = dict(fields)
            scenario = load(keywords.pop("file"), **keywords)
            return Reply(json_bytes(Loaded.of(scenario)))
