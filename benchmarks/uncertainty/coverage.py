"""How often the ranges hold the truth: python -m benchmarks.uncertainty.coverage [LOGS [LINE ...]] [--search NAME]

Each invented line is known exactly. For each of many logs that it might write, the line is loaded from that log and
sized for profit, and one what-if is compared. The truth of each answer is then simulated on the known line. A log
covers a fixed amount of output, so each machine's running time is exact and its count of stops is Poisson.
"""

import argparse
from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any, NamedTuple, get_args

import numpy as np

import interstage
from benchmarks.common import ANSWER_ONLY, print_table
from evaluators.models import Models
from evaluators.protocol import Floats
from evaluators.simulation.settings import Settings
from interstage.options import Search, SizeOptions
from optimizer.money import money
from scenarios.reading.files import Upload

HOURS = {"short": 40, "long": 400}  # about 25 and 250 stops of each machine
TAILS = {"light": {"gamma": 0.7}, "heavy": {"lognormal": 2.5}}

_TRUTH_SEED = 987_654
_RUNS: dict[str, Any] = {"jobs": 1, "precision": 0.003}
_QUICKER = 0.7  # the what-if: the second station's repairs take this share of their time
_MONEY = {"hours_per_year": 6000, "years": 5}


def _stations(*rows: tuple[float, float, float], buffer: float) -> list[dict[str, Any]]:
    """A station for each rate, MTTF and MTTR, with the same `buffer` between each two."""
    stations = [
        {"name": f"S{i}", "rate": rate, "mttf": mttf, "mttr": mttr, "buffer": buffer}
        for i, (rate, mttf, mttr) in enumerate(rows, 1)
    ]
    del stations[-1]["buffer"]
    return stations


def _assembly() -> dict[str, Any]:
    """S1 and S2 feed S3, and pallets carry the assemblies from there to S5."""
    rows = (2.2, 90, 6), (4.5, 110, 8), (2.1, 70, 4), (2.25, 100, 7), (2.2, 80, 5), (2.3, 120, 8)
    stations = _stations(*rows, buffer=4)
    stations[0]["to"] = "S3"
    stations[2]["takes"] = {"S1": 1, "S2": 2}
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
    """An estimate and its range, beside the true value."""

    estimate: float
    low: float
    high: float
    truth: float


class KnownLine:
    """An invented line whose failure data are known exactly. It writes logs, and gives the truth of answers."""

    def __init__(self, plan: dict[str, Any], repair: dict[str, float], precision: float = 0.001) -> None:
        self.plan = deepcopy(plan)
        self._repair = repair
        for station in self.plan["lines"][0]["stations"]:
            station["repair"] = repair
        self.what_if = [{"name": "Quicker repairs", "scale": {"S2.mttr": _QUICKER}}]
        self._scenario = interstage.load(self.plan)
        self._models = Models(self._scenario.lines[0], "auto", Settings(_TRUTH_SEED, precision))
        truth = interstage.compare(
            self._scenario, what_if=self.what_if, seed=_TRUTH_SEED, precision=0.3 * precision
        )
        self.installed = truth.lines[0]
        self.what_if_gain = truth.what_ifs[0].profit_gain
        self._gains: dict[tuple[float, ...], float] = {}

    def profit_gain(self, result: interstage.SizeResult) -> float:
        """What the recommendation truly adds."""
        sizes = tuple(result.lines[0].design)
        if sizes not in self._gains:
            (measured,) = self._models.measure(np.array(sizes, dtype=float))
            self._gains[sizes] = measured.performance.throughput - self.installed.throughput
        worth = money(self._scenario.lines[0], self._scenario.time_unit)
        assert worth is not None
        return worth.value * self._gains[sizes] - worth.annuity * result.capital

    def as_logged(self, hours: float, random: np.random.Generator) -> interstage.Scenario:
        """The line as the reader understands it from a log of what it makes in about so many hours."""
        rows = ["Machine,Duration (min)"]
        running = {}
        for given, found in zip(self._scenario.lines[0].stations, self.installed.stations, strict=True):
            assert found.working and given.mttf and given.mttr
            running[given.name] = found.working * hours * 60
            stops = random.poisson(running[given.name] / given.mttf)
            lengths = given.mttr * self._lengths(random, stops)
            rows += [f"{given.name},{length:.4f}" for length in np.maximum(lengths, 1e-4)]
        return interstage.load(
            self.plan, stops=Upload("stops.csv", "\n".join(rows).encode()), run_time=running
        )

    def _lengths(self, random: np.random.Generator, count: int) -> Floats:
        """Draw repair times with a mean of 1."""
        ((shape, cv),) = self._repair.items()
        if shape == "gamma":
            return random.gamma(cv**-2, cv**2, count)
        variance = np.log1p(cv**2)
        return random.lognormal(-variance / 2, np.sqrt(variance), count)


def answers(
    known: KnownLine, scenario: interstage.Scenario, seed: int, search: str = SizeOptions.search
) -> list[Answer]:
    """The recommendation's profit gain, the installed throughput, and the what-if's profit gain."""
    sized = interstage.size(scenario, profit=True, search=search, seed=seed, **_RUNS, **ANSWER_ONLY)
    compared = interstage.compare(scenario, what_if=known.what_if, seed=seed, **_RUNS)
    (installed,) = sized.baseline.lines
    (what_if,) = compared.what_ifs
    return [
        Answer(sized.profit_gain, *sized.uncertainty.profit_gain, known.profit_gain(sized)),
        Answer(installed.throughput, *installed.throughput_range, known.installed.throughput),
        Answer(what_if.profit_gain, *what_if.uncertainty.profit_gain, known.what_if_gain),
    ]


def scored(found: Sequence[Answer]) -> list[str]:
    """How often the range held, and its mean width over that of the middle 90% of the errors."""
    estimate, low, high, truth = np.array(found).T
    errors = np.ptp(np.quantile(estimate - truth, [0.05, 0.95]))
    return [f"{np.mean((low <= truth) & (truth <= high)):.1%}", f"{np.mean(high - low) / errors:.2f}"]


def rows(logs: int, names: list[str], search: str) -> Iterator[list[str]]:
    for name in names:
        for t, (tail, repair) in enumerate(TAILS.items()):
            known = KnownLine(LINES[name], repair)
            for length, hours in HOURS.items():
                random = np.random.default_rng([list(LINES).index(name), t, hours])
                found = [answers(known, known.as_logged(hours, random), seed, search) for seed in range(logs)]
                gains, throughputs, what_ifs = zip(*found, strict=True)
                half = np.median([(gain.high - gain.low) / 2 / gain.truth for gain in gains if gain.truth])
                scores = scored(gains) + scored(throughputs) + scored(what_ifs)
                yield [name, tail, length, f"±{half:.0%}", *scores]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", nargs="?", type=int, default=200)
    parser.add_argument("lines", nargs="*", default=list(LINES))
    parser.add_argument("--search", choices=get_args(Search), default=SizeOptions.search)
    arguments = parser.parse_args()
    columns = ["Line", "Tail", "Log", "Range"]
    for answer in ("`size`", "Throughput", "What-if"):
        columns += [f"{answer}: held", "Width"]
    print_table(columns, rows(arguments.logs, arguments.lines, arguments.search))
