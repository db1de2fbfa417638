"""What a long computation needs from whoever runs it: a way to spread its work, and a signal to stop."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

Result = TypeVar("Result")


class Runner(Protocol):
    """Runs the tasks of a computation, perhaps several at once."""

    def map(self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]]) -> list[Result]:
        """Return `function(*task)` for each task, in the order of the tasks."""
        ...

    @property
    def out_of_time(self) -> bool:
        """Whether the computation should end with what it has."""
        ...


class InTurn:
    """The simplest runner. It runs one task after another, and never asks for a stop."""

    out_of_time = False

    def map(self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]]) -> list[Result]:
        return [function(*task) for task in tasks]


IN_TURN = InTurn()
