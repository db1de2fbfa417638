"""MTTF and MTTR from whichever figures a row gives."""

import math
from typing import Any, NamedTuple

from scenarios.reading.tables.records import FieldError

TOTALS = ("run_time", "scheduled_time", "stops", "downtime")
FIELDS = ("mttf", "mcbf", "mttr", "availability", "failure_rate", "repair_rate", *TOTALS)


class Count(NamedTuple):
    """A tool's life in cycles, or else in units made."""

    amount: float
    of_cycles: bool


def stoppage(values: dict[str, Any]) -> dict[str, float]:
    """Return the keys `mttf` and `mttr`, or none for a machine that never stops."""
    for field in FIELDS:
        if values.get(field, 0) < 0:
            raise FieldError(field, "must be 0 or more")
    share = values.get("availability")
    if share is not None and not 0 < share <= 1:
        raise FieldError("availability", f"must be above 0 and at most 100%, not {100 * share:g}%")
    stops = values.get("stops")
    running = _run_time(values)
    mttf = _mttf(values)
    mttr = _mttr(values)
    if mttf is None and stops and running is not None:
        mttf = running / stops
    if mttf == math.inf or (not mttf and share == 1):
        return {}
    if not mttf and share is None and not stops and (stops == 0 or not mttr):
        return {}
    if mttf == 0:
        raise FieldError("mttf", "is 0, yet the machine stops. Give the mean running time between stops")
    if not mttr and (share == 1 or (share is None and mttr == 0)):
        return {}
    if mttf and mttr:
        return {"mttf": mttf, "mttr": mttr}
    if mttf and share:
        return {"mttf": mttf, "mttr": mttf * (1 - share) / share}
    if mttr and share:
        return {"mttf": float(f"{mttr * share / (1 - share):.12g}"), "mttr": mttr}
    if mttr:
        raise FieldError("mttf", "is missing. Beside MTTR give MTBF, availability, or run time and stops")
    raise FieldError(
        "mttr",
        "is missing. The buffer that a line needs depends on how long stops last, which availability or "
        "MTBF alone does not tell. Add an MTTR column (or downtime and stops), or give --stops LOG",
    )


def regular_stop(values: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the row's tool or reel change, if it has one, and the values that are left for its other stops."""
    every = values.get("every")
    time = values.get("change_time")
    is_due = every not in (None, 0, math.inf)
    if time and not is_due:
        raise FieldError("every", "is missing. Beside a change time, give how often it is due")
    if time == 0 or not is_due:
        return {}, values
    if isinstance(every, Count) and every.of_cycles:
        every = f"{every.amount * values.get('parts_per_cycle', 1)!r} cycles"
    elif isinstance(every, Count):
        every = f"{every.amount / (values.get('makes') or values.get('batch') or 1)!r} cycles"
    if time:
        return {"every": every, "mttr": time, "repair": "constant"}, values
    if values.keys() & {*FIELDS} - {"stops"} != {"mttr"}:
        mend = "Give the length of the regular stop in a column 'Change time'"
        raise FieldError("change_time", f"is missing. {mend}")
    return {"every": every, "mttr": values["mttr"]}, {k: v for k, v in values.items() if k not in FIELDS}


def logged_stops(values: dict[str, Any]) -> dict[str, int]:
    """A count that is not whole is a mean, such as stops a shift, and does not tell how much was logged."""
    stops = values.get("stops", 0)
    if stops >= 1 and stops == int(stops):
        return {"stops": int(stops)}
    return {}


def _mttf(values: dict[str, Any]) -> float | None:
    if "mttf" in values:
        return values["mttf"]
    if values.get("failure_rate") == 0:
        return math.inf
    if "failure_rate" in values:
        return 1 / values["failure_rate"]
    if "mcbf" not in values:
        return None
    if values.get("parts_per_cycle", 1) != 1:
        raise FieldError("mcbf", "can count cycles or parts, which differ here. Give MTBF as a time")
    if not values.get("cycle_time") and not values.get("rate"):
        raise FieldError("mcbf", "needs the rate or cycle time in the same row. Give it there")
    cycle = values.get("cycle_time") or 1 / values["rate"]
    return values["mcbf"] * cycle


def _mttr(values: dict[str, Any]) -> float | None:
    if "mttr" in values:
        return values["mttr"]
    if values.get("repair_rate"):
        return 1 / values["repair_rate"]
    if values.get("stops") and "downtime" in values:
        return values["downtime"] / values["stops"]
    if values.get("downtime"):
        raise FieldError("stops", "there is downtime but no number of stops. Give that, or mttr")
    return None


def _run_time(values: dict[str, Any]) -> float | None:
    if "run_time" in values or not {"scheduled_time", "downtime"} <= values.keys():
        return values.get("run_time")
    if values["downtime"] >= values["scheduled_time"]:
        raise FieldError("downtime", "fills all the scheduled time. Check both, and their units")
    return values["scheduled_time"] - values["downtime"]
