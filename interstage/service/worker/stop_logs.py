"""A stop log's report and its events, as replies."""

from typing import Any, cast

from interstage.checking import checked
from interstage.options import ReportOptions
from interstage.reports import formats
from interstage.reports.event_files import EventFormat, events_content
from interstage.service.api.answers import REPORT_TYPES, LogView
from interstage.service.api.replies import Reply, json_bytes
from interstage.service.api.routes import Route
from scenarios.keywords import values_for
from scenarios.reading.fit import fit
from scenarios.reading.options import FitOptions


def show_log(route: Route, format: str, fields: dict[str, Any]) -> Reply:
    """Read the log, and reply in the form that the route asks for."""
    options = checked(ReportOptions, fields)
    result = fit(fields["log"], **values_for(FitOptions, fields))
    if route.operation == "log view":
        view = LogView(html=formats.log_body(result), provisional=result.provisional, doubts=result.doubts)
        return Reply(json_bytes(view))
    if route.operation == "log report":
        content = formats.render_log(result, cast(formats.Format, format), options)
        return Reply(content, REPORT_TYPES[format], filename=f"fit.{format}")
    assert result.events
    content = events_content(result.events, cast(EventFormat, format), semicolons=options.csv == "semicolon")
    return Reply(content, REPORT_TYPES[format], filename=f"events.{format}")
