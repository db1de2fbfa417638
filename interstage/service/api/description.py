"""The parts of the OpenAPI description that FastAPI cannot see, since it never reads the bodies."""

from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from interstage.service.api.replies import JSON, STATUS, Error
from interstage.service.api.routes import ROUTES, STREAM, Route
from scenarios.examples import example_text
from scenarios.reading.yaml_values import yaml_data

# The statuses that a worker's route can give: all but those for a wrong path or method.
WORKER_ERRORS = sorted(set(STATUS.values()) - {STATUS["not_found"], STATUS["method"]})

_REFERENCE = "#/components/schemas/{model}"
_STREAM_SCHEMA = {
    "type": "string",
    "description": 'If accepted: lines of {"progress": share, "doing": words}, and last {"status": code, "body": ...}',
}


def errors(statuses: list[int]) -> dict[int | str, dict[str, Any]]:
    """Describe the error replies with these statuses, in the form of FastAPI's `responses`."""
    responses: dict[int | str, dict[str, Any]] = {}
    for status in statuses:
        kinds = [kind for kind in STATUS if STATUS[kind] == status]
        responses[status] = {"description": " or ".join(kinds), "model": Error}
    return responses


def operation(route: Route) -> dict[str, Any]:
    """Describe a route's request body and its answer."""
    body = {"schema": _reference(route.body)}
    if route.request_type == JSON:
        body["example"] = {"scenario": yaml_data(example_text("two-machines"))}
    if isinstance(route.answer, tuple):
        answer: dict[str, Any] = {media_type: {} for media_type in route.answer}
    else:
        answer = {JSON: {"schema": _reference(route.answer)}, STREAM: {"schema": _STREAM_SCHEMA}}
    return {
        "requestBody": {"required": True, "content": {route.request_type: body}},
        "responses": {"200": {"description": "The answer", "content": answer}},
    }


def add_models(app: FastAPI) -> None:
    """Add the schemas of the models that `operation` refers to. The application must have all its routes."""
    models = {route.body for route in ROUTES.values()}
    models |= {route.answer for route in ROUTES.values() if not isinstance(route.answer, tuple)}
    _, schemas = models_json_schema([(model, "validation") for model in models], ref_template=_REFERENCE)
    app.openapi()["components"]["schemas"] |= schemas["$defs"]


def add_token(app: FastAPI) -> None:
    """Say in the description that requests need a bearer token."""
    document = app.openapi()
    document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    document["security"] = [{"token": []}]


def _reference(model: type[BaseModel]) -> dict[str, Any]:
    return {"$ref": _REFERENCE.format(model=model.__name__)}
