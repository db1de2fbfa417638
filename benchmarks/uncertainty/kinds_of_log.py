"""What each kind of log gives: python -m benchmarks.uncertainty.kinds_of_log accuracy|coverage [LOGS [KIND ...]]

A plain simulation that shares no code with Interstage writes the logs of one invented line. The truth of each answer
is simulated on that line's known figures.
"""

import argparse
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

import interstage
from benchmarks.common import print_table
from benchmarks.uncertainty import plain_logs
from benchmarks.uncertainty.coverage import HOURS, Answer, KnownLine, answers, scored
from benchmarks.uncertainty.plain_line import PlainMachine, Record, run
from scenarios.reading.files import Upload

_LONG_LOG = 4000  # hours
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


def _answers(kind: LogKind, hours: int, logs: int, precision: float) -> Iterator[list[Answer]]:
    machine = kind.plant[0]
    known = KnownLine(plain_logs.known_plan(kind.plant), {machine.repair: machine.cv}, precision)
    for seed in range(logs):
        log = kind.write(run(kind.plant, plain_logs.BUFFERS, 60 * hours, 1, seed, plain_logs.FILLER))
        scenario = interstage.load(
            plain_logs.sheet(), stops=log, scheduled_time=f"{hours} h", logged_at=kind.logged_at
        )
        yield answers(known, scenario, seed)


def accuracy(logs: int, names: list[str]) -> Iterator[list[str]]:
    """The errors from long logs: their mean, and the largest."""
    for name in names:
        gains, throughputs, _ = zip(*_answers(KINDS[name], _LONG_LOG, logs, 0.0003), strict=True)
        row = [name]
        for found, decimals in ((throughputs, 2), (gains, 1)):
            errors = np.array([answer.estimate / answer.truth - 1 for answer in found])
            row += [f"{errors.mean():+.{decimals}%}", f"{abs(errors).max():.{decimals}%}"]
        yield row


def coverage(logs: int, names: list[str]) -> Iterator[list[str]]:
    """How often the ranges from shorter logs hold the truth."""
    for name in names:
        for length, hours in HOURS.items():
            gains, throughputs, what_ifs = zip(*_answers(KINDS[name], hours, logs, 0.001), strict=True)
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
