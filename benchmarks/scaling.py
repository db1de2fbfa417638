"""Interstage against itself: larger work, more cores, and starting up."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import interstage
from benchmarks.against import Row
from benchmarks.common import cases, seconds, timed
from benchmarks.log_reading import seconds_to_fit
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate


def random_line(stations: int, seed: int, **keys: Any) -> dict[str, Any]:
    """An invented line with buffers of 10."""
    draw = np.random.default_rng(seed).uniform
    rows = [
        {
            "name": f"S{i}",
            "rate": draw(0.95, 1.15),
            "mttf": draw(60, 300),
            "mttr": draw(4, 16),
            "buffer": 10 * (i < stations - 1),
        }
        for i in range(stations)
    ]
    return {"name": f"Line {seed}", "stations": rows, **keys}


def _row(work: str, small: float, large: float, target: str) -> Row:
    return work, f"{small:.2f} s and {large:.2f} s", large / small, target


def _peak(run: Callable[[], object]) -> int:
    tracemalloc.start()
    run()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def stations() -> Iterator[Row]:
    def simulation(count: int, flow: str, engine: Engine, time: float) -> Callable[[], object]:
        scenario = interstage.load({"lines": [random_line(count, 0, flow=flow)]})
        made = interstage.evaluate(scenario, precision=0.01, bottleneck=False).lines[0].throughput
        run = Planner(scenario.lines[0]).run(np.array(scenario.lines[0].installed), engine, 0, time * made, 1)
        return partial(replicate, run, range(LANES))

    for flow, engine in (("fluid", Engine.FLUID), ("parts", Engine.RECURSION)):
        small, large = (seconds(simulation(count, flow, engine, 1e6)) for count in (10, 100))
        yield _row(f"Ten times the stations, {flow}", small, large, "20 or less")
    short, long = (_peak(simulation(100, "parts", Engine.RECURSION, time)) for time in (1e4, 1e6))
    yield (
        "Memory of a run 100 times as long",
        f"{short / 1e6:.1f} MB and {long / 1e6:.1f} MB",
        long / short,
        "1",
    )


def real_lines() -> Iterator[Row]:
    def evaluation(scenario: Any) -> Callable[[], object]:
        return partial(interstage.evaluate, interstage.load(scenario), bottleneck=False)

    def conveyors(times: int) -> Any:
        scenario = interstage.example("bottling-hall").to_dict()
        for station in scenario["lines"][0]["stations"][:-1]:
            if "per_metre" in (buffer := station["buffer"]):
                buffer |= {"size": f"{times * float(buffer['size'].split()[0])} m", "max": None}
        return scenario

    def pallets(times: int) -> Any:
        line = random_line(10, 0, flow="parts")
        for station in line["stations"]:
            station["buffer"] *= times
        back = {"size": 20 * times, "travel_time": 3}
        return {
            "lines": [line | {"loops": [{"from": "S1", "to": "S8", "pallets": 40 * times, "return": back}]}]
        }

    for work, made in (("the conveyors' length", conveyors), ("the pallets and their places", pallets)):
        small, large = evaluation(made(1)), evaluation(made(10))
        work, measured, ratio, target = _row(
            f"Ten times {work}", seconds(small), seconds(large), "10 or less"
        )
        yield work, f"{measured}; {_peak(small) / 1e6:.0f} MB and {_peak(large) / 1e6:.0f} MB", ratio, target
    plain, hall = (seconds(evaluation(each)) for each in ({"lines": [random_line(20, 0)]}, conveyors(1)))
    yield _row("A plain line of 20 stations, and the bottling hall", plain, hall, "10 or less")


def storage() -> Iterator[Row]:
    tens = [case for case in cases("splits") if case["id"].endswith(" 10")]
    interstage.size(tens[0]["scenario"], total=1)
    small, large = (
        sum(
            timed(partial(interstage.size, case["scenario"], total=factor * case["total"]))[0]
            for case in tens
        )
        for factor in (1, 10)
    )
    yield _row("Ten times the storage, `size --total` on three lines", small, large, "2 or less")


def lines() -> Iterator[Row]:
    def sizing(count: int) -> float:
        plant = {"lines": [random_line(10, seed) for seed in range(count)], "buffer_defaults": {"cost": 100}}
        return timed(lambda: interstage.size(plant, budget=15_000 * count))[0]

    sizing(2)
    yield _row("Ten times the lines (5 to 50), `size --budget`", sizing(5), sizing(50), "12 or less")


def logs() -> Iterator[Row]:
    yield _row(
        "Ten times the rows of a log (to a million)",
        seconds_to_fit(100_000),
        seconds_to_fit(1_000_000),
        "12 or less",
    )


def cores() -> Iterator[Row]:
    case = next(case for case in cases("splits") if case["id"] == "paced 20")
    two, one = (
        seconds(partial(interstage.size, case["scenario"], total=case["total"], jobs=jobs), 1)
        for jobs in (2, 1)
    )
    yield _row("Two cores and one, `size --total` on 20 stations", two, one, "1.7 or more")


def start() -> Iterator[Row]:
    bare, helping = (
        seconds(partial(subprocess.run, [sys.executable, *words], capture_output=True, check=True), 9)
        for words in (["-c", "import numpy"], ["-m", "interstage", "--help"])
    )
    yield _row("`import numpy` and `interstage --help`", bare, helping, "3 or less")
