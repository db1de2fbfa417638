"""A first estimate: the same question, asked so cheaply that it can follow typing.

A formula alone can be a third off in the gain, which would pass for the effect of the figure just changed. So the
formula only picks the design, and a brief simulation gives its figures.
"""

from typing import Any

from interstage.calls.questions import QUESTIONS
from interstage.results.base import Result
from scenarios.model.scenario import Scenario

ESTIMATE_SECONDS = 5.0  # The full answer waits for it, and takes about ten times as long.

_BRIEF_SIMULATION = {"precision": 0.02, "effort": 0.01}
_SKIPPED_KEYWORDS = ("shift", "quota")  # They ask for a simulation of their own.
_QUICK_KEYWORDS: dict[str, dict[str, Any]] = {
    "evaluate": {"bottleneck": False},
    "size": {"search": "quick", "bottleneck": False, "sensitivity": False},
    "tradeoff": {"search": "quick"},
    "compare": {"search": "quick"},
}


def estimate(call: str, scenario: Scenario, keywords: dict[str, Any]) -> Result:
    """Answer the question `call` roughly. The quick settings replace those in `keywords`."""
    kept = {key: value for key, value in keywords.items() if key not in _SKIPPED_KEYWORDS}
    quick = kept | _BRIEF_SIMULATION | _QUICK_KEYWORDS[call]
    return QUESTIONS[call](scenario, **quick)
