"""The application: every route, and the page."""

from collections.abc import Awaitable, Callable
from typing import Annotated

from fastapi import FastAPI, Query, Request, Response
from fastapi import Path as InPath
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from interstage.reports.event_files import EventFormat
from interstage.reports.formats import Format
from interstage.service.api import description
from interstage.service.api.answers import Example, Health, Loaded, Stopping
from interstage.service.api.replies import STATUS, Refusal, Reply
from interstage.service.api.routes import ROUTES, Route
from interstage.service.exchange import Exchange, http_response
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


def application(pool: Pool, needs_token: bool) -> FastAPI:
    """Build the application. `needs_token` only changes its OpenAPI description: `Guard` checks the token."""
    app = FastAPI(
        title="Interstage",
        summary="How big the buffers between unreliable machines should be",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        exception_handlers={
            Refusal: _on_refusal,
            HTTPException: _on_unknown_route,
            RequestValidationError: _on_wrong_parameter,
        },
    )
    tickets = Tickets()
    _add_worker_routes(app, pool, tickets)
    _add_server_routes(app, pool, tickets)
    for path, reply in page_files().items():
        app.add_api_route(path, _file_endpoint(reply), methods=["GET", "HEAD"], include_in_schema=False)
    description.add_models(app)
    if needs_token:
        description.add_token(app)
    return app


def _add_worker_routes(app: FastAPI, pool: Pool, tickets: Tickets) -> None:
    for path, route in ROUTES.items():
        app.add_api_route(
            path,
            _worker_endpoint(pool, path, route, tickets),
            methods=["POST"],
            summary=route.summary,
            operation_id=path.removeprefix("/v1/").replace("/", "_"),
            response_class=Response,
            responses=description.errors(description.WORKER_ERRORS),
            openapi_extra=description.operation(route),
        )


def _add_server_routes(app: FastAPI, pool: Pool, tickets: Tickets) -> None:
    """Add the routes that need no worker. An endpoint's name and docstring appear in the OpenAPI description."""
    lookup_errors = description.errors([404, 422])

    @app.post("/v1/stop/{ticket}", operation_id="stop", responses=lookup_errors)
    async def stop(ticket: str) -> Stopping:
        """The question that was sent with this ticket winds up, and replies with the best that it has so far."""
        if not tickets.stop(ticket):
            raise Refusal.about("ticket", "not_found", "No request in hand has this ticket.")
        return Stopping(ticket=ticket)

    @app.get("/healthz", operation_id="health")
    async def health() -> Health:
        return Health(workers=len(pool.warm), requests=pool.requests)

    @app.get("/v1/examples", operation_id="examples")
    def examples() -> list[Example]:
        return [Example(name=name, description=text) for name, text in EXAMPLES.items()]

    @app.get("/v1/examples/{name}", operation_id="example", responses=lookup_errors)
    def one_example(name: Annotated[str, InPath(examples=list(EXAMPLES))]) -> Loaded:
        try:
            return Loaded.of(example(name))
        except InputError as error:
            raise HTTPException(404, str(error)) from None


def _worker_endpoint(pool: Pool, path: str, route: Route, tickets: Tickets) -> Endpoint:
    """Make a route's endpoint. FastAPI takes the query parameters from its signature, so each set has its own."""

    async def convert() -> Response:
        return Exchange(pool, path, route, tickets.hold(None))

    async def answer(ticket: Ticket = None) -> Response:
        return Exchange(pool, path, route, tickets.hold(ticket))

    async def report(format: Format = "html", ticket: Ticket = None) -> Response:
        return Exchange(pool, path, route, tickets.hold(ticket), format)

    async def log_report(format: Format = "html") -> Response:
        return Exchange(pool, path, route, tickets.hold(None), format)

    async def log_events(format: EventFormat = "csv") -> Response:
        return Exchange(pool, path, route, tickets.hold(None), format)

    if route.operation == "log report":
        return log_report
    if route.operation == "log events":
        return log_events
    if not route.call:
        return convert
    if route.operation == "report":
        return report
    return answer


def _file_endpoint(reply: Reply) -> Endpoint:
    async def file() -> Response:
        return http_response(reply)

    return file


async def _on_refusal(request: Request, refusal: Refusal) -> Response:
    return http_response(refusal.reply)


async def _on_unknown_route(request: Request, error: HTTPException) -> Response:
    kind = "not_found"
    if error.status_code == STATUS["method"]:
        kind = "method"
    refusal = Refusal(kind, f"{error.detail.rstrip('.')}. /openapi.json lists the routes.")
    response = http_response(refusal.reply)
    response.headers.update(error.headers or {})
    return response


async def _on_wrong_parameter(request: Request, error: RequestValidationError) -> Response:
    detail = error.errors()[0]
    name = detail["loc"][-1]
    text = detail["msg"].replace("Input should", "must")
    return http_response(Refusal.about(name, "input", f"{name}: {text}.").reply)
