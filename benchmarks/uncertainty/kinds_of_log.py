"""What each kind of log gives: python -m benchmarks.uncertainty.kinds_of_log accuracy|coverage [LOGS [KIND ...]]

A plain simulation that shares no code with Interstage writes the logs of one invented line. The truth of each answer
is simulated on that line's known figures.
"""

import argparse
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, print_table
from benchmarks.uncertainty import plain_logs
from benchmarks.uncertainty.coverage import HOURS, KnownLine, answers, scored
from benchmarks.uncertainty.plain_line import PlainMachine, Record, run
from scenarios.reading.files import Upload

_LONG_LOG = 4000  # hours
_FINE = 0.0005  # the precision of a throughput that is set beside those from so long a log
_COARSE = 0.001  # and beside the shorter ones
_BURSTS = 2.3  # the CV of the times between stops in the public log of a bottling line


class LogKind(NamedTuple):
    write: Callable[[Record], Upload]
    plant: list[PlainMachine]
    logged_at: str | None = None


KINDS = {
    "stops": LogKind(plain_logs.own_stops, plain_logs.machines()),
    "states": LogKind(plain_logs.states, plain_logs.machines()),
    "states-bursts": LogKind(plain_logs.states, plain_logs.machines(life_cv=_BURSTS)),
    "line": LogKind(plain_logs.line_stops, plain_logs.machines(), "S2"),
    "line-light": LogKind(plain_logs.line_stops, plain_logs.machines(0.7, "gamma"), "S2"),
    "line-heavy": LogKind(plain_logs.line_stops, plain_logs.machines(2.5), "S2"),
    "line-bursts": LogKind(plain_logs.line_stops, plain_logs.machines(life_cv=_BURSTS), "S2"),
}


def _known(kind: LogKind, precision: float) -> KnownLine:
    machine = kind.plant[0]
    return KnownLine(plain_logs.known_plan(kind.plant), {machine.repair: machine.cv}, precision)


def _as_logged(kind: LogKind, hours: int, seed: int) -> interstage.Scenario:
    log = kind.write(run(kind.plant, plain_logs.BUFFERS, 60 * hours, 1, seed, plain_logs.FILLER))
    return interstage.load(
        plain_logs.sheet(), stops=log, scheduled_time=f"{hours} h", logged_at=kind.logged_at
    )


def accuracy(logs: int, names: list[str]) -> Iterator[list[str]]:
    """The errors from long logs: their mean, and the largest."""
    for name in names:
        known = _known(KINDS[name], _FINE)
        throughputs = []
        gains = []
        for seed in range(logs):
            scenario = _as_logged(KINDS[name], _LONG_LOG, seed)
            sized = interstage.size(scenario, profit=True, seed=seed, precision=_FINE, jobs=1, **ANSWER_ONLY)
            throughputs.append(sized.baseline.lines[0].throughput / known.installed.throughput)
            gains.append(sized.profit_gain / known.profit_gain(sized))
        row = [name]
        for ratios, decimals in ((throughputs, 2), (gains, 1)):
            errors = np.array(ratios) - 1
            row += [f"{errors.mean():+.{decimals}%}", f"{abs(errors).max():.{decimals}%}"]
        yield row


def coverage(logs: int, names: list[str]) -> Iterator[list[str]]:
    """How often the ranges from shorter logs hold the truth."""
    for name in names:
        for length, hours in HOURS.items():
            known = _known(KINDS[name], _COARSE)
            found = [answers(known, _as_logged(KINDS[name], hours, seed), seed) for seed in range(logs)]
            gains, throughputs, what_ifs = zip(*found, strict=True)
            half = np.median([(gain.high - gain.low) / 2 / gain.truth for gain in gains if gain.truth])
            yield [name, length, f"±{half:.0%}", *scored(gains), *scored(throughputs), *scored(what_ifs)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=["accuracy", "coverage"])
    parser.add_argument("logs", nargs="?", type=int, default=200)
    parser.add_argument("kinds", nargs="*", default=list(KINDS))
    arguments = parser.parse_args()
    if arguments.study == "accuracy":
        columns = ["Log", "Throughput: mean error", "Largest", "Profit gain: mean error", "Largest"]
        print_table(columns, accuracy(arguments.logs, arguments.kinds))
    else:
        columns = ["Log", "Length", "Range"]
        for answer in ("`size`", "Throughput", "What-if"):
            columns += [f"{answer}: held", "Width"]
        print_table(columns, coverage(arguments.logs, arguments.kinds))
