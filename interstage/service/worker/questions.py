"""The four questions, answered as a result, a report, a view or a first estimate."""

import base64
import time
from collections.abc import Callable
from threading import Event
from typing import Any, cast, get_args

from interstage.calls.questions import QUESTIONS
from interstage.calls.report_data import report_data
from interstage.options import ReportOptions
from interstage.presenting.words.headlines import headlines
from interstage.reports import formats
from interstage.reports.formats import Format
from interstage.results.base import Result
from interstage.results.report_data import ReportData
from interstage.results.sizing import SizeResult
from interstage.service.api.answers import REPORT_TYPES, Headline, Summary, View
from interstage.service.api.replies import Reply, encoded
from interstage.service.api.routes import Route
from interstage.service.processes.wire import Fallback, Step, Task, TimeLimit
from interstage.service.worker.estimate import ESTIMATE_SECONDS, estimate
from interstage.service.worker.scenario import scenario_of
from optimizer.watch import Watch
from scenarios.model.scenario import Scenario

_ANSWERING = 0.5  # the share of a report's work that comes before its curves

Tell = Callable[[Step | TimeLimit | Fallback], None]


def answered(route: Route, task: Task, given: dict[str, Any], tell: Tell, stop: Event) -> Reply:
    keywords = dict(given)
    keywords.pop("jobs", None)
    scenario = scenario_of(keywords.pop("scenario"), keywords.pop("source", None))
    options = ReportOptions(
        **{key: keywords.pop(key) for key in ReportOptions.model_fields if key in keywords}
    )
    seconds = min(keywords.pop("time_limit", None) or task.seconds, task.seconds)
    if route.operation == "estimate":
        seconds = min(seconds, ESTIMATE_SECONDS)
    tell(TimeLimit(seconds))
    deadline = time.monotonic() + seconds
    keywords |= {"time_limit": seconds, "stop": stop}
    if route.operation == "estimate":
        return Reply(encoded(_summary(estimate(route.call, scenario, keywords), None, options)))

    whole = Watch(progress=lambda share, doing: tell(Step(round(share, 3), doing)))
    first = whole if route.operation == "result" else whole.part(0, _ANSWERING)
    result = QUESTIONS[route.call](scenario, progress=first.report, **keywords)
    if route.operation == "result":
        return Reply(encoded(result))

    plain = _report(route, task.format, result, None, options)
    if task.format == "csv":
        return plain
    tell(Fallback(plain))
    left, rest = max(deadline - time.monotonic(), 0.001), whole.part(_ANSWERING, 1)
    data = report_data(result, _asked_of(result), time_limit=left, progress=rest.report, stop=stop)
    return _report(route, task.format, result, data, options)


def _asked_of(result: Result) -> Scenario:
    return cast(Scenario, result.scenario)


def _summary(result: Result, data: ReportData | None, options: ReportOptions) -> Summary:
    return Summary(
        html=formats.body(result, _asked_of(result), data, options),
        headlines=[
            Headline(label=label, figure=figure.bare, range=str(figure).removeprefix(figure.bare).strip())
            for label, figure in headlines(result)
        ],
        verdict=result.verdict if isinstance(result, SizeResult) else None,
        stopped=result.stopped,
    )


def _report(
    route: Route, format: str, result: Result, data: ReportData | None, options: ReportOptions
) -> Reply:
    def file(format: Format, options: ReportOptions = options) -> bytes:
        return formats.render(result, _asked_of(result), format, data, options)

    if route.operation == "report":
        return Reply(file(cast(Format, format)), REPORT_TYPES[format], filename=f"{route.call}.{format}")
    view = View(
        **dict(_summary(result, data, options)),
        reports={each: base64.b64encode(file(each)).decode() for each in get_args(Format)},
        semicolon_csv=base64.b64encode(file("csv", ReportOptions(csv="semicolon"))).decode(),
    )
    return Reply(encoded(view))
