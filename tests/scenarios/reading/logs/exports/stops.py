"""Draws stops and writes them as a log.

A row is a template over one stop: its machine m, start s, end e, minutes d, reason r and number n.
"""

import datetime as dt
import random
from collections import defaultdict
from typing import NamedTuple

from scenarios.reading.files import Upload

MACHINES = "Filler,Capper,Packer"
FAULTS = "Jam,Drive fault,Sensor fault"
BEGIN = dt.datetime(2025, 3, 13, 6)
MINUTE = dt.timedelta(minutes=1)
SECOND = dt.timedelta(seconds=1)
SE = "{m},{s},{e},{r}"
PLAIN = "Machine,Start,End,Reason"
SEMI = "{s:%d.%m.%Y};{m};{s:%H:%M};{e:%H:%M};{r}"


class Export(NamedTuple):
    """`right` has each machine's stops and MTTR, and perhaps MTTF. `asks` is a word of a fair refusal."""

    file: Upload
    right: dict | None
    asks: str | None = None


def draw(machines=MACHINES, faults=FAULTS, others="", longest=40, count=24):
    """Stops in order of time. Those with a reason among `others` are no failures."""
    draws, found = random.Random(machines + faults + others), []
    for machine in machines.split(","):
        now = BEGIN
        for i in range(count):
            now += draws.randint(20, 900) * MINUTE
            minutes, fails = draws.randint(1, longest), not others or i % 2 == 0
            reasons = (faults if fails else others).split(",")
            stop = {"m": machine, "s": now, "e": now + minutes * MINUTE, "d": minutes, "fails": fails}
            found.append(stop | {"r": reasons[i // 2 % len(reasons)], "k": draws.randint(1, 3)})
            now = stop["e"]
    return [stop | {"n": 4100 + n} for n, stop in enumerate(sorted(found, key=lambda stop: stop["s"]))]


def figures(stops):
    lengths = defaultdict(list)
    for stop in stops:
        lengths[stop["m"]] += [stop["d"]] * stop["fails"]
    return {machine: (len(own), sum(own) / len(own)) for machine, own in lengths.items()}


def text(head, rows, encoding="utf-8"):
    return Upload("export.csv", "\n".join([head, *rows, ""]).encode(encoding))


def log(head, row, *, asks=None, encoding="utf-8", then=(), yes=("", ""), pick=("",), stops=None, **drawn):
    """In `row`, y is the first of `yes` for a failure and else the second, h the hours, and p one of `pick`."""
    stops, rows = stops or draw(**drawn), []
    for stop in stops:
        more = {"y": yes[not stop["fails"]], "h": stop["d"] / 60, "p": pick[stop["n"] * 7 % 11 % len(pick)]}
        more |= {"w": stop["h"] if "h" in stop else round(stop["d"] / 60 * stop["k"] * 0.8, 1)}
        made = row(**stop, **more) if callable(row) else row.format(**stop, **more)
        rows += [made] if isinstance(made, str) else made
    return Export(text(head, [*rows, *then], encoding), figures(stops), asks)
