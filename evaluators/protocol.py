"""What every evaluator offers, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

WORKING, DOWN, STARVED, BLOCKED = range(4)


class Scores(NamedTuple):
    """What a search needs to know of a batch of allocations."""

    throughput: Floats  # (candidates,)
    mean_level: Floats  # (candidates, buffers); NaN where the model gives none


CostFunction = Callable[[Floats], Scores]  # all that a search sees of an evaluator


class Chain(NamedTuple):
    """The steady state of a two-station line of parts, in its paper's terms.

    The paper's level n counts the parts in the buffer, those at the second station, and the finished ones
    that the first station cannot pass on.
    """

    model: str
    efficiencies: tuple[float, float]
    n_bar: float


class ChainStates(NamedTuple):
    """Every state's probability. A machine's state is 0 when it is down, else its phase (1 if it has one)."""

    phases: tuple[tuple[int, ...], ...]  # for each column, the state of every machine, first station first
    probability: Floats  # (level n, column)
    level_distribution: Floats  # the chance that the buffer itself holds 0, 1, ... parts


@dataclass(frozen=True)
class Performance:
    """One allocation in full. What the model cannot give is None."""

    throughput: float
    ci95: float | None = None
    mean_level: Floats | None = None  # (buffers,), parts in machines not counted
    empty: Floats | None = None  # (buffers,), share of time; a buffer of size 0 is always both
    full: Floats | None = None
    shares: Floats | None = None  # (stations, 4): WORKING, DOWN, STARVED, BLOCKED, averaged over machines
    work_in_process: float | None = None  # in buffers and, for parts, in machines
    chain: Chain | None = None
    equivalent_spells: tuple[float, float] | None = None  # mean up and down time of the line as one machine
    warnings: tuple[str, ...] = ()


class Evaluator(Protocol):
    """A model prepared for one line: a cheap, picklable cost function.

    Preparing one for a line that it cannot model raises `InputError` with the reason.
    """

    method: ClassVar[str]

    def __call__(self, sizes: Floats) -> Scores:
        """Score each row of `sizes`, an array of candidates x buffers."""
        ...

    def performance(self, sizes: Floats) -> Performance:
        """Everything that the model knows of one allocation."""
        ...
