"""What a reader makes of a file, as far as it gets, for a front end that offers the choices in lists."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from typing import Any, Literal

from pydantic import BaseModel, Field

from scenarios.errors import InputError, Question
from scenarios.keys import KEYS
from scenarios.keywords import options_from
from scenarios.model.values.units import result_unit
from scenarios.reading.choices import log_options, read_choices, table_options
from scenarios.reading.files import File, Upload, opened
from scenarios.reading.logs.reader import read_log
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.fields import FIELDS
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.options import Choices, TableOptions
from scenarios.reading.sheets.cells import Row, is_blank, letters, text
from scenarios.reading.sheets.columns import Match, requested
from scenarios.reading.sheets.finding import candidates, sheets_of
from scenarios.reading.tables.headers import STATIONS, station_table
from scenarios.reading.tables.reader import read_table

_EXAMPLES = 3
_ROWS_FOR_EXAMPLES = 30
_LONGEST_EXAMPLE = 60

# For the fields of a station table that are no key of a station, where the name alone would not do.
_TABLE_LABELS = {
    "station_id": "Number of the station",
    "order": "Place in the line",
    "mcbf": "Cycles between stops",
    "downtime": "Total downtime",
    "run_time": "Total running time",
    "repair_cv": "Spread of stops, as a CV",
    "processing_cv": "Spread of cycles, as a CV",
    "buffer": "Buffer after it",
    "buffer_before": "Buffer before it",
    "buffer_min": "Least buffer",
    "buffer_max": "Most buffer",
    "cost": "Cost of a place",
    "length": "Conveyor length",
    "length_min": "Least length",
    "length_max": "Most length",
    "per_metre": "Units a metre",
    "per_unit": "Parts in each unit of the next station",
    "per_finished": "Parts in each finished unit",
    "good": "Yield",
    "change_time": "Length of the regular stop",
    "pallets_min": "Fewest pallets",
    "pallets_max": "Most pallets",
    "observed": "Observed output of the line",
}


class SurveyedColumn(BaseModel):
    letter: str
    header: str
    field: str | None = Field(description="Null if it is not used")
    unit: str | None
    examples: list[str]


class SurveyedLabel(BaseModel):
    text: str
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
    questions: list[Question] = Field([], description="Those of the refusal, and then doubts that only warn")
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
    upload, saved = opened(file), read_choices(choices)
    keywords["columns"] = {field.removeprefix("log."): header for field, header in (columns or {}).items()}
    if kind == "table":
        given = options_from(TableOptions, keywords | {"time_unit": time_unit})
        return _of_table(upload, table_options(given, saved["table"]))
    account, refusal = Account(), None
    try:
        read_log(upload, log_options(LogOptions(**keywords), saved["log"]), result_unit(time_unit), account)
    except InputError as error:
        refusal = error
    return Survey(
        rows=account.row_kind,
        sheet=account.sheet,
        sheets=account.sheets,
        fields=FIELDS,
        columns=_columns(account.match, account.sample) if account.match else [],
        labels=[SurveyedLabel(**label._asdict()) for label in account.labels],
        machines=[SurveyedMachine(name=name, stops=stops) for name, stops in account.machines.items()],
        questions=[*(refusal.questions if refusal else ()), *account.doubts],
        refusal=str(refusal) if refusal else None,
    )


def _of_table(file: Upload, options: TableOptions) -> Survey:
    labels = {
        key.name: key.label for key in KEYS if "station" in key.places and key.name != "name"
    } | _TABLE_LABELS
    found = Survey(
        fields={f: labels.get(f, f.replace("_", " ").capitalize()) for f in STATIONS.vocabulary.fields}
    )
    try:
        found.sheets = [sheet.name for sheet in sheets_of(file, None, options.encoding) if sheet.name]
        sheets = sheets_of(file, options.sheet, options.encoding)
        best = candidates(sheets, STATIONS, requested(options.columns, STATIONS.vocabulary))[0]
        found.sheet, found.columns = best.sheet.name, _columns(best.match, best.below)
        with suppress(InputError):  # It may have a column for each station.
            table = station_table(file, options.columns, options.sheet, options.encoding)
            rows = islice(table.sheet.rows(), table.first_row - 1, table.first_row + _ROWS_FOR_EXAMPLES)
            found.sheet, found.columns = (
                table.sheet.name,
                _columns(Match(table.headers, table.columns), list(rows)),
            )
        read_table(file, **vars(options), logged=lambda line, station: True)
    except InputError as error:
        found.questions, found.refusal = list(error.questions), str(error)
    return found


def _columns(match: Match, rows: list[Row]) -> list[SurveyedColumn]:
    used = {column.index: column for column in match.columns}
    surveyed = []
    for index, header in enumerate(match.headers):
        cells = dict.fromkeys(row[index] for row in rows if index < len(row))
        examples = [text(cell)[:_LONGEST_EXAMPLE] for cell in cells if not is_blank(cell)][:_EXAMPLES]
        column = used.get(index)
        field, unit = (column.field, column.unit and column.unit.text) if column else (None, None)
        if header or examples:
            surveyed.append(
                SurveyedColumn(
                    letter=letters(index), header=header, field=field, unit=unit, examples=examples
                )
            )
    return surveyed
