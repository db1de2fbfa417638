"""Running time as the user states it."""

import re
from collections.abc import Mapping

from scenarios import limits
from scenarios.errors import InputError, suggestion
from scenarios.model import units
from scenarios.reading.logs.table.options import RunTime
from scenarios.reading.sheets.cells import name_key, quoted


def stated_seconds(value: str | float, flag: str, time_unit: str) -> float:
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


def run_times(run_time: RunTime | None, names: list[str], time_unit: str) -> dict[str, float]:
    """Seconds by machine, from one time for all, a mapping, or text such as 'Saw=120h, Mill=95h'."""
    if run_time is None:
        return {}
    if isinstance(run_time, str) and "=" in run_time:
        pairs = [part.rpartition("=") for part in re.split("[,;]", run_time) if part.strip()]
        run_time = {name: time for name, _, time in pairs}
    if not isinstance(run_time, Mapping):
        return dict.fromkeys(names, stated_seconds(run_time, "--run-time", time_unit))
    known = {name_key(name): name for name in names}
    for name in run_time:
        if name_key(name) not in known:
            hint = suggestion(name.strip(), names)
            raise InputError(f"--run-time: the log has no machine {quoted(name)}. {hint}", field="run_time")
    return {known[name_key(n)]: stated_seconds(time, "--run-time", time_unit) for n, time in run_time.items()}
