"""Stop statistics from a downtime log."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from scenarios.exponentiality import cox_oakes
from scenarios.keywords import documented, options_from
from scenarios.model.values.units import SECONDS, result_unit
from scenarios.reading.choices import choices_made, log_options, read_choices
from scenarios.reading.files import File
from scenarios.reading.guesses import judged
from scenarios.reading.logs.histories import estimates
from scenarios.reading.logs.histories.stops import History, failure_modes, shaped_lives
from scenarios.reading.logs.line_logs import unknown_station
from scenarios.reading.logs.machine_names import misspelt_guesses
from scenarios.reading.logs.reader import Log, read_log, too_few
from scenarios.reading.logs.results import Exponentiality, FitResult, LabelTime, MachineFit, ModeFit
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.options import Choices, FitOptions, RunTime

__all__ = ["FitResult", "MachineFit", "fit"]

_FEWEST_TO_TEST = 10  # repairs; the test's normal approximation needs about this many
_SIGNIFICANCE = 0.05  # the p-value below which repairs count as not exponential


@documented(FitOptions)
def fit(
    log: File,
    *,
    time_unit: str | None = FitOptions.time_unit,
    run_time: RunTime | None = None,
    scheduled_time: str | float | None = None,
    shifts: str | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    planned: Sequence[str] | None = None,
    waiting: Sequence[str] | None = None,
    failure: Sequence[str] | None = None,
    running: Sequence[str] | None = None,
    rows: str | None = None,
    modes: int | None = None,
    choices: Choices | None = None,
    accept: bool = False,
    time_zone: str | None = None,
    leave_out: Sequence[str] | None = None,
    confirm: Sequence[str] | None = None,
    logged_at: str | None = None,
    since: str | dt.date | None = None,
    until: str | dt.date | None = None,
) -> FitResult:
    """Estimate each machine's stops, MTTR, repair CV and MTTF from a downtime log.

    MTTF is running time over stops. Running time comes from `run_time`, from `scheduled_time` or `shifts` (both
    less the logged stops), or else from an assumption that the result states. The labels in `planned`, `waiting`,
    `failure` and `running` are taken as such, whatever their wording.

    Args:
        log: A table of stops, states, work orders or totals.
    """
    options = options_from(LogOptions, locals())
    unit = result_unit(time_unit)
    log_columns = {field.removeprefix("log."): header for field, header in (columns or {}).items()}
    options = log_options(replace(options, columns=log_columns), read_choices(choices)["log"])
    read = read_log(log, options, unit)
    doubts = read.doubts + judged(misspelt_guesses(read.machines), "log", options.labels("confirm"))
    accepted = []
    if accept:
        accepted = doubts
        doubts = []
    labels = [
        LabelTime(label=label, kind=kind.name.lower(), rows=count, time=seconds / SECONDS[unit])
        for label, kind, count, seconds in read.labels
    ]
    shaped = shaped_lives(read.machines)
    return FitResult(
        provisional=bool(doubts),
        doubts=doubts,
        labels=labels,
        time_unit=unit,
        machines=[
            _fit_machine(history, history.owner in shaped, SECONDS[unit], read.options.modes)
            for history in read.machines
        ],
        rows=read.rows,
        left_out=read.left_out,
        run_time_basis=read.run_time_basis,
        run_time_assumed=read.run_time_assumed,
        reading=read.reading,
        warnings=[*_about_the_line(read), *read.warnings, *too_few(read.machines)],
        choices=choices_made(read.options, accepted=accepted),
    ).with_events(read.events)


def _about_the_line(log: Log) -> list[str]:
    """Warn that the figures from a log of the line are not the machines' own."""
    station = log.options.logged_at
    owners = [history.owner for history in log.machines if history.owner.machine]
    if not station or not owners:
        return []
    if not any(log.options.is_logged_station(owner.name, owner.machine) for owner in owners):
        raise unknown_station(station, [owner.machine for owner in owners])
    return [
        f"These are the stops as they reached '{station}', without what the buffers bridged. To find each machine's "
        "own, give this log as --stops with the line and its installed buffers."
    ]


def _fit_machine(
    history: History, has_shaped_lives: bool, unit_seconds: float, modes: int | None
) -> MachineFit:
    """Estimate one machine's figures. Its history is in seconds, and the figures are in the result's unit."""
    stops = history.stops.number
    running = None
    if history.running:
        running = history.running / unit_seconds
    if not stops:
        return MachineFit(name=history.owner.name, stops=0, run_time=running)

    downtime = history.stops.downtime / unit_seconds
    repairs = history.stops.lengths / unit_seconds
    longest_stop = None
    if repairs.size:
        longest_stop = repairs.max()
    life_cv = None
    if has_shaped_lives:
        life_cv = estimates.coefficient_of_variation(history.lives)
    mttf_interval = None
    if running:
        mttf_interval = estimates.mttf_interval(running, stops, life_cv or 1)
    mode_fits = [
        ModeFit(
            name=name,
            stops=own.number,
            mttr=own.downtime / unit_seconds / own.number,
            mttf=_mttf(running, own.number),
            share=own.downtime / history.stops.downtime,
        )
        for name, own in failure_modes([history], modes or 0).items()
    ]
    return MachineFit(
        name=history.owner.name,
        stops=stops,
        mttr=downtime / stops,
        repair_cv=estimates.coefficient_of_variation(repairs),
        mttf=_mttf(running, stops),
        mttr_interval=estimates.mean_interval(repairs),
        repair_cv_interval=estimates.cv_interval(repairs),
        mttf_interval=mttf_interval,
        life_cv=life_cv,
        cox_oakes=_test_exponentiality(repairs),
        longest_stop=longest_stop,
        downtime=downtime,
        run_time=running,
        modes=mode_fits,
    )


def _mttf(running: float | None, stops: float) -> float | None:
    if not running:
        return None
    return running / stops


def _test_exponentiality(repairs: NDArray[np.float64]) -> Exponentiality | None:
    if repairs.size < _FEWEST_TO_TEST:
        return None
    statistic, p_value = cox_oakes(repairs)
    return Exponentiality(statistic=statistic, p_value=p_value, exponential=p_value >= _SIGNIFICANCE)
