"""The application: every route, and the page."""

from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Annotated

from fastapi import FastAPI, Request, Response
from fastapi import Path as InPath
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from interstage.reports.formats import Format, stylesheet
from interstage.service.api import description
from interstage.service.api.answers import REPORT_TYPES, Example, Health, Loaded
from interstage.service.api.replies import Refusal, Reply
from interstage.service.api.routes import ROUTES, Route
from interstage.service.exchange import Exchange, response
from interstage.service.processes.pool import Pool
from interstage.version import __version__
from scenarios.blank_workbook import blank_workbook
from scenarios.errors import InputError
from scenarios.examples import EXAMPLES, example

_PAGE = Path(__file__).parent / "page"
# Not from `mimetypes`, which on Windows follows the registry and may call a script plain text.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}

Endpoint = Callable[..., Awaitable[Response]]


def application(pool: Pool, guarded: bool) -> FastAPI:
    app = FastAPI(
        title="Interstage",
        summary="How big the buffers between unreliable machines should be",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        exception_handlers={HTTPException: _unrouted, RequestValidationError: _wrong_parameter},
    )
    for path, route in ROUTES.items():
        app.post(
            path,
            summary=route.summary,
            operation_id=path.removeprefix("/v1/").replace("/", "_"),
            response_class=Response,
            responses=description.errors(),
            openapi_extra=description.operation(route),
        )(_worked(pool, path, route))

    @app.get("/healthz", operation_id="health")
    async def health() -> Health:
        return Health(workers=len(pool.warm), requests=pool.requests)

    app.get("/v1/examples", operation_id="examples")(examples)
    app.get("/v1/examples/{name}", operation_id="example", responses=description.errors(404, 422))(
        one_example
    )
    for path, reply in _files().items():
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


def _worked(pool: Pool, path: str, route: Route) -> Endpoint:
    async def answer() -> Response:
        return Exchange(pool, path, route)

    async def report(format: Format = "html") -> Response:
        return Exchange(pool, path, route, format)

    return report if route.operation == "report" else answer


def _files() -> dict[str, Reply]:
    files = {
        f"/page/{f.relative_to(_PAGE).as_posix()}": Reply(f.read_bytes(), _TYPES[f.suffix])
        for f in _PAGE.rglob("*")
        if f.suffix in _TYPES
    }
    files["/"] = files.pop("/page/index.html")
    files["/report.css"] = Reply(stylesheet().encode(), _TYPES[".css"])
    files["/blank.xlsx"] = Reply(blank_workbook(), REPORT_TYPES["xlsx"], filename="stations.xlsx")
    return files


def _fixed(reply: Reply) -> Endpoint:
    async def file() -> Response:
        return response(reply)

    return file


async def _unrouted(request: Request, error: HTTPException) -> Response:
    kind = "method" if error.status_code == 405 else "not_found"
    made = response(Refusal(kind, f"{error.detail.rstrip('.')}. /openapi.json lists the routes.").reply)
    made.headers.update(error.headers or {})
    return made


async def _wrong_parameter(request: Request, error: RequestValidationError) -> Response:
    detail = error.errors()[0]
    name, text = detail["loc"][-1], detail["msg"].replace("Input should", "must")
    return response(Refusal.about(name, "input", f"{name}: {text}.").reply)
