"""A finished reply, and the one shape of every error."""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, Field

from interstage.service.api.wording import Pieces, pieces
from scenarios.errors import Place, Question

JSON = "application/json"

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
    content: bytes
    media_type: str = JSON
    status: int = 200
    filename: str | None = None

    @property
    def headers(self) -> dict[str, str]:
        if self.filename:
            return {"Content-Disposition": f'attachment; filename="{self.filename}"'}
        return {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": "2"}}.get(self.status, {})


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
        return cls(field=field, place=list(place), message=message, reason=pieces(reason))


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
    """Ends a request with an error. `kind` is a key of `STATUS`."""

    def __init__(
        self,
        kind: str,
        message: str,
        faults: Sequence[Fault] = (),
        best: float | None = None,
        questions: Sequence[Question] = (),
    ) -> None:
        field = faults[0].field if faults else None
        error = Error(
            error=kind,
            message=message,
            field=field,
            problems=list(faults),
            best=best,
            questions=list(questions),
        )
        self.reply = Reply(encoded(error), status=STATUS[kind])

    @classmethod
    def about(cls, field: str, kind: str, message: str, best: float | None = None) -> "Refusal":
        return cls(kind, message, [Fault.at((field,), message, message)], best)


def encoded(data: BaseModel | Any) -> bytes:
    """JSON on one line."""
    return json.dumps(data.model_dump(mode="json") if isinstance(data, BaseModel) else data).encode()
