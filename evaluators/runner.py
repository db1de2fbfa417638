"""What long computations need from whoever runs them: a way to spread work, and word of when to stop."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

Result = TypeVar("Result")


class Runner(Protocol):
    def map(self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]]) -> list[Result]:
        """`function(*task)` for each task, in order."""
        ...

    @property
    def out_of_time(self) -> bool: ...


class InTurn:
    """Runs one task after another, to the end."""

    out_of_time = False

    def map(self, function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]]) -> list[Result]:
        return [function(*task) for task in tasks]


IN_TURN = InTurn()
