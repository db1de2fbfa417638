"""From a file or plain data to a `Scenario`."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from scenarios.cautions import cautions
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario, Source
from scenarios.model.validation import checked
from scenarios.model.values.units import result_unit
from scenarios.reading.choices import (
    Choices,
    TableOptions,
    choices_made,
    log_options,
    read_choices,
    table_options,
)
from scenarios.reading.documents import is_document, parse_document
from scenarios.reading.files import File, Upload, named, opened, paths
from scenarios.reading.logs.failure_data import filled
from scenarios.reading.logs.machine_names import Names
from scenarios.reading.logs.reader import Log, read_log
from scenarios.reading.logs.table.fields import FIELDS
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions, RunTime
from scenarios.reading.overrides import overridden

_LOG_ONLY = ("run_time", "scheduled_time", "shifts", "date_order", *LABEL_LISTS, "rows", "modes", "machines")
# A station table has fields of these names too, so the log's are written log.FIELD.
_SHARED_FIELDS = ("line", "stops", "run_time", "scheduled_time")
_LOG_FIELDS = {"date", *FIELDS} - {*_SHARED_FIELDS}
_SHARED_FLAG = re.compile(rf"""(--column ["']?)(?=(?:{"|".join(_SHARED_FIELDS)})=)""")


def load(
    source: File | Mapping[str, Any] | Scenario,
    *,
    time_unit: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    economics: Mapping[str, Any] | None = None,
    buffer_defaults: Mapping[str, Any] | None = None,
    flow: str | None = None,
    currency: str | None = None,
    unit: str | None = None,
    stops: File | None = None,
    stops_sheet: str | None = None,
    run_time: RunTime | None = None,
    scheduled_time: str | float | None = None,
    shifts: str | None = None,
    date_order: str | None = None,
    planned: Sequence[str] | None = None,
    waiting: Sequence[str] | None = None,
    failure: Sequence[str] | None = None,
    running: Sequence[str] | None = None,
    rows: str | None = None,
    modes: int | None = None,
    machines: Mapping[str, str] | None = None,
    choices: Choices | None = None,
) -> Scenario:
    """Read and check a scenario: YAML, JSON, a table with one row a station, or plain data.

    For a table, `time_unit` is the unit of results and of columns that state none; any other source must
    already be in it. `columns` maps fields to headers, each with a unit in brackets if need be. `economics`,
    `buffer_defaults`, `flow`, `currency` and the output's `unit` are laid over the source's own.
    `stops` is a log that gives the failure data, read
    as by `scenarios.reading.fit.fit`; fields that only logs have, and any written 'log.FIELD', map its columns.
    `machines` gives the station of a machine in the log, or '' to leave it out. The result's `source` tells how the
    files were read, and has the `choices` that read their next export alike.
    """
    given = source if isinstance(source, Mapping | Scenario) else opened(source)
    is_table = isinstance(given, Upload) and not is_document(given)
    table_columns, log_columns = routed_columns(columns or {}, is_table, stops is not None)
    options = LogOptions(
        run_time=run_time,
        scheduled_time=scheduled_time,
        shifts=shifts,
        date_order=date_order,
        planned=planned,
        waiting=waiting,
        failure=failure,
        running=running,
        rows=rows,
        modes=modes,
        machines=machines,
        columns=log_columns,
        sheet=stops_sheet or (None if is_table else sheet),
        decimal=decimal,
        encoding=encoding,
        sheet_flag="--stops-sheet",
    )
    saved = read_choices(choices)
    for_table = table_options(
        TableOptions(time_unit, table_columns, sheet, decimal, encoding), saved["table"]
    )
    log = None
    logged: Callable[[str, str], bool] | None = None
    if stops is None:
        _refuse_idle_options(options, stops_sheet)
    else:
        if not is_table:
            given = _described(given, time_unit, encoding)
        log_unit = given.time_unit if isinstance(given, Scenario) else result_unit(for_table.time_unit)
        log = _log_beside_a_table(stops, log_options(options, saved["log"]), log_unit)
        logged = Names(log).has
    if is_table and isinstance(given, Upload):
        from scenarios.reading.tables.reader import read_table

        scenario = read_table(given, **for_table._asdict(), logged=logged)
    else:
        scenario = _described(given, time_unit, encoding)
    if log:
        scenario = filled(scenario, log)
    told = scenario.source
    scenario = overridden(scenario, economics, buffer_defaults, flow=flow, currency=currency, unit=unit)
    warnings = tuple(dict.fromkeys([*told.warnings, *cautions(scenario)]))
    made = choices_made(log and log.options, for_table if is_table else None)
    return scenario.with_source(
        told._replace(files=paths(*told.files, source, stops), warnings=warnings, choices=made)
    )


def _log_beside_a_table(file: File, options: LogOptions, time_unit: str) -> Log:
    """The flags that its messages recommend must reach the log, not the table."""
    try:
        return read_log(file, options, time_unit)
    except InputError as error:
        error.args = (_SHARED_FLAG.sub(r"\1log.", str(error)),)
        raise


def _described(
    given: Upload | Mapping[str, Any] | Scenario, time_unit: str | None, encoding: str | None
) -> Scenario:
    """A source that is written as a scenario, and so has its own time unit."""
    if isinstance(given, Upload):
        with named(given.name):
            data, warnings = parse_document(given, encoding)
            return _described(checked(data), time_unit, None).with_source(Source(warnings=tuple(warnings)))
    scenario = given if isinstance(given, Scenario) else checked(given)
    if time_unit is not None and result_unit(time_unit) != scenario.time_unit:
        raise InputError(
            f"--time-unit {time_unit} differs from the scenario's time_unit, {scenario.time_unit}, which its "
            "plain numbers are in. Leave out --time-unit, or change time_unit in the scenario.",
            field="time_unit",
        )
    return scenario


def routed_columns(
    columns: Mapping[str, str], is_table: bool, has_log: bool
) -> tuple[dict[str, str], dict[str, str]]:
    """The entries of `columns` for the station table, and those for the log."""
    for_table, for_log = {}, {}
    for name, header in columns.items():
        field = name.strip().casefold().replace("-", "_")
        if field.startswith("log.") or not is_table or (has_log and field in _LOG_FIELDS):
            for_log[field.removeprefix("log.")] = header
        else:
            for_table[field] = header
    return for_table, for_log


def _refuse_idle_options(options: LogOptions, stops_sheet: str | None) -> None:
    given = [name for name in _LOG_ONLY if getattr(options, name)] + (["stops_sheet"] if stops_sheet else [])
    if given:
        flag = "--" + given[0].replace("_", "-")
        raise InputError(
            f"{flag} is about a stop log. Give --stops LOG too, or leave it out.", field=given[0]
        )
    if options.columns or options.sheet:
        flag = "--column" if options.columns else "--sheet"
        raise InputError(f"{flag} has no table or stop log to apply to. Leave it out, or give --stops LOG.")
