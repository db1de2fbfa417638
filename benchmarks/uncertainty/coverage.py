"""How often the ranges hold the truth: python -m benchmarks.uncertainty.coverage [LOGS [LINE ...]]

Each invented line is known exactly. For each of many logs that it might write, the line is loaded from that log and
sized for profit, and one what-if is compared. The truth of each answer is then simulated on the known line. A log
covers a fixed amount of output, so each machine's running time is exact and its count of stops is Poisson.
"""

import sys
from collections.abc import Iterator
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, print_table
from evaluators.models import Models
from evaluators.protocol import Floats
from evaluators.simulation.measuring import Settings
from optimizer.money import money
from scenarios.reading.files import Upload

HOURS = {"short": 40, "long": 400}  # about 25 and 250 stops of each machine
TAILS = {"light": {"gamma": 0.7}, "heavy": {"lognormal": 2.5}}

_TRUTH_SEED = 987_654
_RUNS: dict[str, Any] = {"jobs": 1, "precision": 0.003}
_QUICKER = 0.7  # the what-if: the second station's repairs take this share of their time
_MONEY = {"hours_per_year": 6000, "years": 5}


def _stations(*rows: tuple[float, float, float], buffer: float) -> list[dict[str, Any]]:
    return [
        {"name": f"S{i}", "rate": rate, "mttf": mttf, "mttr": mttr}
        | ({"buffer": buffer} if i < len(rows) else {})
        for i, (rate, mttf, mttr) in enumerate(rows, 1)
    ]


def _assembly() -> dict[str, Any]:
    """S1 and S2 feed S3, and pallets carry the assemblies from there to S5."""
    rows = (2.2, 90, 6), (4.5, 110, 8), (2.1, 70, 4), (2.25, 100, 7), (2.2, 80, 5), (2.3, 120, 8)
    stations = _stations(*rows, buffer=4)
    stations[0]["to"], stations[2]["takes"] = "S3", {"S1": 1, "S2": 2}
    pallets = {"size": 8, "min": 4, "max": 80, "step": 2, "cost": 1500}
    return {
        "stations": stations,
        "loops": [{"name": "Pallets", "from": "S3", "to": "S5", "pallets": pallets}],
    }


_FOUR = (540, 90, 3), (500, 120, 5), (560, 70, 2.5), (580, 100, 4)
_EIGHT = (
    (105, 80, 3),
    (100, 110, 4),
    (98, 70, 2),
    (110, 90, 6),
    (100, 100, 3),
    (103, 120, 5),
    (99, 80, 3),
    (108, 90, 5),
)
LINES: dict[str, dict[str, Any]] = {
    "four": {
        "lines": [{"stations": _stations(*_FOUR, buffer=500)}],
        "buffer_defaults": {"cost": 12, "step": 100},
        "economics": {"margin": 0.02, **_MONEY},
    },
    "eight": {
        "lines": [{"stations": _stations(*_EIGHT, buffer=100)}],
        "buffer_defaults": {"cost": 150, "step": 25},
        "economics": {"margin": 0.05, **_MONEY},
    },
    "assembly": {
        "lines": [_assembly()],
        "buffer_defaults": {"cost": 2000, "step": 2},
        "economics": {"margin": 1.5, **_MONEY},
    },
}


class Answer(NamedTuple):
    estimate: float
    low: float
    high: float
    truth: float


class KnownLine:
    def __init__(self, plan: dict[str, Any], repair: dict[str, float], precision: float = 0.001) -> None:
        self.plan, self._repair = deepcopy(plan), repair
        for station in self.plan["lines"][0]["stations"]:
            station["repair"] = repair
        self.what_if = [{"name": "Quicker repairs", "scale": {"S2.mttr": _QUICKER}}]
        self._scenario = interstage.load(self.plan)
        self._models = Models(self._scenario.lines[0], "auto", Settings(_TRUTH_SEED, precision))
        truth = interstage.compare(
            self._scenario, what_if=self.what_if, seed=_TRUTH_SEED, precision=0.3 * precision
        )
        self.installed, self.what_if_gain = truth.lines[0], truth.what_ifs[0].profit_gain
        self._gains: dict[tuple[float, ...], float] = {}

    def profit_gain(self, result: interstage.SizeResult) -> float:
        """What the recommendation truly adds."""
        (line,), (sized,) = self._scenario.lines, result.lines
        sizes = (*(buffer.size for buffer in sized.buffers), *(loop.pallets for loop in sized.loops))
        if sizes not in self._gains:
            (measured,) = self._models.measure(np.array(sizes, dtype=float))
            self._gains[sizes] = measured.performance.throughput - self.installed.throughput
        worth = money(line, self._scenario.time_unit)
        assert worth is not None
        return worth.value * self._gains[sizes] - worth.annuity * result.capital

    def as_logged(self, hours: float, random: np.random.Generator) -> interstage.Scenario:
        """The line as the reader understands it from a log of what it makes in about so many hours."""
        rows, running = ["Machine,Duration (min)"], {}
        for given, found in zip(self._scenario.lines[0].stations, self.installed.stations, strict=True):
            assert found.working and given.mttf and given.mttr
            running[given.name] = found.working * hours * 60
            lengths = given.mttr * self._lengths(random, random.poisson(running[given.name] / given.mttf))
            rows += [f"{given.name},{length:.4f}" for length in np.maximum(lengths, 1e-4)]
        return interstage.load(
            self.plan, stops=Upload("stops.csv", "\n".join(rows).encode()), run_time=running
        )

    def _lengths(self, random: np.random.Generator, count: int) -> Floats:
        ((shape, cv),) = self._repair.items()
        if shape == "gamma":
            return random.gamma(cv**-2, cv**2, count)
        variance = np.log1p(cv**2)
        return random.lognormal(-variance / 2, np.sqrt(variance), count)


def answers(known: KnownLine, scenario: interstage.Scenario, seed: int) -> list[Answer]:
    """The recommendation's profit gain, the installed throughput, and the what-if's profit gain."""
    sized = interstage.size(scenario, profit=True, search="quick", seed=seed, **_RUNS, **ANSWER_ONLY)
    compared = interstage.compare(scenario, what_if=known.what_if, seed=seed, **_RUNS)
    (installed,), (what_if,) = sized.baseline.lines, compared.what_ifs
    return [
        Answer(sized.profit_gain, *sized.uncertainty.profit_gain, known.profit_gain(sized)),
        Answer(installed.throughput, *installed.throughput_range, known.installed.throughput),
        Answer(what_if.profit_gain, *what_if.uncertainty.profit_gain, known.what_if_gain),
    ]


def scored(found: list[Answer]) -> list[str]:
    """How often the range held, and its mean width over that of the middle 90% of the errors."""
    estimate, low, high, truth = np.array(found).T
    errors = np.ptp(np.quantile(estimate - truth, [0.05, 0.95]))
    return [f"{np.mean((low <= truth) & (truth <= high)):.1%}", f"{np.mean(high - low) / errors:.2f}"]


def rows(logs: int, names: list[str]) -> Iterator[list[str]]:
    for name in names:
        for t, (tail, repair) in enumerate(TAILS.items()):
            known = KnownLine(LINES[name], repair)
            for length, hours in HOURS.items():
                random = np.random.default_rng([list(LINES).index(name), t, hours])
                found = [answers(known, known.as_logged(hours, random), seed) for seed in range(logs)]
                kinds = [list(kind) for kind in zip(*found, strict=True)]
                half = np.median([(each.high - each.low) / 2 / each.truth for each in kinds[0] if each.truth])
                yield [name, tail, length, f"±{half:.0%}", *(cell for kind in kinds for cell in scored(kind))]


if __name__ == "__main__":
    columns = ["Line", "Tail", "Log", "Range", "`size`: held", "Width", "Throughput: held", "Width"]
    print_table(
        [*columns, "What-if: held", "Width"],
        rows(int(sys.argv[1]) if sys.argv[1:] else 200, sys.argv[2:] or list(LINES)),
    )
