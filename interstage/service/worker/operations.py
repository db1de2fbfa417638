"""From a request's bytes to its reply, through the public calls. This runs in a worker."""

import logging
from threading import Event
from typing import Any

from interstage.calls.load import load
from interstage.service.api.answers import Loaded
from interstage.service.api.bodies import validated
from interstage.service.api.replies import Refusal, Reply, encoded
from interstage.service.api.routes import FORM, ROUTES, YAML, Route
from interstage.service.processes.wire import Task
from interstage.service.worker.faults import fault
from interstage.service.worker.forms import form_keywords
from interstage.service.worker.questions import Tell, answered
from interstage.service.worker.scenario import drawing, scenario_of
from interstage.service.worker.surveys import surveys
from optimizer.errors import InfeasibleError
from scenarios.errors import InputError
from scenarios.reading.documents import parse_json
from scenarios.reading.fit import fit
from scenarios.writing import to_yaml

_MOST_PROBLEMS = 200


def perform(task: Task, tell: Tell, stop: Event) -> Reply:
    route, given = ROUTES[task.path], None
    try:
        data = form_keywords(task.content_type, task.body) if route.takes == FORM else _json(task.body)
        request = validated(route.body, data)
        given = {name: getattr(request, name) for name in request.model_fields_set}
        return answered(route, task, given, tell, stop) if route.call else _converted(route, given)
    except InputError as error:
        faults = [fault(problem, route, given) for problem in error.problems[:_MOST_PROBLEMS]]
        return Refusal("input", str(error), faults, questions=error.questions).reply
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


def _converted(route: Route, given: dict[str, Any]) -> Reply:
    keywords = dict(given)
    match route.operation:
        case "yaml":
            return Reply(to_yaml(scenario_of(given["scenario"])).encode(), YAML, filename="scenario.yaml")
        case "drawing":
            return Reply(encoded(drawing(given["scenario"])))
        case "survey":
            return Reply(encoded(surveys(**keywords)))
        case "fit":
            return Reply(encoded(fit(**keywords)))
    return Reply(encoded(Loaded.of(load(keywords.pop("file"), **keywords))))
