"""A station table to a `Scenario`."""

from collections.abc import Callable, Mapping
from typing import Any

from scenarios.errors import InputError, Problem
from scenarios.model.scenario import Scenario, Source
from scenarios.model.validation import checked
from scenarios.model.values.units import result_unit
from scenarios.reading.files import Upload, named
from scenarios.reading.guesses import StationFigures, judged
from scenarios.reading.options import TableOptions, answered, as_list
from scenarios.reading.sheets.cells import Sheet, counted, letters
from scenarios.reading.sheets.finding import in_sheet, sheets_of
from scenarios.reading.sheets.matching import column_guesses
from scenarios.reading.sheets.numbers import decimal_mark
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables.columns import settle_columns
from scenarios.reading.tables.conveyors import BUFFER_KEYS
from scenarios.reading.tables.figures import station_figures
from scenarios.reading.tables.headers import as_in_sheet, in_sheet_terms, station_table
from scenarios.reading.tables.lines import LineDraft, Lines
from scenarios.reading.tables.loops import LOOP_KEYS
from scenarios.reading.tables.station_rows import station_rows
from scenarios.reading.tables.unused import gaps, near_misses, unused_guesses
from scenarios.reading.tables.values import Record, Values, refuse_all

Logged = Callable[[str, str], bool]

_MOST_GUESSES = 30  # that are judged, as each may read the table again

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
    """Read a table. `logged` tells, from the names of a line and a station, whether a log gives its failure data."""
    with named(file.name):
        sheets = sheets_of(file, options.sheet, options.encoding)
        scenario, table = _read(sheets, options, logged)
        own = [
            sheet
            for sheet in sheets
            if (sheet.name, sheet.separator) == (table.sheet.name, table.sheet.separator)
        ]

        def figures_with(keywords: Mapping[str, Any]) -> StationFigures:
            return station_figures(_read(own, answered(options, keywords), logged)[0])

        with in_sheet(table.sheet), in_sheet_terms(table.sheet):
            doubts = judged(table.guesses[:_MOST_GUESSES], "table", as_list(options.confirm), figures_with)
    for position, doubt in enumerate(doubts):
        texts = {key: as_in_sheet(table.sheet, getattr(doubt, key)) for key in ("question", "taken")}
        doubts[position] = doubt.model_copy(update=texts)
    heading, *told = scenario.source.reading
    source = scenario.source._replace(reading=(file.name + heading, *told))
    return scenario.with_doubts(doubts).with_source(source)


def _read(sheets: list[Sheet], options: TableOptions, logged: Logged | None) -> tuple[Scenario, Table]:
    """Read the table in one way. Its guesses are not yet judged."""
    unit = result_unit(options.time_unit)
    mark = decimal_mark(options.decimal)
    table = station_table(sheets, options.columns)
    with in_sheet(table.sheet), in_sheet_terms(table.sheet):
        rows, skipped = station_rows(table)
        warnings = settle_columns(table, rows)
        values = Values(table, rows, unit, options.time_unit is not None, mark)
        lines = Lines(table, logged or (lambda line, station: False))
        records = values.records()
        try:
            drafts = lines.drafts(records)
            scenario = _checked(table, drafts, unit, values.currency)
        except InputError as error:
            misses = near_misses(table).values()
            raise InputError(
                "\n".join([str(error), *misses]),
                problems=[*error.problems, *(Problem((), miss) for miss in misses)],
                questions=error.questions,
            ) from None
        table.guesses += [*column_guesses(table), *unused_guesses(table, dict(rows), drafts)]
        if not logged:
            table.guesses += values.unknown_stops
        warnings += [*dict.fromkeys(values.warnings), *lines.warnings, *gaps(table, bool(logged))]
    found = counted(sum(len(line.stations) for line in scenario.lines), "station")
    if drafts[1:]:
        found += f" in {len(drafts)} lines"
    reading = [*table.reading("", found), *skipped, *lines.notes]
    if values.numbers.note:
        reading.append(f"  Numbers: {values.numbers.note}")
    reading.append(f"  Results are in {unit}")
    told, warned = (tuple(as_in_sheet(table.sheet, text) for text in texts) for texts in (reading, warnings))
    return scenario.with_source(Source((), told, warned)), table


def _checked(table: Table, drafts: list[LineDraft], unit: str, currency: str | None) -> Scenario:
    lines = [{**draft.keys, "stations": draft.stations} for draft in drafts]
    try:
        return checked({"time_unit": unit, "currency": currency, "lines": lines})
    except InputError as error:
        refuse_all([_located(table, drafts, problem) for problem in error.problems])
        raise


def _located(table: Table, drafts: list[LineDraft], problem: Problem) -> str:
    """The scenario's refusal, led by the cell that it is about."""
    if not (source := _source(drafts, problem)):
        return problem.message
    record, fields = source
    columns = [column for field in fields if (column := table.get(field))]
    column = min(columns, key=lambda column: column.field not in record.values, default=None)
    cell = f"cell {letters(column.index)}{record.row}" if column else f"row {record.row}"
    message = problem.message.removeprefix("Line 1, ").replace(*_PER_METRE_IN_A_SHEET)
    return f"{cell}, {message[0].lower()}{message[1:]}"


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
