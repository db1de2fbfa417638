"""Runs one of the questions about a scenario, prints the answer and writes its report."""

from typing import Any

from interstage.calls.questions import QUESTIONS
from interstage.checking import checked
from interstage.cli.doubts import show_doubts_of
from interstage.cli.progress import interruptible, progress_bar
from interstage.cli.reader_flags import load_scenario
from interstage.cli.tables import show
from interstage.cli.terminal import errors_as_messages, show_json, tell, warn
from interstage.options import QUESTION_OPTIONS, ReportOptions, RunOptions
from interstage.results.base import Result
from optimizer.errors import InfeasibleError
from scenarios.errors import InputError
from scenarios.keywords import values_for


def run_question(call: str, file: str, json: bool, report: str | None, flags: dict[str, Any]) -> None:
    """Carry out the command named `call`. All that can be refused is refused before the work starts."""
    with errors_as_messages():
        _check_report_flags(report, flags)
        scenario = load_scenario(file, flags)
        if report is not None:
            from interstage.report_file import check_destination

            check_destination(report, scenario)

        keywords = values_for(QUESTION_OPTIONS[call], flags)
        try:
            with interruptible() as stop, progress_bar() as progress:
                result = QUESTIONS[call](scenario, progress=progress, stop=stop, **keywords)
        except InfeasibleError:  # That a goal is out of reach rests on the same guesses.
            show_doubts_of(scenario, beside_data=True)
            raise
        warn(*result.warnings)
        show_doubts_of(scenario, beside_data=json)
        if json:
            show_json(result.model_dump(mode="json"))
        else:
            _show_in_words(result)
        if report is not None:
            _write_report(result, report, flags)


def _check_report_flags(report: str | None, flags: dict[str, Any]) -> None:
    given = values_for(ReportOptions, flags)
    checked(ReportOptions, given)
    if given and report is None:
        first = next(iter(given))
        raise InputError(f"--{first} is for a report. Add --report FILE, or leave it out.", field=first)


def _show_in_words(result: Result) -> None:
    from interstage.presenting.tables.answers import tables
    from interstage.presenting.words.notes import provenance
    from interstage.presenting.words.sentences import answer
    from interstage.presenting.words.topics import topics

    paragraphs = [" ".join(answer(result))]
    for topic in topics(result):
        if topic.sentences:
            paragraphs.append(f"{topic.question} {' '.join(topic.sentences)}")
    show(paragraphs, tables(result), provenance(result))


def _write_report(result: Result, path: str, flags: dict[str, Any]) -> None:
    from interstage.report_file import report

    keywords = values_for(ReportOptions, flags) | values_for(RunOptions, flags)
    with interruptible() as stop, progress_bar() as progress:
        report(result, path, progress=progress, stop=stop, **keywords)
    tell(f"Wrote {path}")
