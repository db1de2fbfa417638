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
from interstage.results.tradeoff import TradeoffResult
from interstage.service.api.answers import REPORT_TYPES, Headline, Summary, View
from interstage.service.api.replies import Reply, json_bytes
from interstage.service.api.routes import Route
from interstage.service.processes.messages import Fallback, ProgressUpdate, Task, TimeLimit
from interstage.service.worker.estimate import ESTIMATE_SECONDS, estimate
from interstage.service.worker.scenario import load_scenario
from optimizer.watch import Watch
from scenarios.keywords import values_for
from scenarios.model.scenario import Scenario

_ANSWER_SHARE = 0.5  # of a report's progress bar. The rest is for its curves.
# The seconds for the curves if the answer took all the time, since a limit must be above 0.
_SHORTEST_TIME_LIMIT = 0.001

SendToServer = Callable[[ProgressUpdate | TimeLimit | Fallback], None]


def answer_question(
    route: Route, task: Task, fields: dict[str, Any], send: SendToServer, stop: Event
) -> Reply:
    """Call the library with the request's `fields`, and reply in the form that the route asks for."""
    keywords = dict(fields)
    keywords.pop("jobs", None)
    scenario = load_scenario(keywords.pop("scenario"), keywords.pop("source", None))
    report_keywords = {name: keywords.pop(name) for name in values_for(ReportOptions, fields)}
    options = ReportOptions(**report_keywords)

    seconds = _time_limit(route, task, keywords.get("time_limit"))
    send(TimeLimit(seconds))
    deadline = time.monotonic() + seconds
    keywords |= {"time_limit": seconds, "stop": stop}

    if route.operation == "estimate":
        result = estimate(route.call, scenario, keywords)
        return Reply(json_bytes(_summary(result, None, options)))

    ask = QUESTIONS[route.call]
    watch = Watch(progress=lambda share, doing: send(ProgressUpdate(round(share, 3), doing)))
    if route.operation == "result":
        result = ask(scenario, progress=watch.report, **keywords)
        return Reply(json_bytes(result))

    result = ask(scenario, progress=watch.part(0, _ANSWER_SHARE).report, **keywords)
    without_curves = _report_reply(route, task.format, result, None, options)
    if task.format == "csv":
        return without_curves
    send(Fallback(without_curves))
    data = report_data(
        result,
        _scenario_of(result),
        time_limit=max(deadline - time.monotonic(), _SHORTEST_TIME_LIMIT),
        progress=watch.part(_ANSWER_SHARE, 1).report,
        stop=stop,
    )
    return _report_reply(route, task.format, result, data, options)


def _time_limit(route: Route, task: Task, requested: float | None) -> float:
    """The seconds that the work may take. A request can shorten the server's limit, but not extend it."""
    seconds = task.seconds
    if requested:
        seconds = min(requested, seconds)
    if route.operation == "estimate":
        seconds = min(seconds, ESTIMATE_SECONDS)
    return seconds


def _scenario_of(result: Result) -> Scenario:
    """The scenario that a result answers. Only a result that was read back from JSON has none."""
    return cast(Scenario, result.scenario)


def _report_reply(
    route: Route, format: str, result: Result, data: ReportData | None, options: ReportOptions
) -> Reply:
    """The report as one file, or as a view that holds the files of every format."""
    if route.operation == "view":
        return Reply(json_bytes(_view(result, data, options)))
    content = formats.render(result, _scenario_of(result), cast(Format, format), data, options)
    return Reply(content, REPORT_TYPES[format], filename=f"{route.call}.{format}")


def _summary(result: Result, data: ReportData | None, options: ReportOptions) -> Summary:
    verdict = None
    if isinstance(result, SizeResult | TradeoffResult):
        verdict = result.verdict
    return Summary(
        html=formats.body(result, _scenario_of(result), data, options),
        headlines=[
            Headline(label=label, figure=figure.bare, range=str(figure).removeprefix(figure.bare).strip())
            for label, figure in headlines(result)
        ],
        provisional=result.provisional,
        doubts=result.doubts,
        verdict=verdict,
        stopped=result.stopped,
    )


def _view(result: Result, data: ReportData | None, options: ReportOptions) -> View:
    def in_base64(format: Format, file_options: ReportOptions) -> str:
        content = formats.render(result, _scenario_of(result), format, data, file_options)
        return base64.b64encode(content).decode()

    summary = _summary(result, data, options)
    return View(
        **dict(summary),
        reports={format: in_base64(format, options) for format in get_args(Format)},
        semicolon_csv=in_base64("csv", ReportOptions(csv="semicolon")),
    )
