"""Small questions that between them load every kernel."""

from typing import Any

from interstage.calls.evaluate import evaluate
from interstage.calls.size import size

_QUICK: dict[str, Any] = {"precision": 0.2, "effort": 0.001, "jobs": 1}


def warm() -> None:
    fluid, parts = _line(3), _line(3, processing="exponential")
    for method in ("equivalent", "decomposition", "simulation"):
        size(fluid, total=4, method=method, sensitivity=False, bottleneck=False, **_QUICK)
    size(parts, total=4, sensitivity=False, bottleneck=False, **_QUICK)
    for scenario in (
        _line(2),
        _line(2, processing="exponential"),
        _line(2, processing={"erlang": 2}),
        _line(3, processing="exponential", count=2),
        _line(3, processing="exponential", scrap=0.1),
    ):
        evaluate(scenario, **_QUICK)


def _line(length: int, **keys: Any) -> dict[str, Any]:
    return {
        "lines": [{"stations": [{"name": n, "rate": 1, "mttf": 9, "mttr": 1, **keys} for n in range(length)]}]
    }
