"""MTTF and MTTR from whichever figures a row gives."""

import math
from typing import Any, NamedTuple

FIELDS = ("mttf", "mttr", "availability", "run_time", "stops", "downtime", "failure_rate", "repair_rate")

_AGREE = 0.01


class FieldError(ValueError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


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
    if mttf is None and "failure_rate" in values:
        mttf = 1 / values["failure_rate"] if values["failure_rate"] else math.inf
    if mttr is None and values.get("repair_rate"):
        mttr = 1 / values["repair_rate"]
    stops, running, down = values.get("stops"), values.get("run_time"), values.get("downtime")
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


def _completed(mttf: float | None, mttr: float | None, share: float | None) -> Stoppage:
    if mttf == 0:
        raise FieldError("mttf", "is 0, yet the machine stops. Give the mean running time between stops")
    if mttr == 0 and share in (None, 1):
        return Stoppage({}, "MTTR 0 was read as never stopping")
    if mttf and mttr:
        implied = mttf / (mttf + mttr)
        differs = share is not None and abs(implied - share) > _AGREE
        warning = f"MTBF and MTTR were used, though the availability given is not their {implied:.1%}"
        return Stoppage({"mttf": mttf, "mttr": mttr}, warning if differs else "")
    if mttf and share:
        return Stoppage({"mttf": mttf, "mttr": mttf * (1 - share) / share} if share < 1 else {})
    if mttr and share:
        return Stoppage({"availability": share, "mttr": mttr})
    if mttr:
        raise FieldError("mttf", "is missing. Beside MTTR give MTBF, availability, or run time and stops")
    raise FieldError(
        "mttr",
        "is missing. The buffer that a line needs depends on how long stops last, which availability or "
        "MTBF alone does not tell. Add an MTTR column (or downtime and stops), or give --stops LOG",
    )
