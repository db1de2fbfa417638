"""What every evaluator offers, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

WORKING, DOWN, STARVED, BLOCKED = range(4)  # the columns of `Performance.shares`


class Scores(NamedTuple):
    """What a search needs to know of a batch of designs."""

    throughput: Floats  # (designs,); 0 for a design that would lock up
    mean_level: Floats  # (designs, variables), a loop's that of its return; NaN if unknown


CostFunction = Callable[[Floats], Scores]  # all that a search sees of an evaluator


class ChainMeasures(NamedTuple):
    """The steady state of a two-station line of parts, in its paper's terms.

    The paper's level n counts the parts in the buffer, those at the second station, and the finished ones
    that the first station cannot pass on.
    """

    model: str
    efficiencies: tuple[float, float]
    n_bar: float


class StateProbabilities(NamedTuple):
    """Every state's probability. A machine's state is 0 when it is down, else its phase (1 if it has one)."""

    phases: tuple[tuple[int, ...], ...]  # for each column, the state of every machine, first station first
    probability: Floats  # (level n, column)
    level_distribution: Floats  # the chance that the buffer itself holds 0, 1, ... parts


@dataclass(frozen=True)
class Performance:
    """All the figures of one design. What the model cannot give is None."""

    throughput: float
    ci95: float | None = None
    mean_level: Floats | None = None  # (variables,), parts in machines not counted
    empty: Floats | None = None  # (variables,), share of time; a buffer of size 0 is always both
    full: Floats | None = None
    shares: Floats | None = None  # (stations, 4): WORKING, DOWN, STARVED, BLOCKED, averaged over machines
    work_in_process: float | None = None  # in buffers and, for parts, in machines; in finished units
    chain: ChainMeasures | None = None
    equivalent_spells: tuple[float, float] | None = None  # mean up and down time of the line as one machine
    warnings: tuple[str, ...] = ()
    lead_time: float | None = None  # if it is not simply the work in process over the throughput
    waiting_for_crew: Floats | None = None  # (stations,), share of time, part of DOWN
    crew_utilisation: Floats | None = None  # (crews,), share of their people's time
    crew_wait: Floats | None = None  # (crews,), mean time from a stop to the start of its repair
    made: Floats | None = None  # (stations,), each one's own units in a unit of time, scrap included
    as_flow: bool = False  # whether a line of parts was simulated as a flow


class Evaluator(Protocol):
    """A model prepared for one line: a cheap, picklable cost function.

    Preparing one for a line that it cannot model raises `InputError` with the reason.
    """

    method: ClassVar[str]

    def __call__(self, sizes: Floats) -> Scores:
        """Score each row of `sizes`, an array of designs x variables: see `evaluators.variables`."""
        ...

    def performance(self, sizes: Floats) -> Performance:
        """Everything that the model knows of one design."""
        ...


class Abilities(NamedTuple):
    """What an evaluator can do. The defaults are those of a quick approximation."""

    seconds: float = 1e-5  # estimated, for one design
    exact: bool = False  # whether it solves its model of the line with no approximation
    physical: bool = True  # whether that model follows the real line's rules, and no paper's convention
    misses_random_cycles: bool = False  # whether the line has them, and a search cannot follow it closely
    states: Callable[[float], StateProbabilities] | None = None  # lists its states, for a buffer's size


@runtime_checkable
class Declaring(Evaluator, Protocol):
    """An evaluator that says what it can do."""

    @property
    def abilities(self) -> Abilities: ...


def abilities_of(evaluator: Evaluator) -> Abilities:
    """The abilities that an evaluator declares, or else the defaults."""
    if isinstance(evaluator, Declaring):
        return evaluator.abilities
    return Abilities()
