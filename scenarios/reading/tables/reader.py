"""A station table to a `Scenario`."""

from collections.abc import Mapping
from typing import Any

from scenarios.errors import InputError, Problem
from scenarios.model.scenario import Scenario, Source
from scenarios.model.validation import checked
from scenarios.model.values.units import result_unit
from scenarios.reading.files import Upload, named
from scenarios.reading.guesses import StationFigures, judged
from scenarios.reading.options import TableOptions, answered, as_list
from scenarios.reading.sheets.cells import Sheet, counted
from scenarios.reading.sheets.finding import sheets_of
from scenarios.reading.sheets.matching import column_guesses
from scenarios.reading.sheets.numbers import decimal_mark
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables.columns import settle_columns
from scenarios.reading.tables.conveyors import BUFFER_KEYS
from scenarios.reading.tables.figures import station_figures
from scenarios.reading.tables.headers import as_in_sheet, in_sheet_terms, station_table
from scenarios.reading.tables.lines import LineDraft, Lines, Logged
from scenarios.reading.tables.loops import LOOP_KEYS
from scenarios.reading.tables.records import Record, cell_name, refusal_of
from scenarios.reading.tables.station_rows import station_rows
from scenarios.reading.tables.unused import near_misses, unused_guesses, warn_of_gaps
from scenarios.reading.tables.values import Values

# The fields that a key of a station can have come from, where that is not just the field of its name.
_FIELDS = {
    "name": ("station",),
    "takes": ("takes", "pack_size", "batch"),
    "makes": ("makes", "batch"),
    "scrap": ("scrap", "good"),
    "life": ("life", "weibull_shape"),
}
_PER_METRE_IN_A_SHEET = (
    "Give per_metre, the units on a metre of this conveyor",
    "Give what a metre of this conveyor holds in a column 'Units per metre'",
)


def read_table(file: Upload, options: TableOptions, logged: Logged | None) -> Scenario:
    """Read a table, and judge the guesses that this takes."""
    with named(file.name):
        sheets = sheets_of(file, options.sheet, options.encoding)
        scenario, table = _read(sheets, options, logged)
        sheet = table.sheet
        own = [one for one in sheets if (one.name, one.separator) == (sheet.name, sheet.separator)]

        def figures_with(keywords: Mapping[str, Any]) -> StationFigures:
            return station_figures(_read(own, answered(options, keywords), logged)[0])

        # Several rows or lines may raise the same guess.
        guesses = list({guess.question: guess for guess in table.guesses}.values())
        with in_sheet_terms(sheet):
            doubts = judged(guesses, "table", as_list(options.confirm), figures_with)
    doubts = [one.model_copy(update={"question": as_in_sheet(sheet, one.question)}) for one in doubts]
    doubts = [one.model_copy(update={"taken": as_in_sheet(sheet, one.taken)}) for one in doubts]
    found = counted(sum(len(line.stations) for line in scenario.lines), "station")
    if len(scenario.lines) > 1:
        found += f" in {len(scenario.lines)} lines"
    heading, *told = (as_in_sheet(sheet, text) for text in table.reading("", found))
    warnings = tuple(as_in_sheet(sheet, warning) for warning in table.warnings)
    return scenario.with_doubts(doubts).with_source(Source((), (file.name + heading, *told), warnings))


def _read(sheets: list[Sheet], options: TableOptions, logged: Logged | None) -> tuple[Scenario, Table]:
    """Read the table in one way. Its guesses are not yet judged."""
    unit = result_unit(options.time_unit)
    mark = decimal_mark(options.decimal)
    table = station_table(sheets, options.columns)
    with in_sheet_terms(table.sheet):
        rows = station_rows(table)
        settle_columns(table)
        values = Values(table, rows, unit, options.time_unit is not None, mark)
        records = values.records()
        try:
            drafts = Lines(table, logged).drafts(records)
            scenario = _checked(table, drafts, unit, values.currency())
        except InputError as error:
            misses = [
                f'Column {column} was ignored. If it is {field}, give --column "{field}={column.header}".'
                for field, column in near_misses(table).items()
            ]
            problems = [*error.problems, *(Problem((), miss) for miss in misses)]
            raise InputError("\n".join([str(error), *misses]), problems=problems) from None
        table.guesses += [*column_guesses(table), *unused_guesses(table, dict(rows), drafts)]
        warn_of_gaps(table, bool(logged))
    if values.numbers.note:
        table.notes.append(f"Numbers: {values.numbers.note}")
    table.notes.append(f"Results are in {unit}")
    return scenario, table


def _checked(table: Table, drafts: list[LineDraft], unit: str, currency: str | None) -> Scenario:
    lines = [{**draft.keys, "stations": draft.stations} for draft in drafts]
    try:
        return checked({"time_unit": unit, "currency": currency, "lines": lines})
    except InputError as error:
        raise refusal_of([_located(table, drafts, problem) for problem in error.problems]) from None


def _located(table: Table, drafts: list[LineDraft], problem: Problem) -> str:
    """Return the scenario's refusal, led by the cell that it is about."""
    if not (source := _source(drafts, problem)):
        return problem.message
    record, fields = source
    field = min(filter(table.get, fields), key=lambda field: field not in record.values, default="")
    message = problem.message.removeprefix("Line 1, ").replace(*_PER_METRE_IN_A_SHEET)
    return f"{cell_name(table, record, field)}, {message[0].lower()}{message[1:]}"


def _source(drafts: list[LineDraft], problem: Problem) -> tuple[Record, list[str]] | None:
    match problem.place:
        case ("lines", int(line), "stations", int(station), "buffer", *keys):
            record = drafts[line].buffer_records.get(station, drafts[line].records[station])
            return record, [field for field, key in BUFFER_KEYS.items() if key in keys]
        case ("lines", int(line), "stations", int(station), *keys):
            fields = [field for key in keys for field in _FIELDS.get(str(key), [str(key)])]
            return drafts[line].records[station], fields
        case ("lines", int(line), "loops", int(loop), *keys):
            fields = [field for field, place in LOOP_KEYS.items() if place == (*keys, "size")[:2]]
            return drafts[line].loop_records[loop], [*fields, *(f"loop_{key}" for key in keys), "loop"]
        case ("lines", int(line), "crews", str(crew)) if crew in drafts[line].crew_records:
            return drafts[line].crew_records[crew], ["crew_size", "crew"]
    return None
