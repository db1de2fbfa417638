"""The routes that a worker answers."""

from typing import Literal, NamedTuple

from pydantic import BaseModel

from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from interstage.service import limits
from interstage.service.api import bodies
from interstage.service.api.answers import REPORT_TYPES, Drawing, Loaded, LogView, Summary, Surveys, View
from interstage.service.api.replies import JSON
from scenarios.reading.logs.results import FitResult

FORM = "multipart/form-data"
YAML = "application/yaml"
STREAM = "application/x-ndjson"

QuestionOperation = Literal["result", "report", "view", "estimate"]
LogOperation = Literal["log report", "log view", "log events"]


class Route(NamedTuple):
    """What one POST route takes, what the worker does with it, and what it returns."""

    summary: str
    body: type[BaseModel]
    answer: type[BaseModel] | tuple[str, ...]  # a model of JSON, or the media types of a file
    operation: QuestionOperation | LogOperation | Literal["load", "fit", "survey", "yaml", "drawing"]
    call: str = ""  # the question that it asks, such as "size", or empty if it only converts its input

    @property
    def request_type(self) -> str:
        """The media type of the request's body."""
        if issubclass(self.body, bodies.Form):
            return FORM
        return JSON

    @property
    def can_stream(self) -> bool:
        """Whether lines of progress may come before the answer, which must then be JSON too."""
        return not isinstance(self.answer, tuple)

    @property
    def max_bytes(self) -> int:
        if self.request_type == FORM:
            return limits.MAX_FORM_BYTES
        return limits.MAX_JSON_BYTES


def _question_routes(
    call: str, summary: str, body: type[bodies.QuestionBody], result: type[BaseModel]
) -> dict[str, Route]:
    """The four routes of one question, by their paths."""
    path = f"/v1/{call}"
    file_types = tuple(REPORT_TYPES.values())
    report_body = bodies.with_report(body)
    return {
        path: Route(summary, body, result, "result", call),
        f"{path}/report": Route(f"The report of {call}, as a file", report_body, file_types, "report", call),
        f"{path}/view": Route(f"The report of {call}, for a page to show", report_body, View, "view", call),
        f"{path}/estimate": Route(
            f"A quick first estimate of {call}", report_body, Summary, "estimate", call
        ),
    }


ROUTES = {
    **_question_routes("evaluate", "What does this line make?", bodies.EvaluateBody, EvaluateResult),
    **_question_routes("size", "How big should the buffers be?", bodies.SizeBody, SizeResult),
    **_question_routes("tradeoff", "Capital against output and profit", bodies.TradeoffBody, TradeoffResult),
    **_question_routes("compare", "The what-ifs side by side", bodies.CompareBody, CompareResult),
    "/v1/load": Route("The scenario in a table or file", bodies.LoadForm, Loaded, "load"),
    "/v1/survey": Route(
        "The columns, labels and machines of the same files", bodies.LoadForm, Surveys, "survey"
    ),
    "/v1/fit": Route("Stop statistics from a downtime log", bodies.FitForm, FitResult, "fit"),
    "/v1/fit/report": Route(
        "The report of a log, as a file", bodies.FitReportForm, tuple(REPORT_TYPES.values()), "log report"
    ),
    "/v1/fit/view": Route("The report of a log, for a page to show", bodies.FitForm, LogView, "log view"),
    "/v1/fit/events": Route(
        "A log's rows as they were understood, as a file",
        bodies.FitEventsForm,
        (REPORT_TYPES["csv"], REPORT_TYPES["xlsx"]),
        "log events",
    ),
    "/v1/scenario": Route("A scenario, checked, as a YAML file", bodies.ScenarioBody, (YAML,), "yaml"),
    "/v1/drawing": Route(
        "The layout of a scenario, even an unfinished one", bodies.ScenarioBody, Drawing, "drawing"
    ),
}
