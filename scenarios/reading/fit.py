"""Stop statistics from a downtime log."""

from collections.abc import Mapping, Sequence

from scenarios.exponentiality import cox_oakes
from scenarios.model.values.units import SECONDS, result_unit
from scenarios.reading.choices import Choices, choices_made, log_options, read_choices
from scenarios.reading.files import File
from scenarios.reading.logs.histories import estimates
from scenarios.reading.logs.histories.stops import History, failure_modes
from scenarios.reading.logs.reader import read_log, too_few
from scenarios.reading.logs.results import Exponentiality, FitResult, MachineFit, ModeFit
from scenarios.reading.logs.table.options import LogOptions, RunTime

__all__ = ["FitResult", "MachineFit", "fit"]

_FEWEST_TO_TEST = 10
_LEVEL = 0.05


def fit(
    log: File,
    *,
    time_unit: str | None = "min",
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
) -> FitResult:
    """Each machine's stops, MTTR, repair CV and MTTF from a log of stops, states, work orders or totals.

    `time_unit` is the unit of the results only. MTTF is running time over stops, and running time comes from
    `run_time` (net of all stops; one time, or one for each machine), `scheduled_time` or `shifts` (both less
    the logged stops), or else from an assumption that the result states. `planned`, `waiting`, `failure` and
    `running` list types, reasons or states to be taken as such, whatever their wording. `rows` says what a row is:
    stops, repeated, totals or states. `modes` is how many of each machine's reasons get figures of their own.
    `choices` are those of an earlier result, or the file that they were saved in.
    """
    unit = result_unit(time_unit)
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
        columns={field.removeprefix("log."): header for field, header in (columns or {}).items()},
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
    )
    read = read_log(log, log_options(options, read_choices(choices)["log"]), unit)
    return FitResult(
        time_unit=unit,
        machines=[_machine(history, SECONDS[unit], read.options.modes) for history in read.machines],
        rows=read.rows,
        left_out=read.left_out,
        run_time_basis=read.run_time_basis,
        run_time_assumed=read.run_time_assumed,
        reading=read.reading,
        warnings=read.warnings + too_few(read.machines),
        choices=choices_made(read.options),
    )


def _machine(history: History, seconds: float, modes: int | None) -> MachineFit:
    stops, downtime, repairs = (
        history.stops.number,
        history.stops.downtime / seconds,
        history.stops.lengths / seconds,
    )
    running = history.running / seconds if history.running else None
    if not stops:
        return MachineFit(name=history.owner.name, stops=0, run_time=running)
    test = None
    if repairs.size >= _FEWEST_TO_TEST:
        statistic, p_value = cox_oakes(repairs)
        test = Exponentiality(statistic=statistic, p_value=p_value, exponential=p_value >= _LEVEL)
    return MachineFit(
        name=history.owner.name,
        stops=stops,
        mttr=downtime / stops,
        repair_cv=estimates.coefficient_of_variation(repairs),
        mttf=running / stops if running else None,
        mttr_interval=estimates.mean_interval(repairs),
        repair_cv_interval=estimates.cv_interval(repairs),
        mttf_interval=estimates.mttf_interval(running, stops) if running else None,
        cox_oakes=test,
        longest_stop=repairs.max() if repairs.size else None,
        downtime=downtime,
        run_time=running,
        modes=[
            ModeFit(
                name=name,
                stops=own.number,
                mttr=own.downtime / seconds / own.number,
                mttf=running / own.number if running else None,
                share=own.downtime / history.stops.downtime,
            )
            for name, own in failure_modes([history], modes or 0).items()
        ],
    )
