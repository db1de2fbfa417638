"""The application: every route, and the page."""

from collections.abc import Awaitable, Callable
from typing import Annotated

from fastapi import FastAPI, Query, Request, Response
from fastapi import Path as InPath
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from interstage.reports.formats import Format
from interstage.service.api import description
from interstage.service.api.answers import Example, Health, Loaded, Stopping
from interstage.service.api.replies import Refusal, Reply
from interstage.service.api.routes import ROUTES, Route
from interstage.service.exchange import Exchange, response
from interstage.service.page_files import page_files
from interstage.service.processes.pool import Pool
from interstage.service.tickets import Tickets
from interstage.version import __version__
from scenarios.errors import InputError
from scenarios.examples import EXAMPLES, example

Endpoint = Callable[..., Awaitable[Response]]
Ticket = Annotated[
    str | None, Query(max_length=100, description="A name of your own, hard to guess, for /v1/stop/{ticket}")
]


def application(pool: Pool, guarded: bool) -> FastAPI:
    app = FastAPI(
        title="Interstage",
        summary="How big the buffers between unreliable machines should be",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        exception_handlers={
            Refusal: _refused,
            HTTPException: _unrouted,
            RequestValidationError: _wrong_parameter,
        },
    )
    tickets = Tickets()
    for path, route in ROUTES.items():
        app.post(
            path,
            summary=route.summary,
            operation_id=path.removeprefix("/v1/").replace("/", "_"),
            response_class=Response,
            responses=description.errors(),
            openapi_extra=description.operation(route),
        )(_worked(pool, path, route, tickets))

    @app.post("/v1/stop/{ticket}", operation_id="stop", responses=description.errors(404, 422))
    async def stop(ticket: str) -> Stopping:
        """The question that was sent with this ticket winds up, and replies with the best that it has so far."""
        if not tickets.stop(ticket):
            raise Refusal.about("ticket", "not_found", "No request in hand has this ticket.")
        return Stopping(ticket=ticket)

    @app.get("/healthz", operation_id="health")
    async def health() -> Health:
        return Health(workers=len(pool.warm), requests=pool.requests)

    app.get("/v1/examples", operation_id="examples")(examples)
    app.get("/v1/examples/{name}", operation_id="example", responses=description.errors(404, 422))(
        one_example
    )
    for path, reply in page_files().items():
        app.api_route(path, methods=["GET", "HEAD"], include_in_schema=False)(_fixed(reply))
    description.complete(app, guarded)
    return app


def examples() -> list[Example]:
    return [Example(name=name, description=text) for name, text in EXAMPLES.items()]


def one_example(name: Annotated[str, InPath(examples=list(EXAMPLES))]) -> Loaded:
    try:
        return Loaded.of(example(name))
    except InputError as error:
        raise HTTPException(404, str(error)) from None


def _worked(pool: Pool, path: str, route: Route, tickets: Tickets) -> Endpoint:
    async def convert() -> Response:
        return Exchange(pool, path, route, tickets.held(None))

    async def answer(ticket: Ticket = None) -> Response:
        return Exchange(pool, path, route, tickets.held(ticket))

    async def report(format: Format = "html", ticket: Ticket = None) -> Response:
        return Exchange(pool, path, route, tickets.held(ticket), format)

    if not route.call:
        return convert
    return report if route.operation == "report" else answer


def _fixed(reply: Reply) -> Endpoint:
    async def file() -> Response:
        return response(reply)

    return file


async def _refused(request: Request, refusal: Refusal) -> Response:
    return response(refusal.reply)


async def _unrouted(request: Request, error: HTTPException) -> Response:
    kind = "method" if error.status_code == 405 else "not_found"
    made = response(Refusal(kind, f"{error.detail.rstrip('.')}. /openapi.json lists the routes.").reply)
    made.headers.update(error.headers or {})
    return made


async def _wrong_parameter(request: Request, error: RequestValidationError) -> Response:
    detail = error.errors()[0]
    name, text = detail["loc"][-1], detail["msg"].replace("Input should", "must")
    return response(Refusal.about(name, "input", f"{name}: {text}.").reply)
