"""Running one of the four questions about a scenario."""

from typing import Any

from interstage.calls.questions import QUESTIONS
from interstage.cli.progress import interruptible, progress_bar
from interstage.cli.reader_flags import read
from interstage.cli.terminal import explained, show, show_json, tell, warn
from interstage.options import ReportOptions, checked
from scenarios.errors import InputError


def answer(call: str, file: str, json: bool, report: str | None, flags: dict[str, Any]) -> None:
    with explained():
        about = {name: flags.pop(name) for name in ReportOptions.model_fields if name in flags}
        checked(ReportOptions, **about)
        if about and report is None:
            first = next(iter(about))
            raise InputError(f"--{first} is for a report. Add --report FILE, or leave it out.", field=first)
        scenario = read(file, flags)
        if report is not None:
            from interstage.report_file import check_destination

            check_destination(report, scenario)
        with interruptible() as stop, progress_bar() as progress:
            result = QUESTIONS[call](scenario, progress=progress, stop=stop, **flags)
        warn(*result.warnings)
        if json:
            show_json(result.model_dump(mode="json"))
        else:
            from interstage.presenting.tables.answers import tables
            from interstage.presenting.words.notes import provenance
            from interstage.presenting.words.sentences import answer
            from interstage.presenting.words.topics import topics

            asked = [
                f"{topic.question} {' '.join(topic.sentences)}" for topic in topics(result) if topic.sentences
            ]
            show([" ".join(answer(result)), *asked], tables(result), provenance(result))
        if report is not None:
            from interstage.report_file import report as write_report

            where = {name: flags[name] for name in ("time_limit", "jobs", "scheduler") if name in flags}
            with interruptible() as stop, progress_bar() as progress:
                write_report(result, report, progress=progress, stop=stop, **where, **about)
            tell(f"Wrote {report}")
