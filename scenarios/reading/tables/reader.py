"""A station table to a `Scenario`."""

from collections.abc import Callable, Mapping

from scenarios.errors import InputError, Problem
from scenarios.model.scenario import Scenario, Source
from scenarios.model.validation import checked
from scenarios.model.values.units import result_unit
from scenarios.reading.files import Upload, named
from scenarios.reading.sheets.cells import counted, letters
from scenarios.reading.sheets.numbers import decimal_mark
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables.columns import gaps, settle_columns
from scenarios.reading.tables.conveyors import BUFFER_KEYS
from scenarios.reading.tables.headers import as_in_sheet, in_sheet_terms, station_table
from scenarios.reading.tables.lines import Draft, Lines
from scenarios.reading.tables.loops import LOOP_KEYS
from scenarios.reading.tables.station_rows import station_rows
from scenarios.reading.tables.values import Record, Values, refuse_all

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


def read_table(
    file: Upload,
    *,
    time_unit: str | None,
    columns: Mapping[str, str] | None,
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    logged: Callable[[str, str], bool] | None = None,
) -> Scenario:
    unit, mark = result_unit(time_unit), decimal_mark(decimal)
    with named(file.name):
        table = station_table(file, columns, sheet, encoding)
        with in_sheet_terms(table.sheet):
            rows, skipped, doubts = station_rows(table)
            doubts += settle_columns(table, rows)
            values = Values(table, rows, unit, time_unit is not None, mark)
            lines = Lines(table, logged or (lambda line, station: False))
            records = values.records()
            try:
                drafts = lines.drafts(records)
                scenario = _checked(table, drafts, unit, values.currency)
            except InputError as error:
                misses = table.near_misses().values()
                raise InputError(
                    "\n".join([str(error), *misses]),
                    problems=[*error.problems, *(Problem((), miss) for miss in misses)],
                    questions=error.questions,
                ) from None
            warnings = [
                *doubts,
                *dict.fromkeys(values.warnings),
                *lines.warnings,
                *gaps(table, rows, columns, bool(logged)),
            ]
    count = counted(sum(len(line.stations) for line in scenario.lines), "station")
    reading = table.reading("", count + (f" in {len(drafts)} lines" if drafts[1:] else ""))
    reading += skipped + lines.notes + ([f"  Numbers: {values.numbers.note}"] if values.numbers.note else [])
    reading.append(f"  Results are in {unit}")
    heading, *told = (as_in_sheet(table.sheet, text) for text in reading)
    doubted = tuple(as_in_sheet(table.sheet, text) for text in warnings)
    return scenario.with_source(Source((), (file.name + heading, *told), doubted))


def _checked(table: Table, drafts: list[Draft], unit: str, currency: str | None) -> Scenario:
    lines = [{**draft.keys, "stations": draft.stations} for draft in drafts]
    try:
        return checked({"time_unit": unit, "currency": currency, "lines": lines})
    except InputError as error:
        refuse_all([_located(table, drafts, problem) for problem in error.problems])
        raise


def _located(table: Table, drafts: list[Draft], problem: Problem) -> str:
    """The scenario's refusal, led by the cell that it is about."""
    if not (source := _source(drafts, problem)):
        return problem.message
    record, fields = source
    columns = [column for field in fields if (column := table.get(field))]
    column = min(columns, key=lambda column: column.field not in record.values, default=None)
    cell = f"cell {letters(column.index)}{record.row}" if column else f"row {record.row}"
    message = problem.message.removeprefix("Line 1, ").replace(*_PER_METRE_IN_A_SHEET)
    return f"{cell}, {message[0].lower()}{message[1:]}"


def _source(drafts: list[Draft], problem: Problem) -> tuple[Record, list[str]] | None:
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
