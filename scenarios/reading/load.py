"""From a file or plain data to a `Scenario`."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from scenarios.cautions import cautions
from scenarios.errors import InputError
from scenarios.model.scenario import Scenario, Source
from scenarios.model.units import result_unit
from scenarios.model.validation import checked
from scenarios.reading.documents import is_document, parse_document
from scenarios.reading.files import File, Upload, named, opened, paths
from scenarios.reading.logs.table.options import LogOptions, RunTime
from scenarios.reading.overrides import overridden

_LOG_ONLY = ("run_time", "scheduled_time", "shifts", "date_order", "planned", "waiting", "failure")
_LOG_FIELDS = {"machine", "start", "start_date", "date", "end", "end_date", "duration"}
_LOG_FIELDS |= {"planned", "unplanned", "state", "type", "reason"}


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
) -> Scenario:
    """Read and check a scenario: YAML, JSON, a table with one row a station, or plain data.

    For a table, `time_unit` is the unit of results and of columns that state none; any other source must
    already be in it. `columns` maps fields to headers, each with a unit in brackets if need be. `economics`,
    `buffer_defaults`, `flow`, `currency` and the output's `unit` are laid over the source's own.
    `stops` is a log that gives the failure data, read
    as by `scenarios.reading.fit.fit`; fields that only logs have, and any written 'log.FIELD', map its columns.
    The result's `source` tells how the files were read.
    """
    given = source if isinstance(source, Mapping | Scenario) else opened(source)
    is_table = isinstance(given, Upload) and not is_document(given)
    table_columns, log_columns = _routed(columns or {}, is_table, stops is not None)
    options = LogOptions(
        run_time=run_time,
        scheduled_time=scheduled_time,
        shifts=shifts,
        date_order=date_order,
        planned=planned,
        waiting=waiting,
        failure=failure,
        columns=log_columns,
        sheet=stops_sheet or (None if is_table else sheet),
        decimal=decimal,
        encoding=encoding,
    )
    log = None
    logged: Callable[[str, str], bool] | None = None
    if stops is None:
        _refuse_idle_options(options, stops_sheet)
    else:
        from scenarios.reading.logs.failure_data import Names, filled
        from scenarios.reading.logs.reader import read_log

        if not is_table:
            given = _described(given, time_unit, encoding)
        log_unit = given.time_unit if isinstance(given, Scenario) else result_unit(time_unit)
        log = read_log(stops, options, log_unit, "--stops-sheet")
        logged = Names(log).has
    if is_table and isinstance(given, Upload):
        from scenarios.reading.tables.reader import read_table

        scenario = read_table(
            given,
            time_unit=time_unit,
            columns=table_columns,
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            logged=logged,
        )
    else:
        scenario = _described(given, time_unit, encoding)
    if log:
        scenario = filled(scenario, log)
    files, reading, warnings = scenario.source
    scenario = overridden(scenario, economics, buffer_defaults, flow=flow, currency=currency, unit=unit)
    warnings = tuple(dict.fromkeys([*warnings, *cautions(scenario)]))
    return scenario.with_source(Source(paths(*files, source, stops), reading, warnings))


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


def _routed(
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
