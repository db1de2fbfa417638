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
from interstage.calls.fields.uncertainty import Ranges
from scenarios.reading.files import Upload

Row = tuple[str, str]

_REPAIR = {"lognormal": 1.5}
_STATIONS = coverage.LINES["four"]["lines"][0]["stations"]
MACHINES = [PlainMachine(s["rate"], s["mttf"], s["mttr"], _REPAIR["lognormal"]) for s in _STATIONS]
INSTALLED = [station["buffer"] for station in _STATIONS[:-1]]

_LOGS, _LONG_LOGS = 200, 12
_SHIFT, _SHIFTS, _QUOTA = 480, 20_000, 222_000


def failures_only(hours: int, seed: int) -> tuple[Upload, dict[str, float]]:
    """The log of the installed line, with no waits in it; and the working times, which a plant would not know."""
    stops, (made,) = run(MACHINES, INSTALLED, 60 * hours, 1, seed)
    rows = ["Machine,Duration (min)", *(f"S{i + 1},{length:.4f}" for i, _, length in stops)]
    worked = {f"S{i + 1}": made / machine.rate for i, machine in enumerate(MACHINES)}
    return Upload("stops.csv", "\n".join(rows).encode()), worked


def wear() -> Iterator[Row]:
    """Even so long a log has its luck. The same log with its true working times shows the correction alone."""
    known, errors = coverage.KnownLine(coverage.LINES["four"], _REPAIR, precision=0.0003), []
    for seed in range(_LONG_LOGS):
        log, worked = failures_only(6000, seed)
        found, told = (
            interstage.size(
                interstage.load(known.plan, stops=log, **hours), search="quick", seed=seed, **ANSWER_ONLY
            )
            for hours in ({"scheduled_time": "6000 h"}, {"run_time": worked})
        )
        made, earned = found.baseline.lines[0].throughput, found.profit_gain
        errors.append(
            {
                "throughput, against the truth": made / known.installed.throughput - 1,
                "profit gain, against the truth": earned / known.profit_gain(found) - 1,
                "throughput, against true working times": made / told.baseline.lines[0].throughput - 1,
                "profit gain, against true working times": earned / told.profit_gain - 1,
            }
        )
    for name in errors[0]:
        each = np.array([error[name] for error in errors])
        spread = f"{each.mean():+.2%} on average, from {each.min():+.2%} to {each.max():+.2%}"
        yield f"{_LONG_LOGS} logs of 6,000 h with no waits: {name}", spread


def short_logs() -> Iterator[Row]:
    known = coverage.KnownLine(coverage.LINES["four"], _REPAIR)
    logged = (
        interstage.load(known.plan, stops=failures_only(80, k)[0], scheduled_time="80 h")
        for k in range(_LOGS)
    )
    found = [coverage.answers(known, scenario, seed) for seed, scenario in enumerate(logged)]
    for name, kind in zip(("profit gain", "throughput", "what-if"), zip(*found, strict=True), strict=True):
        held, width = coverage.scored(list(kind))
        yield f"{_LOGS} logs of 80 h with no waits: {name}", f"held {held}, width {width}"


def shifts() -> Iterator[Row]:
    known = coverage.KnownLine(coverage.LINES["four"], _REPAIR)
    result = interstage.size(known.plan, shift=_SHIFT, quota=_QUOTA, **ANSWER_ONLY)
    for name, line in (("installed", result.baseline.lines[0]), ("recommended", result.lines[0])):
        made = np.array(run(MACHINES, [buffer.size for buffer in line.buffers], _SHIFT, _SHIFTS, 0).outputs)
        errors = (
            np.array([line.shift.p10, line.shift.p50, line.shift.p90]) / np.quantile(made, [0.1, 0.5, 0.9])
            - 1
        )
        chances = f"chance {line.shift.chance_of_quota:.3f} against {np.mean(made >= _QUOTA):.3f}"
        yield f"A shift of 8 h, {name}", f"p10, p50 and p90 within {abs(errors).max():.2%}, {chances}"


def cost() -> Iterator[Row]:
    """The processor time of `size` that goes into the ranges, over that of all the rest."""
    spent = [0.0]

    def counted(method: Any) -> Any:
        def timed(*arguments: Any) -> Any:
            start, value = time.process_time(), method(*arguments)
            spent[0] += time.process_time() - start
            return value

        return timed

    for name in ("two-machines", "three-machines", "bottling", "bottling-hall", "assembly", "plant"):
        scenario = interstage.example(name)
        interstage.size(scenario, jobs=1)
        with patch.multiple(Ranges, __init__=counted(Ranges.__init__), sizing=counted(Ranges.sizing)):
            spent[0], start = 0.0, time.process_time()
            interstage.size(scenario, jobs=1)
            rest = time.process_time() - start - spent[0]
        yield f"Time added to `size`: {name}", f"{1000 * spent[0]:.0f} ms, {spent[0] / rest:.0%}"


if __name__ == "__main__":
    named = {check.__name__: check for check in (wear, short_logs, shifts, cost)}
    print_table(["Check", "Found"], (row for name in sys.argv[1:] or named for row in named[name]()))
