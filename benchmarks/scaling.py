"""Interstage against itself: larger work, more cores, and starting up."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import interstage
from benchmarks.against import Row
from benchmarks.common import cases, peak_megabytes, seconds, timed
from benchmarks.log_reading import seconds_to_fit
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate

_Work = Callable[[], object]


def random_line(stations: int, seed: int, **keys: Any) -> dict[str, Any]:
    """An invented line with buffers of 10."""
    draw = np.random.default_rng(seed).uniform
    rows = [
        {"name": f"S{i}", "rate": draw(0.95, 1.15), "mttf": draw(60, 300), "mttr": draw(4, 16), "buffer": 10}
        for i in range(stations)
    ]
    rows[-1]["buffer"] = 0
    return {"name": f"Line {seed}", "stations": rows, **keys}


def _row(work: str, small: float, large: float, target: str) -> Row:
    return Row(work, f"{small:.2f} s and {large:.2f} s", large / small, target)


def stations() -> Iterator[Row]:
    """How a simulation's time grows with the line, and its memory with the run."""
    for flow, engine in (("fluid", Engine.FLUID), ("parts", Engine.RECURSION)):
        small = seconds(_simulation(10, flow, engine, time=1e6))
        large = seconds(_simulation(100, flow, engine, time=1e6))
        yield _row(f"Ten times the stations, {flow}", small, large, "20 or less")
    short = peak_megabytes(_simulation(100, "parts", Engine.RECURSION, time=1e4))
    long = peak_megabytes(_simulation(100, "parts", Engine.RECURSION, time=1e6))
    yield Row("Memory of a run 100 times as long", f"{short:.1f} MB and {long:.1f} MB", long / short, "1")


def _simulation(stations: int, flow: str, engine: Engine, time: float) -> _Work:
    scenario = interstage.load({"lines": [random_line(stations, 0, flow=flow)]})
    throughput = interstage.evaluate(scenario, precision=0.01, bottleneck=False).lines[0].throughput
    (line,) = scenario.lines
    run = Planner(line).run(np.array(line.installed), engine, warm_up=0, length=time * throughput, batches=1)
    return partial(replicate, run, range(LANES))


def real_lines() -> Iterator[Row]:
    """How an evaluation's time and memory grow with conveyors and with pallets."""
    for work, scaled in (("the conveyors' length", _hall), ("the pallets and their places", _pallet_line)):
        small = _evaluation(scaled(1))
        large = _evaluation(scaled(10))
        row = _row(f"Ten times {work}", seconds(small), seconds(large), "10 or less")
        memory = f"{peak_megabytes(small):.0f} MB and {peak_megabytes(large):.0f} MB"
        yield row._replace(measured=f"{row.measured}; {memory}")
    plain = seconds(_evaluation({"lines": [random_line(20, 0)]}))
    hall = seconds(_evaluation(_hall(1)))
    yield _row("A plain line of 20 stations, and the bottling hall", plain, hall, "10 or less")


def _evaluation(scenario: dict[str, Any]) -> _Work:
    return partial(interstage.evaluate, interstage.load(scenario), bottleneck=False)


def _hall(factor: int) -> dict[str, Any]:
    """The bottling hall, with conveyors that are `factor` times as long."""
    scenario = interstage.example("bottling-hall").to_dict()
    for station in scenario["lines"][0]["stations"][:-1]:
        buffer = station["buffer"]
        if "per_metre" in buffer:
            metres = float(buffer["size"].split()[0])
            buffer["size"] = f"{factor * metres} m"
            buffer["max"] = None
    return scenario


def _pallet_line(factor: int) -> dict[str, Any]:
    """A line with a loop, whose pallets and places are multiplied by `factor`."""
    line = random_line(10, 0, flow="parts")
    for station in line["stations"]:
        station["buffer"] *= factor
    back = {"size": 20 * factor, "travel_time": 3}
    line["loops"] = [{"from": "S1", "to": "S8", "pallets": 40 * factor, "return": back}]
    return {"lines": [line]}


def storage() -> Iterator[Row]:
    """How a sizing's time grows with the total that it splits."""
    ten_stations = [case for case in cases("splits") if case["id"].endswith(" 10")]

    def seconds_to_split(factor: int) -> float:
        total = 0.0
        for case in ten_stations:
            taken, _ = timed(partial(interstage.size, case["scenario"], total=factor * case["total"]))
            total += taken
        return total

    interstage.size(ten_stations[0]["scenario"], total=1)  # to compile
    work = "Ten times the storage, `size --total` on three lines"
    yield _row(work, seconds_to_split(1), seconds_to_split(10), "2 or less")


def lines() -> Iterator[Row]:
    """How a sizing's time grows with the lines that share a budget."""

    def seconds_to_size(count: int) -> float:
        plant = {"lines": [random_line(10, seed) for seed in range(count)], "buffer_defaults": {"cost": 100}}
        taken, _ = timed(lambda: interstage.size(plant, budget=15_000 * count))
        return taken

    seconds_to_size(2)  # to compile
    work = "Ten times the lines (5 to 50), `size --budget`"
    yield _row(work, seconds_to_size(5), seconds_to_size(50), "12 or less")


def logs() -> Iterator[Row]:
    """How the time to fit a stop log grows with its rows."""
    work = "Ten times the rows of a log (to a million)"
    yield _row(work, seconds_to_fit(100_000), seconds_to_fit(1_000_000), "12 or less")


def cores() -> Iterator[Row]:
    """What a second core saves a sizing."""
    case = next(case for case in cases("splits") if case["id"] == "paced 20")
    size = partial(interstage.size, case["scenario"], total=case["total"])
    two = seconds(partial(size, jobs=2), repeats=1)
    one = seconds(partial(size, jobs=1), repeats=1)
    yield _row("Two cores and one, `size --total` on 20 stations", two, one, "1.7 or more")


def start() -> Iterator[Row]:
    """How long the command takes to start, beside the import of NumPy alone."""
    numpy_alone = _seconds_of_python("-c", "import numpy")
    command = _seconds_of_python("-m", "interstage", "--help")
    yield _row("`import numpy` and `interstage --help`", numpy_alone, command, "3 or less")


def _seconds_of_python(*arguments: str) -> float:
    command = [sys.executable, *arguments]
    return seconds(partial(subprocess.run, command, capture_output=True, check=True), repeats=9)
