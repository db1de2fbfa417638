"""The routes that a worker answers."""

from typing import Literal, NamedTuple

from pydantic import BaseModel

from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from interstage.service import limits
from interstage.service.api import bodies
from interstage.service.api.answers import REPORT_TYPES, Drawing, Loaded, Summary, Surveys, View
from interstage.service.api.replies import JSON
from scenarios.reading.logs.results import FitResult

FORM = "multipart/form-data"
YAML = "application/yaml"
STREAM = "application/x-ndjson"


class Route(NamedTuple):
    summary: str
    body: type[BaseModel]
    answer: type[BaseModel] | tuple[str, ...]  # a model of JSON, or the media types of a file
    operation: Literal["result", "report", "view", "estimate", "load", "fit", "survey", "yaml", "drawing"]
    call: str = ""

    @property
    def takes(self) -> str:
        return FORM if issubclass(self.body, bodies.Form) else JSON

    @property
    def gives(self) -> tuple[str, ...]:
        return self.answer if isinstance(self.answer, tuple) else (JSON, STREAM)

    @property
    def most_bytes(self) -> int:
        return limits.MAX_FORM_BYTES if self.takes == FORM else limits.MAX_JSON_BYTES


def _question(
    call: str, summary: str, body: type[bodies.Question], result: type[BaseModel]
) -> dict[str, Route]:
    files, reported = tuple(REPORT_TYPES.values()), bodies.with_report(body)
    return {
        f"/v1/{call}": Route(summary, body, result, "result", call),
        f"/v1/{call}/report": Route(f"The report of {call}, as a file", reported, files, "report", call),
        f"/v1/{call}/view": Route(f"The report of {call}, for a page to show", reported, View, "view", call),
        f"/v1/{call}/estimate": Route(
            f"A quick first estimate of {call}", reported, Summary, "estimate", call
        ),
    }


ROUTES = {
    **_question("evaluate", "What does this line make?", bodies.EvaluateBody, EvaluateResult),
    **_question("size", "How big should the buffers be?", bodies.SizeBody, SizeResult),
    **_question("tradeoff", "Capital against output and profit", bodies.TradeoffBody, TradeoffResult),
    **_question("compare", "The what-ifs side by side", bodies.CompareBody, CompareResult),
    "/v1/load": Route("The scenario in a table or file", bodies.LoadForm, Loaded, "load"),
    "/v1/survey": Route(
        "The columns, labels and machines of the same files", bodies.LoadForm, Surveys, "survey"
    ),
    "/v1/fit": Route("Stop statistics from a downtime log", bodies.FitForm, FitResult, "fit"),
    "/v1/scenario": Route("A scenario, checked, as a YAML file", bodies.ScenarioBody, (YAML,), "yaml"),
    "/v1/drawing": Route(
        "The layout of a scenario, even an unfinished one", bodies.ScenarioBody, Drawing, "drawing"
    ),
}
