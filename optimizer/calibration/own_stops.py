"""From the stops that a log shows of a machine to the machine's own.

Most logs show every stop whole, and only the time between them needs a factor. A log of the line shows only the
stops that outlast the buffers, and of those only the rest. If the buffers bridge a time b, a logged length L was a
stop of L + b. The stops shorter than b are not seen at all. They are taken to end at the same rate h as the short ones
among the logged, so there are exp(h b) - 1 of them for each that is seen. That is exact for exponential stops, and
leaves the tail of any others as it was logged. The tail is what more room would have to bridge.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from scenarios.model.stations import FailureMode, Machine
from scenarios.model.values.distributions import Repair
from scenarios.samples import thinned

_MOST_UNSEEN = 4.0  # for each stop that is seen. More would rest only on the shape of a few short ones.


class Correction(NamedTuple):
    """What turns one machine's logged stops into its own."""

    mttf: float = 1.0  # a factor on the logged time between stops
    length: float = 1.0  # a factor on the logged lengths
    bridged: float = 0.0  # the time for which a logged stop has lasted when it is first seen


def corrected(machine: Machine, correction: Correction) -> Any:
    """Return a machine or station with its own stops, and with no `mttf_basis` stated."""
    changes = _own_stops(machine, correction)
    if machine.failure_modes:
        changes["failure_modes"] = tuple(
            mode.model_copy(update=_own_stops(mode, correction)) for mode in machine.failure_modes
        )
    copy = machine.model_copy(update=changes | {"mttf_basis": "running"})
    copy.model_fields_set.discard("mttf_basis")
    return copy


def _own_stops(logged: Machine | FailureMode, correction: Correction) -> dict[str, Any]:
    """Return the keys that change. A regular stop, which has no `mttf`, is planned and was not logged."""
    if logged.mttf is None or logged.mttr is None:
        return {}
    mttf = logged.mttf * correction.mttf
    if correction.length == 1 and not correction.bridged:
        return {"mttf": mttf}

    mttr = logged.mttr * correction.length
    if not (logged.repair and logged.repair.samples):
        return {"mttf": mttf, "mttr": mttr}
    seen = np.array(logged.repair.samples)
    seen *= mttr / seen.mean()
    rate = math.log(2) / float(np.median(seen))
    unseen_for_each = math.expm1(min(rate * correction.bridged, math.log1p(_MOST_UNSEEN)))
    count = round(len(seen) * unseen_for_each)
    quantiles = (np.arange(count) + 0.5) / max(count, 1)
    unseen = -np.log1p(quantiles * math.expm1(-rate * correction.bridged)) / rate
    lengths = np.append(unseen, seen + correction.bridged)
    return {
        "mttf": mttf,
        "mttr": float(lengths.mean()),
        "repair": Repair.model_construct(samples=tuple(thinned(lengths))),
    }
