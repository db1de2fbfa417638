"""The papers' own measures of a line."""

from typing import Any, Self

from pydantic import Field

from interstage.results.base import Figures


class _Detail(Figures):
    """A piece of a result that has the same fields as one of the evaluators' named tuples."""

    @classmethod
    def from_record(cls, record: Any) -> Self | None:
        """Make it from that named tuple, if the method gives one."""
        if record is None:
            return None
        return cls(**record._asdict())


class ChainStates(Figures):
    """The steady-state probabilities of an exact model of parts."""

    phases: list[list[int]] = Field(
        description="For each column, every machine's state: 0 down, else its phase"
    )
    probability: list[list[float]] = Field(description="A row for each of the paper's levels n")
    level_distribution: list[float] = Field(description="The chance that the buffer holds 0, 1, ... parts")


class Chain(_Detail):
    """The measures of an exact model of parts. The papers' level counts parts in the machines too."""

    model: str
    efficiencies: tuple[float, float]
    n_bar: float
    states: ChainStates | None = None


class EquivalentMachine(Figures):
    """The whole line as one machine."""

    uptime: float
    downtime: float

    @classmethod
    def from_spells(cls, means: tuple[float, float] | None) -> Self | None:
        """Make it from the mean up and down spells, if the method gives them."""
        if means is None:
            return None
        uptime, downtime = means
        return cls(uptime=uptime, downtime=downtime)


class Spells(_Detail):
    """The simulated spells of one kind at the line's output."""

    observed: int = Field(description="How many spells")
    mean: float
    ci95: float
    cv: float
    cox_oakes: float = Field(description="Standard normal for exponential spells; below 0 if they vary more")
    p_value: float


class StateTime(Figures):
    """The share of time that the line spends in one state of its machines and buffers."""

    number: int | None = Field(
        description="In appendix 3 of Van Oudheusden and Janssens, if it is listed there"
    )
    machines: list[str]
    buffers: list[str]
    share: float


class Checks(Figures):
    """The simulated spells at the line's output, beside those of the equivalent machine."""

    up: Spells | None
    down: Spells | None
    equivalent: EquivalentMachine | None
    states: list[StateTime] | None = Field(description="For three single machines")
