"""From a file or plain data to a `Scenario`."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from scenarios.cautions import cautions
from scenarios.errors import InputError
from scenarios.keywords import documented, keywords_of, options_from
from scenarios.model.scenario import Scenario, Source
from scenarios.model.validation import checked
from scenarios.model.values.units import result_unit
from scenarios.reading.choices import choices_made, log_options, read_choices, with_saved
from scenarios.reading.documents import is_document, parse_document
from scenarios.reading.files import File, Upload, named, opened, paths
from scenarios.reading.logs.failure_data import filled
from scenarios.reading.logs.machine_names import MachineNames
from scenarios.reading.logs.reader import Log, read_log
from scenarios.reading.logs.table.fields import FIELDS
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.options import Choices, LoadOptions, RunTime, StationStopOptions, TableOptions
from scenarios.reading.overrides import overridden

# A station table has fields of these names too, so the log's are written log.FIELD.
_SHARED_FIELDS = ("line", "stops", "run_time", "scheduled_time", r"ignore\d*")
_LOG_FIELDS = {"date", *FIELDS} - {*_SHARED_FIELDS}
_SHARED_FLAG = re.compile(rf"""(--column ["']?)(?=(?:{"|".join(_SHARED_FIELDS)})=)""")


@documented(LoadOptions)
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
    dispatch: str | None = None,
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
    accept: bool = False,
    time_zone: str | None = None,
    leave_out: Sequence[str] | None = None,
    confirm: Sequence[str] | None = None,
    logged_at: str | None = None,
    since: str | dt.date | None = None,
    until: str | dt.date | None = None,
    buffer_sizes: str | None = None,
) -> Scenario:
    """Read and check a scenario.

    The result's `source` tells how the files were read, and has the `choices` that read their next export alike.

    Args:
        source: A YAML or JSON file, a table with one row a station, plain data, or a `Scenario`.
    """
    options = options_from(LoadOptions, locals())
    scenario = _read(source, options)
    account = scenario.source
    rules = {"flow": flow, "dispatch": dispatch}
    scenario = overridden(scenario, economics, buffer_defaults, rules, currency=currency, unit=unit)
    warnings = tuple(dict.fromkeys([*account.warnings, *cautions(scenario)]))
    files = paths(*account.files, source, stops)
    if accept:
        accepted = [f"  Accepted as taken: {doubt.question} {doubt.taken}" for doubt in scenario.doubts]
        account = account._replace(reading=(*account.reading, *accepted))
        scenario = scenario.with_doubts(())
    return scenario.with_source(account._replace(files=files, warnings=warnings))


def _read(source: File | Mapping[str, Any] | Scenario, options: LoadOptions) -> Scenario:
    """Read the source, with the failure data of the stop log if there is one."""
    if isinstance(source, Mapping | Scenario):
        return _read_written(source, options)
    file = opened(source)
    if is_document(file):
        return _read_written(file, options)
    return _read_table(file, options)


def _read_written(source: Upload | Mapping[str, Any] | Scenario, options: LoadOptions) -> Scenario:
    """Read a source that is written as a scenario, and so has its own time unit."""
    _, for_log = _reader_options(options, is_table=False)
    if isinstance(source, Upload):
        with named(source.name):
            data, warnings = parse_document(source, options.encoding)
            scenario = _checked_in_unit(checked(data), options.time_unit)
        scenario = scenario.with_source(Source(warnings=tuple(warnings)))
    elif isinstance(source, Scenario):
        scenario = _checked_in_unit(source, options.time_unit)
    else:
        scenario = _checked_in_unit(checked(source), options.time_unit)

    if options.stops is None:
        return _with_choices(scenario, None, None, options)
    log = _read_stop_log(options.stops, for_log, scenario.time_unit)
    return _with_choices(filled(scenario, log), log.options, None, options)


def _read_table(file: Upload, options: LoadOptions) -> Scenario:
    """Read a station table. Any log comes first, as the stations in it need no failure data in the table."""
    from scenarios.reading.tables.reader import read_table

    for_table, for_log = _reader_options(options, is_table=True)
    if options.stops is None:
        return _with_choices(read_table(file, for_table, None), None, for_table, options)
    log = _read_stop_log(options.stops, for_log, result_unit(for_table.time_unit))
    scenario = read_table(file, for_table, MachineNames(log).has)
    return _with_choices(filled(scenario, log), log.options, for_table, options)


def _with_choices(
    scenario: Scenario, log: LogOptions | None, table: TableOptions | None, options: LoadOptions
) -> Scenario:
    choices = choices_made(log, table)
    if options.accept:
        choices = choices_made(log, table, accepted=scenario.doubts)
    return scenario.with_source(scenario.source._replace(choices=choices))


def _reader_options(options: LoadOptions, is_table: bool) -> tuple[TableOptions, LogOptions]:
    """Return what each reader is told, saved choices included. Refuse the keywords that no reader would use."""
    for_table, for_log = split_options(options, is_table)
    saved = read_choices(options.choices)
    if options.stops is None:
        _refuse_unused(options, for_log)
    return with_saved(for_table, saved["table"]), log_options(for_log, saved["log"])


def split_options(options: LoadOptions, is_table: bool) -> tuple[TableOptions, LogOptions]:
    """Share out the keywords of `load` between the station table and the log."""
    has_log = options.stops is not None
    table_columns, log_columns = _split_columns(options.columns or {}, is_table, has_log)
    log_sheet = options.stops_sheet or None
    if log_sheet is None and not is_table:
        log_sheet = options.sheet
    for_table = options_from(TableOptions, vars(options))
    for_log = options_from(LogOptions, vars(options))
    return (
        replace(for_table, columns=table_columns),
        replace(for_log, columns=log_columns, sheet=log_sheet, sheet_flag="--stops-sheet"),
    )


def _split_columns(
    columns: Mapping[str, str], is_table: bool, has_log: bool
) -> tuple[dict[str, str], dict[str, str]]:
    """Return the entries of `columns` for the station table, and those for the log."""
    for_table = {}
    for_log = {}
    for name, header in columns.items():
        field = name.strip().casefold().replace("-", "_")
        if field.startswith("log.") or not is_table or (has_log and field in _LOG_FIELDS):
            for_log[field.removeprefix("log.")] = header
        else:
            for_table[field] = header
    return for_table, for_log


def _refuse_unused(options: LoadOptions, for_log: LogOptions) -> None:
    """Refuse any keyword about a log, where there is none."""
    log_only = [keyword.name for keyword in keywords_of(StationStopOptions)]
    for name in (*log_only, "stops_sheet"):
        if getattr(options, name):
            flag = "--" + name.replace("_", "-")
            raise InputError(
                f"{flag} is about a stop log. Give --stops LOG too, or leave it out.", field=name
            )
    for flag, value in (("--column", for_log.columns), ("--sheet", for_log.sheet)):
        if value:
            raise InputError(
                f"{flag} has no table or stop log to apply to. Leave it out, or give --stops LOG."
            )


def _read_stop_log(file: File, options: LogOptions, time_unit: str) -> Log:
    """Read the log. Any --column that a refusal or a doubt recommends is rewritten to reach the log, not the table."""
    try:
        log = read_log(file, options, time_unit)
    except InputError as error:
        error.args = (_SHARED_FLAG.sub(r"\1log.", str(error)),)
        raise
    doubts = []
    for doubt in log.doubts:
        answers = [
            one.model_copy(update={"flag": _SHARED_FLAG.sub(r"\1log.", one.flag)}) for one in doubt.answers
        ]
        doubts.append(doubt.model_copy(update={"answers": tuple(answers)}))
    return log._replace(doubts=doubts)


def _checked_in_unit(scenario: Scenario, time_unit: str | None) -> Scenario:
    """Return the scenario, unless `time_unit` is given and is not its own."""
    if time_unit is not None and result_unit(time_unit) != scenario.time_unit:
        raise InputError(
            f"--time-unit {time_unit} differs from the scenario's time_unit, {scenario.time_unit}, which its "
            "plain numbers are in. Leave out --time-unit, or change time_unit in the scenario.",
            field="time_unit",
        )
    return scenario
