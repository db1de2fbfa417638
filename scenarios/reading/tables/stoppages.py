"""MTTF and MTTR from whichever figures a row gives."""

import math
from typing import Any, NamedTuple

TOTALS = ("run_time", "scheduled_time", "stops", "downtime")
FIELDS = ("mttf", "mcbf", "mttr", "availability", "failure_rate", "repair_rate", *TOTALS)

DISAGREES = "though the availability given is not"  # in a warning

_AGREE = 0.01


class FieldError(ValueError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class Count(NamedTuple):
    """A tool's life in cycles, or else in units made."""

    amount: float
    of_cycles: bool


class Stoppage(NamedTuple):
    """`keys` is empty for a machine that never stops."""

    keys: dict[str, float]
    warning: str = ""


def stoppage(values: dict[str, Any]) -> Stoppage:
    for field in FIELDS:
        if values.get(field, 0) < 0:
            raise FieldError(field, "must be 0 or more")
    mttf, mttr, share = values.get("mttf"), values.get("mttr"), values.get("availability")
    if share is not None and not 0 < share <= 1:
        raise FieldError("availability", f"must be above 0 and at most 100%, not {100 * share:g}%")
    mttf = _implied_mttf(values) if mttf is None else mttf
    if mttr is None and values.get("repair_rate"):
        mttr = 1 / values["repair_rate"]
    stops, running, down = values.get("stops"), _run_time(values), values.get("downtime")
    if stops:
        mttf = running / stops if mttf is None and running is not None else mttf
        mttr = down / stops if mttr is None and down is not None else mttr
    elif down and mttr is None:
        raise FieldError("stops", "there is downtime but no number of stops. Give that, or mttr")
    elif stops == 0 and not mttf and share in (None, 1):
        return Stoppage({})
    if mttf == math.inf or (not mttf and share == 1):
        return Stoppage({})
    if not mttf and not mttr and share is None and not stops:
        zeros = mttf == 0 or mttr == 0
        return Stoppage({}, "MTBF 0 with MTTR 0 was read as never stopping" if zeros else "")
    return _completed(mttf, mttr, share)


def regular_stop(values: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The row's tool or reel change, if it has one, and the values that are left for its other stops."""
    every, time = values.get("every"), values.get("change_time")
    if not every or every == math.inf:
        if time:
            raise FieldError("every", "is missing. Beside a change time, give how often it is due")
        return {}, values
    if isinstance(every, Count):
        made = values.get("makes") or values.get("batch") or 1
        cycles = every.amount * values.get("parts_per_cycle", 1) if every.of_cycles else every.amount / made
        every = f"{cycles!r} cycles"
    if time is not None:
        return {"every": every, "mttr": time, "repair": "constant"} if time else {}, values
    if values.keys() & {*FIELDS} - {"stops"} != {"mttr"}:
        raise FieldError(
            "change_time", "is missing. Give the length of the regular stop in a column 'Change time'"
        )
    return {"every": every, "mttr": values["mttr"]}, {k: v for k, v in values.items() if k not in FIELDS}


def logged_stops(values: dict[str, Any]) -> dict[str, int]:
    """A count that is not whole is a mean, such as stops a shift, and does not tell how much was logged."""
    stops = values.get("stops", 0)
    return {"stops": int(stops)} if stops >= 1 and stops == int(stops) else {}


def _implied_mttf(values: dict[str, Any]) -> float | None:
    if "failure_rate" in values:
        return 1 / values["failure_rate"] if values["failure_rate"] else math.inf
    if "mcbf" not in values:
        return None
    if values.get("parts_per_cycle", 1) != 1:
        raise FieldError("mcbf", "can count cycles or parts, which differ here. Give MTBF as a time")
    cycle = values.get("cycle_time") or (1 / values["rate"] if values.get("rate") else None)
    if cycle is None:
        raise FieldError("mcbf", "needs the rate or cycle time in the same row. Give it there")
    return values["mcbf"] * cycle


def _run_time(values: dict[str, Any]) -> float | None:
    if "run_time" in values or not {"scheduled_time", "downtime"} <= values.keys():
        return values.get("run_time")
    if values["downtime"] >= values["scheduled_time"]:
        raise FieldError("downtime", "fills all the scheduled time. Check both, and their units")
    return values["scheduled_time"] - values["downtime"]


def _completed(mttf: float | None, mttr: float | None, share: float | None) -> Stoppage:
    if mttf == 0:
        raise FieldError("mttf", "is 0, yet the machine stops. Give the mean running time between stops")
    if mttr == 0 and share in (None, 1):
        return Stoppage({}, "MTTR 0 was read as never stopping")
    if mttf and mttr:
        implied = mttf / (mttf + mttr)
        differs = share is not None and abs(implied - share) > _AGREE
        warning = f"MTBF and MTTR were used, {DISAGREES} their {implied:.1%}"
        return Stoppage({"mttf": mttf, "mttr": mttr}, warning if differs else "")
    if mttf and share:
        return Stoppage({"mttf": mttf, "mttr": mttf * (1 - share) / share} if share < 1 else {})
    if mttr and share:
        return Stoppage({"mttf": float(f"{mttr * share / (1 - share):.12g}"), "mttr": mttr})
    if mttr:
        raise FieldError("mttf", "is missing. Beside MTTR give MTBF, availability, or run time and stops")
    raise FieldError(
        "mttr",
        "is missing. The buffer that a line needs depends on how long stops last, which availability or "
        "MTBF alone does not tell. Add an MTTR column (or downtime and stops), or give --stops LOG",
    )
