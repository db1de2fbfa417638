"""Against a plain simulation that stands in for a plant: python -m benchmarks.uncertainty.plant [NAME ...]"""

import sys
import time
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, print_table
from benchmarks.uncertainty import coverage
from benchmarks.uncertainty.plain_line import PlainMachine, run
from interstage.calls.fields.uncertainty import DataRanges

Finding = tuple[str, str]  # what was checked, and what was found

_REPAIR = {"lognormal": 1.5}
_STATIONS = coverage.LINES["four"]["lines"][0]["stations"]
MACHINES = [PlainMachine(s["rate"], s["mttf"], s["mttr"], _REPAIR["lognormal"]) for s in _STATIONS]

_SHIFT = 480  # minutes
_SHIFTS = 20_000
_QUOTA = 222_000


def shifts() -> Iterator[Finding]:
    """How well the spread of a shift's output is foretold, and the chance of its quota."""
    known = coverage.KnownLine(coverage.LINES["four"], _REPAIR)
    result = interstage.size(known.plan, shift=_SHIFT, quota=_QUOTA, **ANSWER_ONLY)
    for name, line in (("installed", result.baseline.lines[0]), ("recommended", result.lines[0])):
        sizes = [buffer.size for buffer in line.buffers]
        made = np.array(run(MACHINES, sizes, _SHIFT, _SHIFTS, seed=0).outputs)
        foretold = np.array([line.shift.p10, line.shift.p50, line.shift.p90])
        errors = foretold / np.quantile(made, [0.1, 0.5, 0.9]) - 1
        chances = f"chance {line.shift.chance_of_quota:.3f} against {np.mean(made >= _QUOTA):.3f}"
        yield f"A shift of 8 h, {name}", f"p10, p50 and p90 within {abs(errors).max():.2%}, {chances}"


def cost() -> Iterator[Finding]:
    """The processor time of `size` that goes into the ranges, over that of all the rest."""
    times: list[float] = []

    def with_timing(method: Any) -> Any:
        def timed(*arguments: Any, **keywords: Any) -> Any:
            start = time.process_time()
            value = method(*arguments, **keywords)
            times.append(time.process_time() - start)
            return value

        return timed

    for name in ("two-machines", "three-machines", "bottling", "bottling-hall", "assembly", "plant"):
        scenario = interstage.example(name)
        interstage.size(scenario, jobs=1)  # to compile
        times.clear()
        with patch.multiple(
            DataRanges, __init__=with_timing(DataRanges.__init__), sizing=with_timing(DataRanges.sizing)
        ):
            start = time.process_time()
            interstage.size(scenario, jobs=1)
            whole = time.process_time() - start
        spent = sum(times)
        yield f"Time added to `size`: {name}", f"{1000 * spent:.0f} ms, {spent / (whole - spent):.0%}"


def _findings(names: list[str]) -> Iterator[Finding]:
    checks = {"shifts": shifts, "cost": cost}
    for name in names or checks:
        yield from checks[name]()


if __name__ == "__main__":
    print_table(["Check", "Found"], _findings(sys.argv[1:]))
