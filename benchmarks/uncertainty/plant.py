"""Against a plain simulation that stands in for a plant: python -m benchmarks.uncertainty.plant [NAME ...]"""

import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any
from unittest.mock import patch

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, print_table
from benchmarks.uncertainty import coverage
from benchmarks.uncertainty.plain_line import PlainMachine, run
from interstage.calls.fields.uncertainty import DataRanges
from scenarios.reading.files import Upload

Finding = tuple[str, str]  # what was checked, and what was found

_REPAIR = {"lognormal": 1.5}
_STATIONS = coverage.LINES["four"]["lines"][0]["stations"]
MACHINES = [PlainMachine(s["rate"], s["mttf"], s["mttr"], _REPAIR["lognormal"]) for s in _STATIONS]
INSTALLED = [station["buffer"] for station in _STATIONS[:-1]]

_LONG_LOGS = 12
_SHIFT = 480  # minutes
_SHIFTS = 20_000
_QUOTA = 222_000


def failures_only(hours: int, seed: int) -> tuple[Upload, dict[str, float]]:
    """The log of the installed line, with no waits in it; and the working times, which a plant would not know."""
    stops, (made,), *_ = run(MACHINES, INSTALLED, 60 * hours, 1, seed)
    rows = ["Machine,Duration (min)"]
    rows += [f"S{i + 1},{length:.4f}" for i, _, length in stops]
    worked = {f"S{i + 1}": made / machine.rate for i, machine in enumerate(MACHINES)}
    return Upload("stops.csv", "\n".join(rows).encode()), worked


def wear() -> Iterator[Finding]:
    """How well the working times are inferred from a long log that has only failures.

    Even so long a log has its luck. The same log with its true working times shows the correction alone.
    """
    known = coverage.KnownLine(coverage.LINES["four"], _REPAIR, precision=0.0003)
    errors = []
    for seed in range(_LONG_LOGS):
        log, worked = failures_only(6000, seed)
        size = partial(interstage.size, search="quick", seed=seed, **ANSWER_ONLY)
        inferred = size(interstage.load(known.plan, stops=log, scheduled_time="6000 h"))
        stated = size(interstage.load(known.plan, stops=log, run_time=worked))
        made = inferred.baseline.lines[0].throughput
        earned = inferred.profit_gain
        errors.append(
            {
                "throughput, against the truth": made / known.installed.throughput - 1,
                "profit gain, against the truth": earned / known.profit_gain(inferred) - 1,
                "throughput, against true working times": made / stated.baseline.lines[0].throughput - 1,
                "profit gain, against true working times": earned / stated.profit_gain - 1,
            }
        )
    for name in errors[0]:
        each = np.array([error[name] for error in errors])
        spread = f"{each.mean():+.2%} on average, from {each.min():+.2%} to {each.max():+.2%}"
        yield f"{_LONG_LOGS} logs of 6,000 h with no waits: {name}", spread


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
    checks = {"wear": wear, "shifts": shifts, "cost": cost}
    for name in names or checks:
        yield from checks[name]()


if __name__ == "__main__":
    print_table(["Check", "Found"], _findings(sys.argv[1:]))
