"""Hard questions beside easy ones."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import interstage
from benchmarks.against import Row
from benchmarks.common import cases, seconds
from benchmarks.scaling import random_line
from interstage.calls.report_data import report_data

_MONEY = {"economics": {"margin": 1, "hours_per_year": 4000, "years": 5}, "buffer_defaults": {"cost": 200}}


def assembly_line() -> dict[str, Any]:
    """Return the 30 invented stations of `random_line` as two branches that join a main line, with two pallet loops."""
    line = random_line(30, 0, flow="parts")
    stations = line["stations"]
    for branch_end, join in ((7, 12), (17, 22)):
        stations[branch_end]["to"] = f"S{join}"
        stations[join]["takes"] = {f"S{branch_end}": 1, f"S{join - 1}": 1}
    back = {"size": 20, "travel_time": 3}
    line["loops"] = [
        {"name": name, "from": start, "to": end, "pallets": {"size": 35, "cost": 100}, "return": back}
        for name, start, end in (("Frames", "S2", "S7"), ("Units", "S22", "S28"))
    ]
    return line


def layouts() -> Iterator[Row]:
    goals: list[tuple[str, dict[str, Any]]] = [("--total", {"total": 290}), ("--profit", {"profit": True})]
    for flag, goal in goals:
        row, tree = (
            seconds(partial(interstage.size, interstage.load({"lines": [line], **_MONEY}), **goal), 1)
            for line in (random_line(30, 0, flow="parts"), assembly_line())
        )
        work = f"`size {flag}` on 30 stations: assembly with two loops, against a row"
        yield Row(work, f"{tree:.2f} s and {row:.2f} s", tree / row, "10 or less")


def targets() -> Iterator[Row]:
    times = []
    for case in cases("splits"):
        if case["id"] in ("mixed 5", "bottling 5", "mixed 10"):
            scenario = interstage.load(case["scenario"])
            ceiling = interstage.evaluate(scenario, bottleneck=False).lines[0].ceiling
            times.append(
                [seconds(partial(interstage.size, scenario, target=s * ceiling), 1) for s in (0.95, 0.997)]
            )
    yield _summed("A target at 99.7% of the ceiling, against one at 95%", times, "3 or less")


def curves() -> Iterator[Row]:
    times = []
    for name in ("bottling", "three-machines", "assembly", "plant"):
        scenario = interstage.example(name)
        result = interstage.size(scenario)
        drawing = seconds(partial(report_data, result, scenario), 1)
        times.append([seconds(partial(interstage.size, scenario), 1), drawing])
    yield _summed("A report's curves and its shift, against their answer", times, "under 1")


def _summed(work: str, times: list[list[float]], target: str) -> Row:
    easy, hard = np.array(times).T
    each = f"line by line {min(hard / easy):.1f} to {max(hard / easy):.1f}"
    measured = f"{hard.sum():.2f} s and {easy.sum():.2f} s for {len(easy)} lines; {each}"
    return Row(work, measured, hard.sum() / easy.sum(), target)
