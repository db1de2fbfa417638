"""All that a program can rely on, one fact a line.

`python -m tests.released.surface` prints it. Each release keeps its output in `tests/data/released/`.
"""

import inspect

from pydantic import BaseModel
from typer.main import get_command

import interstage
from interstage.cli.app import app
from interstage.service.app import application


def surface():
    """What a scenario holds is listed under its class, and not again under each route that takes one."""
    return sorted({*_names(), *_commands(), *(fact for fact in _routes() if ".scenario." not in fact)})


def _names():
    for name in interstage.__all__:
        value = getattr(interstage, name)
        yield f"name {name}"
        if inspect.isfunction(value):
            yield from _parameters(name, value)
        elif inspect.isclass(value):
            yield from _members(value)
            if issubclass(value, BaseModel):
                schema = value.model_json_schema()
                yield from _fields(f"field {name}", schema, schema)
            else:
                yield from _parameters(name, value)
                yield from (f"name {name} is a {base.__name__}" for base in value.__mro__[1:-2])


def _members(kind):
    for name in set(dir(kind)) - set(dir(BaseModel if issubclass(kind, BaseModel) else Exception)):
        if not name.startswith("_") or name == "_repr_html_":
            yield f"name {kind.__name__}.{name}"


def _parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"keyword {name}({parameter.name}{default})"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"keyword {name}({parameter.name}) at {place}"


def _fields(place, schema, document, within=()):
    """The paths through a JSON schema, and the words that each may hold."""
    if (reference := schema.get("$ref")) and reference not in within:
        target = document
        for key in reference.split("/")[1:]:
            target = target[key]
        yield from _fields(place, target, document, (*within, reference))
    yield from (
        f"{place} = {word}" for word in schema.get("enum", [schema["const"]] if "const" in schema else [])
    )
    for name, inner in schema.get("properties", {}).items():
        yield f"{place}.{name}"
        yield from _fields(f"{place}.{name}", inner, document, within)
    for inner in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), schema.get("items")):
        if isinstance(inner, dict):
            yield from _fields(place, inner, document, within)


def _commands():
    main = get_command(app)
    for name, command in {"interstage": main, **main.commands}.items():
        yield f"command {name}"
        for parameter in command.params:
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"flag {name} {flag}"


def _routes():
    service = application(None, False)
    document = service.openapi()
    yield from (
        f"route {method} {route.path}"
        for route in service.routes
        for method in route.methods
        if "/page/" not in route.path
    )
    results = {name for name in interstage.__all__ if name.endswith("Result")}
    listed = tuple(f"#/components/schemas/{name}" for name in results)
    yield from _fields("reply error", document["components"]["schemas"]["Error"], document)
    for path, methods in document["paths"].items():
        for operation in methods.values():
            for parameter in operation.get("parameters", ()):
                yield from _fields(f"request {path}?{parameter['name']}", parameter["schema"], document)
            for side, body in {
                "request": operation.get("requestBody", {}),
                "reply": operation["responses"]["200"],
            }.items():
                for kind, content in body.get("content", {}).items():
                    yield f"{side} {path} as {kind}"
                    yield from _fields(f"{side} {path}", content.get("schema", {}), document, listed)


if __name__ == "__main__":
    print(*surface(), sep="\n")
