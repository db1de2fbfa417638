"""The parts of the OpenAPI description that FastAPI cannot see, since it never reads the bodies."""

from typing import Any

from fastapi import FastAPI
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from interstage.service.api.replies import JSON, STATUS, Error
from interstage.service.api.routes import ROUTES, STREAM, Route
from scenarios.examples import example_text
from scenarios.reading.yaml_values import yaml_data

_REFERENCE = "#/components/schemas/{model}"
_STREAM = {
    "type": "string",
    "description": 'If accepted: lines of {"progress": share, "doing": words}, and last {"status": code, "body": ...}',
}


def errors(*codes: int) -> dict[int | str, dict[str, Any]]:
    """With no codes: all of them."""
    return {
        code: {"description": " or ".join(kind for kind in STATUS if STATUS[kind] == code), "model": Error}
        for code in codes or sorted(set(STATUS.values()) - {404, 405})
    }


def operation(route: Route) -> dict[str, Any]:
    body = {"schema": _reference(route.body)}
    if route.takes == JSON:
        body["example"] = {"scenario": yaml_data(example_text("two-machines"))}
    if isinstance(route.answer, tuple):
        answer: dict[str, Any] = {kind: {} for kind in route.answer}
    else:
        answer = {JSON: {"schema": _reference(route.answer)}, STREAM: {"schema": _STREAM}}
    return {
        "requestBody": {"required": True, "content": {route.takes: body}},
        "responses": {"200": {"description": "The answer", "content": answer}},
    }


def complete(app: FastAPI, guarded: bool) -> None:
    """Add the models that `operation` refers to, and the token if one is needed."""
    models = {
        model for route in ROUTES.values() for model in (route.body, route.answer) if isinstance(model, type)
    }
    _, found = models_json_schema([(model, "validation") for model in models], ref_template=_REFERENCE)
    document = app.openapi()
    document["components"]["schemas"] |= found["$defs"]
    if guarded:
        document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        document["security"] = [{"token": []}]


def _reference(model: type[BaseModel]) -> dict[str, Any]:
    return {"$ref": _REFERENCE.format(model=model.__name__)}
