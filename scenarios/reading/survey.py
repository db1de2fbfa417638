"""What a reader makes of a file, as far as it gets, for a front end that offers the choices in lists."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Literal

from pydantic import BaseModel, Field

from scenarios.errors import Answer, InputError, Question
from scenarios.keywords import options_from
from scenarios.model.doubts import FileDoubt
from scenarios.model.values.units import result_unit
from scenarios.reading.choices import log_options, read_choices, with_saved
from scenarios.reading.files import File, Upload, opened
from scenarios.reading.logs.reader import read_log
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.fields import FIELDS
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.options import Choices, TableOptions
from scenarios.reading.sheets.cells import letters
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.finding import candidates, sheets_of
from scenarios.reading.sheets.matching import requested
from scenarios.reading.tables.headers import STATIONS, station_table
from scenarios.reading.tables.reader import read_table
from scenarios.reading.tables.vocabulary import VOCABULARY

_EXAMPLES = 3
_LONGEST_EXAMPLE = 60


class SurveyedColumn(BaseModel):
    letter: str
    header: str
    field: str | None = Field(None, description="Null if it is not used")
    unit: str | None = None
    examples: list[str]


class SurveyedLabel(BaseModel):
    text: str
    name: str | None = Field(None, description="What another column calls this code")
    column: str
    kind: Literal["failure", "planned", "waiting", "running", "no_stop"] = Field(
        description="Of most of its rows"
    )
    known: bool = Field(description="False if it counts as a failure only because nothing says otherwise")
    rows: int
    share: float = Field(description="Of the downtime that counts as failure")


class SurveyedMachine(BaseModel):
    name: str
    stops: int


class Survey(BaseModel):
    rows: str | None = Field(None, description="What a row of a log is: stops, repeated, totals or states")
    sheet: str | None = None
    sheets: list[str] = []
    fields: dict[str, str] = Field(description="What a column can be given, each with a label")
    columns: list[SurveyedColumn] = []
    labels: list[SurveyedLabel] = []
    machines: list[SurveyedMachine] = []
    questions: list[Question] = Field([], description="Those of the refusal, and then the doubts")
    refusal: str | None = None


def survey(
    file: File,
    kind: Literal["log", "table"] = "log",
    *,
    choices: Choices | None = None,
    time_unit: str | None = None,
    columns: Mapping[str, str] | None = None,
    **keywords: Any,
) -> Survey:
    """`keywords` are those of `fit`. A refusal of the file is returned, not raised."""
    upload = opened(file)
    saved = read_choices(choices)
    keywords["columns"] = {field.removeprefix("log."): header for field, header in (columns or {}).items()}
    if kind == "table":
        given = options_from(TableOptions, keywords | {"time_unit": time_unit})
        return _of_table(upload, with_saved(given, saved["table"]))
    found = Survey(fields={name: field.label for name, field in FIELDS.items()})
    account = Account()
    try:
        log = read_log(
            upload, log_options(LogOptions(**keywords), saved["log"]), result_unit(time_unit), account
        )
        found.questions = list(map(_as_question, log.doubts))
        if any(machine.running is None for machine in log.machines):
            text = "MTTF needs the running time, which this log does not show."
            found.questions.append(Question(text, keyword="scheduled_time"))
    except InputError as error:
        found.questions = list(error.questions)
        found.refusal = str(error)
    found.rows = account.row_kind
    found.sheet = account.sheet
    found.sheets = account.sheets
    found.labels = [SurveyedLabel(**label._asdict()) for label in account.labels]
    found.machines = [SurveyedMachine(name=name, stops=stops) for name, stops in account.machines.items()]
    if account.match:
        found.columns = _columns(account.match)
    return found


def _of_table(file: Upload, options: TableOptions) -> Survey:
    found = Survey(fields={name: field.label for name, field in VOCABULARY.fields.items()})
    try:
        found.sheets = [sheet.name for sheet in sheets_of(file, None, options.encoding) if sheet.name]
        sheets = sheets_of(file, options.sheet, options.encoding)
        best = candidates(sheets, STATIONS, requested(options.columns, VOCABULARY))[0]
        found.sheet = best.sheet.name
        found.columns = _columns(best.match)
        with suppress(InputError):  # It may have a column for each station.
            table = station_table(sheets, options.columns)
            found.sheet = table.sheet.name
            found.columns = _columns(table)
        scenario = read_table(file, options, lambda line, station: True)  # A log may yet give the stops.
        found.questions = list(map(_as_question, scenario.doubts))
    except InputError as error:
        found.questions = list(error.questions)
        found.refusal = str(error)
    return found


def _as_question(doubt: FileDoubt) -> Question:
    answers = tuple(Answer(answer.meaning, answer.keywords) for answer in doubt.answers)
    if "shifts" in answers[-1].keywords:
        return Question(doubt.question, answers, keyword="shifts")
    return Question(doubt.question, answers)


def _columns(match: Match) -> list[SurveyedColumn]:
    used = {column.index: column for column in match.columns if not column.is_derived}
    surveyed = []
    for contents in match.contents:
        examples = [value[:_LONGEST_EXAMPLE] for value in list(contents.values)[:_EXAMPLES]]
        if contents.header or examples:
            shown = SurveyedColumn(letter=letters(contents.index), header=contents.header, examples=examples)
            if column := used.get(contents.index):
                shown.field = column.field
                shown.unit = column.unit and column.unit.text
            surveyed.append(shown)
    return surveyed
