"""Running time as the user states it."""

import re
from collections.abc import Mapping

from scenarios import limits
from scenarios.errors import InputError, suggestion
from scenarios.model.values import units
from scenarios.reading.logs.histories.stops import Basis, History
from scenarios.reading.logs.table.account import Account
from scenarios.reading.logs.table.options import LogOptions
from scenarios.reading.options import RunTime
from scenarios.reading.sheets.cells import name_key, quoted

NO_TIME = 1e-6  # seconds; less is rounding


class StatedTime:
    def __init__(self, options: LogOptions, names: list[str], time_unit: str) -> None:
        self._run_times = _run_times(options.run_time, names, time_unit)
        self.scheduled = None
        if options.scheduled_time is not None:
            self.scheduled = _seconds(options.scheduled_time, "--scheduled-time", time_unit)

    def running(self, name: str, stopped: float) -> tuple[float, str, Basis] | None:
        """The running time of a machine that stood for `stopped` seconds, its source in words, and its basis."""
        if name in self._run_times:
            return self._run_times[name], "as given by --run-time, with no stop in it", "stated"
        if self.scheduled is None:
            return None
        if self.scheduled - stopped <= NO_TIME:
            raise InputError(
                f"--scheduled-time is no longer than the {stopped / 3600:.4g} h for which {quoted(name)} "
                "stood. Give the whole time that the log covers.",
                field="scheduled_time",
            )
        return self.scheduled - stopped, "--scheduled-time less each machine's logged stops", "scheduled"


def warn_of_unknown_time(machines: list[History], account: Account, has_dates: bool) -> None:
    if any(machine.running is None for machine in machines):
        shifts = ""
        if has_dates:
            shifts = "--shifts, "
        account.warnings.append(
            f"MTTF needs the running time, which this log does not show. Give {shifts}--scheduled-time or --run-time."
        )


def _seconds(value: str | float, flag: str, time_unit: str) -> float:
    """Text must name its unit. A number is in `time_unit`."""
    field = flag.lstrip("-").replace("-", "_")
    if isinstance(value, str) and re.fullmatch(r"[\d.\s]+", value):
        raise InputError(
            f"{flag}: {quoted(value)} has no unit. Write '{value}h' or '{value}min'.", field=field
        )
    try:
        seconds = units.duration(value, time_unit) * units.SECONDS[time_unit]
    except ValueError as error:
        raise InputError(f"{flag}: {error}.", field=field) from None
    if not limits.SMALLEST <= seconds <= limits.LARGEST:
        raise InputError(f"{flag}: must be above 0 and at most {limits.LARGEST:g} s.", field=field)
    return seconds


def _run_times(run_time: RunTime | None, names: list[str], time_unit: str) -> dict[str, float]:
    """Seconds by machine, from one time for all, a mapping, or text such as 'Saw=120h, Mill=95h'."""
    if run_time is None:
        return {}
    if isinstance(run_time, str) and "=" in run_time:
        pairs = [part.rpartition("=") for part in re.split("[,;]", run_time) if part.strip()]
        run_time = {name: time for name, _, time in pairs}
    if not isinstance(run_time, Mapping):
        return dict.fromkeys(names, _seconds(run_time, "--run-time", time_unit))
    known = {name_key(name): name for name in names}
    for name in run_time:
        if name_key(name) not in known:
            hint = suggestion(name.strip(), names)
            raise InputError(f"--run-time: the log has no machine {quoted(name)}. {hint}", field="run_time")
    return {known[name_key(n)]: _seconds(time, "--run-time", time_unit) for n, time in run_time.items()}
