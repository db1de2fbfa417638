"""The keywords of the questions and of `report`, each with its default, its limits and its help.

The annotations are those of checked values: `interstage.checking` turns '0.1%' into 0.001, for example.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from scenarios.errors import Problem
from scenarios.keywords import Control, keyword

Method = Literal["auto", "exact", "equivalent", "decomposition", "simulation"]
Search = Literal["auto", "grid", "optuna", "marginal", "quick"]

INSTALLED = "installed"  # as a total: the storage that the lines have


@dataclass(frozen=True)
class BaseOptions:
    """The base of every model here."""

    def conflicts(self) -> Iterator[Problem]:
        """Yield a problem for each keyword that is valid alone, but not beside the others."""
        yield from ()


@dataclass(frozen=True)
class MethodOptions(BaseOptions):
    """How a line's performance is worked out."""

    method: Method = keyword(
        "auto",
        "auto (exact where a model fits, else simulation), exact, equivalent, decomposition or simulation.",
        metavar="NAME",
        control=Control(
            "computing",
            "Method",
            empty="Automatic",
            choices={
                "simulation": "Simulation",
                "decomposition": "Decomposition (quick, approximate)",
                "equivalent": "Equivalent machine (approximate)",
                "exact": "Exact (two stations)",
            },
        ),
    )
    seed: int = keyword(
        0,
        "Picks the random numbers. The same scenario and seed give the same result, on any cores or cluster.",
        metavar="N",
        ge=0,
        lt=2**63,
        control=Control("computing", "Seed", "count"),
    )
    precision: float = keyword(
        0.001,
        "Simulate until the half-width of the 95% interval is this share of throughput, such as 0.1%.",
        metavar="SHARE",
        kind="share",
        ge=1e-6,
        le=0.2,
        control=Control("computing", "Precision", "share"),
    )
    effort: float = keyword(
        1.0,
        "Multiplies the cap on simulation work.",
        metavar="FACTOR",
        ge=0.001,
        le=1000,
        control=Control("computing", "Effort", "number"),
    )


@dataclass(frozen=True)
class RunOptions(BaseOptions):
    """Where the work runs, and for how long."""

    time_limit: float | None = keyword(
        None,
        "Seconds after which to return the best found, marked as stopped. Ctrl-C ends a command alike.",
        metavar="SECONDS",
        gt=0,
        control=Control("computing", "Time limit in seconds", "number", empty="the server's"),
    )
    jobs: int | None = keyword(
        None, "How many cores to use. Default: all.", metavar="N", kind="cores", ge=1, le=1024
    )
    scheduler: str | None = keyword(
        None, "The address of a Dask cluster to send the work to.", metavar="ADDRESS", kind="address"
    )


@dataclass(frozen=True)
class Options(MethodOptions, RunOptions):
    """The keywords that every question takes."""


@dataclass(frozen=True)
class RangeOptions(Options):
    """The keywords of a question whose answer has ranges for the error in the failure data."""

    assumed_spread: float = keyword(
        0.3,  # as if each figure rested on about 40 stops: a week or two of log
        "How far off an MTTF or MTTR with no count of stops may be, nine times in ten.",
        metavar="SHARE",
        kind="share",
        ge=0,
        le=1,
        control=Control(
            "certainty",
            "Assumed spread",
            "share",
            hint="How far off an MTBF or MTTR may be where no count of stops is given",
        ),
    )


@dataclass(frozen=True)
class DetailOptions(Options):
    """The keywords of a question that describes one design for each line in detail."""

    shift: float | str | None = keyword(
        None,
        "Give the spread of output over a shift of this length, such as 8h.",
        metavar="TIME",
        control=Control(
            "certainty", "Length of a shift", "time", hint="Such as 8 h. Shows how a shift's output varies"
        ),
    )
    quota: float | None = keyword(
        None,
        "Give the chance that a shift makes this many units. It needs the shift's length too.",
        metavar="UNITS",
        kind="amount",
        control=Control("certainty", "Quota of a shift", "number", hint="Units that it must make"),
    )
    bottleneck: bool = keyword(True, "Find the throughput gained by improving each station.")

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.quota is not None and self.shift is None:
            yield Problem(("quota",), "is for one shift. Give its length too, such as --shift 8h")


@dataclass(frozen=True)
class SearchingOptions(Options):
    """The keywords of a question that searches for designs."""

    search: Search = keyword(
        "auto",
        "auto, grid, optuna, marginal, or quick for a first estimate that the formula alone chooses.",
        metavar="NAME",
        control=Control(
            "computing",
            "Search",
            empty="Automatic",
            choices={
                "grid": "Every design",
                "marginal": "Step by step",
                "optuna": "Optuna",
                "quick": "Quick (by the formula)",
            },
        ),
    )
    trials: int = keyword(
        300,
        "How many trials the optuna search runs.",
        metavar="N",
        ge=1,
        le=1_000_000,
        control=Control("computing", "Optuna's trials", "count"),
    )


@dataclass(frozen=True)
class EvaluateOptions(DetailOptions, RangeOptions):
    """The keywords of `evaluate`."""

    checks: bool = keyword(
        False, "Test the output's up and down spells for exponentiality, beside the equivalent machine's."
    )
    states: bool = keyword(False, "List the state probabilities of an exact model of parts.")


@dataclass(frozen=True)
class SizeOptions(DetailOptions, RangeOptions, SearchingOptions):
    """The keywords of `size`."""

    total: float | str | None = keyword(
        None,
        "Find the best split of this much storage: finished units, a length such as '120 m', or 'installed'.",
        metavar="N",
        kind="storage",
        control=Control(
            "goal", "Total storage", "size", empty="as installed", hint="Places, or a length such as 120 m"
        ),
    )
    target: float | str | None = keyword(
        None,
        "Find the cheapest buffers that reach this throughput, such as 460 or '27600/h'.",
        metavar="RATE",
        control=Control("goal", "Target output", "rate", hint="Such as 27600/h"),
    )
    budget: float | None = keyword(
        None,
        "Find the most output for this capital.",
        metavar="MONEY",
        kind="amount",
        control=Control("goal", "Budget", "money"),
    )
    profit: bool = keyword(False, "Find the most yearly profit.")
    sensitivity: bool = keyword(
        True, "Find what is lost if MTTF or MTTR is 20% off, and how far each size may move."
    )
    storage: str | None = keyword(
        None,
        "A file or database URL that keeps the optuna study, so that a later run resumes it.",
        metavar="FILE|URL",
        kind="address",
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        goals = [name for name in ("total", "target", "budget") if getattr(self, name) is not None]
        if self.profit:
            goals.append("profit")
        if len(goals) > 1:
            yield Problem((goals[1],), f"--{goals[0]} is given too. Choose one goal")


@dataclass(frozen=True)
class TradeoffOptions(RangeOptions, SearchingOptions):
    """The keywords of `tradeoff`."""

    budget: float | None = keyword(
        None,
        "Run the curve along capital, up to this much. With no end given, it ends where little more is gained.",
        metavar="MONEY",
        kind="amount",
        control=Control("curve", "Up to a budget of", "money"),
    )
    total: float | str | None = keyword(
        None,
        "Run the curve along storage, up to this much: finished units, or a length such as '120 m'.",
        metavar="N",
        kind="storage",
        control=Control("curve", "Or up to a storage of", "size"),
    )
    points: int = keyword(
        11,
        "How many amounts to try. Those that buy the same design count once.",
        metavar="N",
        ge=2,
        le=200,
        control=Control("curve", "Points", "count"),
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.total is not None and self.budget is not None:
            yield Problem(("budget",), "--total is given too. Choose one end for the curve")


@dataclass(frozen=True)
class CompareOptions(RangeOptions, SearchingOptions):
    """The keywords of `compare`. The what-ifs themselves are part of the scenario."""


@dataclass(frozen=True)
class CsvOptions(BaseOptions):
    """The form of a CSV file."""

    csv: Literal["comma", "semicolon"] = keyword(
        "comma",
        "For a .csv file: comma, or semicolon with decimal commas, as Excel expects in much of Europe.",
        metavar="FORM",
    )


@dataclass(frozen=True)
class ReportOptions(CsvOptions):
    """What a report says of itself, and the form of its CSV."""

    title: str | None = keyword(
        None,
        "The report's title, in place of the question and the lines' names.",
        kind="heading",
        max_length=200,
        control=Control("heading", "Title"),
    )
    author: str | None = keyword(
        None,
        "The report's author, who asks for the capital.",
        metavar="NAME",
        kind="heading",
        max_length=200,
        control=Control("heading", "Author"),
    )
    date: str | None = keyword(
        None,
        "The report's date, shown as it is written. Without it the report holds no date.",
        kind="day",
        max_length=200,
        control=Control("heading", "Date"),
    )


QUESTION_OPTIONS: dict[str, type[Options]] = {
    "evaluate": EvaluateOptions,
    "size": SizeOptions,
    "tradeoff": TradeoffOptions,
    "compare": CompareOptions,
}
