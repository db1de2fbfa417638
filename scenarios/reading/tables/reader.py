"""A station table to a `Scenario`."""

import re
from collections.abc import Callable, Mapping

from scenarios.errors import InputError, Problem
from scenarios.model.scenario import Scenario, Source
from scenarios.model.units import result_unit
from scenarios.model.validation import checked
from scenarios.reading.files import Upload, named
from scenarios.reading.sheets.cells import counted, letters
from scenarios.reading.sheets.finding import find_table
from scenarios.reading.sheets.numbers import decimal_mark
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables import stoppages
from scenarios.reading.tables.lines import Draft, Lines
from scenarios.reading.tables.station_rows import station_rows
from scenarios.reading.tables.stations import BUFFER_KEYS
from scenarios.reading.tables.values import Values, refuse_all
from scenarios.reading.tables.vocabulary import STATIONS

_NOTES = {
    "buffer": "after its station",
    "buffer_before": "before its station, as are its limits and costs",
    "parts_per_cycle": "divides the cycle time",
    "mcbf": "cycles between stops",
    "failure_rate": "of running time",
    "scheduled_time": "less downtime is the run time",
    "cost": "for each unit of storage added",
    "holding_cost": "a year, for each unit held",
}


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
        table = find_table(file, STATIONS, columns, sheet, encoding)
        _drop_spare_columns(table)
        _check_mean_or_total(table)
        rows, skipped, doubts = station_rows(table)
        values = Values(table, rows, unit, time_unit is not None, mark)
        lines = Lines(table, logged or (lambda line, station: False))
        records = values.records()
        try:
            drafts = lines.drafts(records)
        except InputError as error:
            raise InputError("\n".join([str(error), *table.near_misses().values()])) from None
        scenario = _checked(table, drafts, unit)
        gaps = _gaps(table, bool(logged))
    count = counted(sum(len(line.stations) for line in scenario.lines), "station")
    reading = table.reading(file.name, count + (f" in {len(drafts)} lines" if drafts[1:] else ""))
    reading += skipped + lines.notes + ([f"  Numbers: {values.numbers.note}"] if values.numbers.note else [])
    reading.append(f"  Results are in {unit}")
    warnings = [*doubts, *values.warnings, *lines.warnings, *gaps]
    return scenario.with_source(Source((), tuple(reading), tuple(warnings)))


def _drop_spare_columns(table: Table) -> None:
    """Columns that others make needless must not be asked for their units."""
    after, before = table.get("buffer"), table.get("buffer_before")
    if after and before:
        table.drop("buffer" if before.forced and not after.forced else "buffer_before")
    rate, cycle = table.get("rate"), table.get("cycle_time")
    if rate and cycle and rate.forced != cycle.forced:
        table.drop("cycle_time" if rate.forced else "rate")
    if table.get("run_time"):
        table.drop("scheduled_time")
    if not table.get("cycle_time"):
        table.drop("parts_per_cycle")
    if table.get("mttr") and (table.get("mttf") or table.get("availability")):
        table.drop(*(f for f in stoppages.TOTALS if (c := table.get(f)) and not c.forced))
    for column in table.columns:
        column.note = ", ".join(filter(None, [column.note, _NOTES.get(column.field)]))
        if column.field in ("rate", "cycle_time") and table.get("count"):
            column.note = ", ".join(filter(None, [column.note, "of one machine"]))
        if column.field in ("repair_cv", "processing_cv") and not table.get(column.field[:-3]):
            column.note = "taken as " + ("lognormal" if column.field == "repair_cv" else "gamma")


def _check_mean_or_total(table: Table) -> None:
    column = table.get("mttr")
    if not column or column.forced or not table.get("stops") or table.get("downtime"):
        return
    if not re.search(r"mttr|mdt|mean|av[eg]|mittl|durchschn|ø|\bper\b", column.header, re.IGNORECASE):
        raise InputError(
            f"beside a number of stops, column {column} can be the mean of a stop or the total. "
            f'Give --column "mttr={column.header}" or --column "downtime={column.header}".'
        )


def _checked(table: Table, drafts: list[Draft], unit: str) -> Scenario:
    lines = [{**draft.keys, "stations": draft.stations} for draft in drafts]
    try:
        return checked({"time_unit": unit, "lines": lines})
    except InputError as error:
        refuse_all([_located(table, drafts, problem) for problem in error.problems])
        raise


def _located(table: Table, drafts: list[Draft], problem: Problem) -> str:
    match problem.place:
        case ("lines", int(line), "stations", int(station), *keys):
            draft = drafts[line]
            record, fields = draft.records[station], ["station" if key == "name" else key for key in keys]
            if keys[:1] == ["buffer"]:
                record = draft.buffer_records.get(station, record)
                fields = [field for field, key in BUFFER_KEYS.items() if key in keys[1:]]
            column = next((found for field in fields if (found := table.get(str(field)))), None)
            cell = f"cell {letters(column.index)}{record.row}" if column else f"row {record.row}"
            message = problem.message.removeprefix("Line 1, ")
            return f"{cell}, {message[0].lower()}{message[1:]}"
    return problem.message


def _gaps(table: Table, has_log: bool) -> list[str]:
    fields = {column.field for column in table.columns}
    has_stops = bool(fields & {*stoppages.FIELDS} - {"run_time", "scheduled_time"})
    settled = {"rate", "cycle_time"} | ({*stoppages.FIELDS} if has_stops or has_log else set())
    settled |= {"buffer"} if "buffer_before" in fields else set()
    misses = table.near_misses()
    warnings = [sentence for field, sentence in misses.items() if field not in settled]
    if not has_stops and not has_log:
        if likely := [field for field in misses if field in stoppages.FIELDS]:
            off = " ".join(f"--column {field}=" for field in likely)
            question = f"no column was known as MTBF, MTTR or availability. If nothing stops, give {off}"
            raise InputError("\n".join([question, *(misses[field] for field in likely)]))
        warnings.append("No column gives MTBF, MTTR or availability, so no station ever stops.")
    if not fields & {"buffer", "buffer_before"}:
        warnings.append("No column gives the buffers installed, so all are taken as 0.")
    if "station" not in fields:
        warnings.append("No column names the stations, so they are numbered. Give --column station=HEADER.")
    return warnings
