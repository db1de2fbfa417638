"""A finished reply, and the one shape of every error."""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field

from interstage.service.api.wording import Pieces, split_at_names
from scenarios.errors import Place, Question

JSON = "application/json"

_RETRY_SECONDS = 2  # that a client is asked to wait when the service is busy

# The HTTP status of each kind of error.
STATUS = {
    "token": 401,
    "host": 403,
    "cross_site": 403,
    "not_found": 404,
    "method": 405,
    "too_slow": 408,
    "stopped": 409,
    "too_large": 413,
    "memory_limit": 413,
    "media_type": 415,
    "input": 422,
    "infeasible": 422,
    "internal": 500,
    "busy": 503,
    "worker_lost": 503,
    "time_limit": 504,
}


class Reply(NamedTuple):
    """An HTTP response in a form that a worker can pickle. With a `filename` it is a download."""

    content: bytes
    media_type: str = JSON
    status: int = 200
    filename: str | None = None

    @property
    def headers(self) -> dict[str, str]:
        if self.filename:
            return {"Content-Disposition": f'attachment; filename="{self.filename}"'}
        if self.status == STATUS["token"]:
            return {"WWW-Authenticate": "Bearer"}
        if self.status == STATUS["busy"]:
            return {"Retry-After": str(_RETRY_SECONDS)}
        return {}


class Fault(BaseModel):
    """One thing to mend."""

    field: str | None = Field(description="Such as scenario.lines.0.stations.1.mttr")
    place: list[str | int] = Field(description="The same as a list of keys and positions")
    message: str
    reason: Pieces = Field(
        description="The message without its place, and with the keys that it names set apart"
    )

    @classmethod
    def at(cls, place: Place, message: str, reason: str) -> "Fault":
        field = ".".join(map(str, place)) or None
        return cls(field=field, place=list(place), message=message, reason=split_at_names(reason))


class Error(BaseModel):
    error: Literal[*STATUS]  # type: ignore[valid-type]
    message: str
    field: str | None = Field(description="That of the first problem")
    problems: list[Fault]
    best: float | None = Field(description="For a goal out of reach: what can be reached")
    questions: list[Question] = Field(
        description="For a file that leaves something open: the answers to choose from"
    )


class Refusal(Exception):
    """The exception that ends a request with an error reply. `kind` is a key of `STATUS`."""

    def __init__(
        self,
        kind: str,
        message: str,
        faults: Sequence[Fault] = (),
        best: float | None = None,
        questions: Sequence[Question] = (),
    ) -> None:
        field = None
        if faults:
            field = faults[0].field
        error = Error(
            error=kind,
            message=message,
            field=field,
            problems=list(faults),
            best=best,
            questions=list(questions),
        )
        self.reply = Reply(json_bytes(error), status=STATUS[kind])

    @classmethod
    def about(cls, field: str, kind: str, message: str, best: float | None = None) -> "Refusal":
        """Make a refusal with one fault, at a top-level field or a header."""
        return cls(kind, message, [Fault.at((field,), message, message)], best)


def json_bytes(data: BaseModel | Any) -> bytes:
    """Encode a model or plain data as JSON on one line, as the progress stream needs it."""
    if isinstance(data, BaseModel):
        data = data.model_dump(mode="json")
    return json.dumps(data).encode()
