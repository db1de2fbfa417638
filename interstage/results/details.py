"""The papers' own measures of a line."""

from pydantic import Field

from interstage.results.base import Figures


class ChainStates(Figures):
    phases: list[list[int]] = Field(
        description="For each column, every machine's state: 0 down, else its phase"
    )
    probability: list[list[float]] = Field(description="A row for each of the paper's levels n")
    level_distribution: list[float] = Field(description="The chance that the buffer holds 0, 1, ... parts")


class Chain(Figures):
    """Of an exact model of parts. The papers' level counts parts in the machines too."""

    model: str
    efficiencies: tuple[float, float]
    n_bar: float
    states: ChainStates | None = None


class EquivalentMachine(Figures):
    """The whole line as one machine."""

    uptime: float
    downtime: float


class Spells(Figures):
    """The simulated spells of one kind at the line's output."""

    observed: int = Field(description="How many spells")
    mean: float
    ci95: float
    cv: float
    cox_oakes: float = Field(description="Standard normal for exponential spells; below 0 if they vary more")
    p_value: float


class StateTime(Figures):
    number: int | None = Field(
        description="In appendix 3 of Van Oudheusden and Janssens, if it is listed there"
    )
    machines: list[str]
    buffers: list[str]
    share: float


class Checks(Figures):
    up: Spells | None
    down: Spells | None
    equivalent: EquivalentMachine | None
    states: list[StateTime] | None = Field(description="For three single machines")
