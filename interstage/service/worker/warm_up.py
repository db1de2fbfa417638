"""Small questions that between them load every kernel."""

from collections.abc import Callable
from functools import partial
from typing import Any

from interstage.calls.evaluate import evaluate
from interstage.calls.size import size

_QUICK: dict[str, Any] = {"precision": 0.2, "effort": 0.001, "jobs": 1}


def warm(backwards: bool = False) -> None:
    """Load every kernel. Two processes share the work of compiling them if one goes `backwards`."""
    fluid = _line(3)
    parts = _line(3, processing="exponential")
    sizing = partial(size, total=4, sensitivity=False, bottleneck=False)
    questions: list[Callable[..., object]] = [
        partial(sizing, fluid, method="equivalent"),
        partial(sizing, fluid, method="decomposition"),
        partial(sizing, fluid, method="simulation"),
        partial(evaluate, _line(3, loops=[{"from": "0", "to": "2", "pallets": 2}]), method="decomposition"),
        partial(evaluate, _line(2)),
        partial(evaluate, _line(2, processing="exponential")),
        partial(evaluate, _line(2, processing={"erlang": 2})),
        partial(sizing, parts),
        partial(evaluate, _line(3, processing="exponential", count=2)),
        partial(evaluate, _line(3, processing="exponential", scrap=0.1)),
    ]
    if backwards:
        questions.reverse()
    for ask in questions:
        ask(**_QUICK)


def _line(length: int, loops: Any = (), **keys: Any) -> dict[str, Any]:
    """A scenario with `length` like stations, each of which also has `keys`."""
    stations = [{"name": str(n), "rate": 1, "mttf": 9, "mttr": 1, **keys} for n in range(length)]
    return {"lines": [{"stations": stations, "loops": loops}]}
