"""Stop statistics from a downtime log."""

from collections.abc import Mapping, Sequence

from scenarios.exponentiality import cox_oakes
from scenarios.model.units import SECONDS, result_unit
from scenarios.reading.files import File
from scenarios.reading.logs.histories import estimates
from scenarios.reading.logs.histories.history import History
from scenarios.reading.logs.reader import read_log, too_few
from scenarios.reading.logs.results import Exponentiality, FitResult, MachineFit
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
) -> FitResult:
    """Each machine's stops, MTTR, repair CV and MTTF from a log with one row a stop.

    `time_unit` is the unit of the results only. MTTF is running time over stops, and running time comes from
    `run_time` (net of all stops; one time, or one for each machine), `scheduled_time` or `shifts` (both less
    the logged stops), or else from an assumption that the result states. `planned`, `waiting` and `failure`
    list types or reasons to be taken as such, whatever their wording.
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
        columns=columns,
        sheet=sheet,
        decimal=decimal,
        encoding=encoding,
    )
    read = read_log(log, options, unit)
    return FitResult(
        time_unit=unit,
        machines=[_machine(history, SECONDS[unit]) for history in read.machines],
        rows=read.rows,
        left_out=read.left_out,
        run_time_basis=read.run_time_basis,
        run_time_assumed=read.run_time_assumed,
        reading=read.reading,
        warnings=read.warnings + too_few(read.machines),
    )


def _machine(history: History, seconds: float) -> MachineFit:
    repairs, stops = history.repairs / seconds, history.repairs.size
    running = history.running / seconds if history.running else None
    if not stops:
        return MachineFit(name=history.owner.name, stops=0, run_time=running)
    test = None
    if stops >= _FEWEST_TO_TEST:
        statistic, p_value = cox_oakes(repairs)
        test = Exponentiality(statistic=statistic, p_value=p_value, exponential=p_value >= _LEVEL)
    return MachineFit(
        name=history.owner.name,
        stops=stops,
        mttr=repairs.mean(),
        repair_cv=estimates.coefficient_of_variation(repairs),
        mttf=running / stops if running else None,
        mttr_interval=estimates.mean_interval(repairs),
        repair_cv_interval=estimates.cv_interval(repairs),
        mttf_interval=estimates.mttf_interval(running, stops) if running else None,
        cox_oakes=test,
        longest_stop=repairs.max(),
        downtime=repairs.sum(),
        run_time=running,
    )
