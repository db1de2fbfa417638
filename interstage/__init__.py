"""How big the buffers between unreliable machines should be, and whether they pay.

    scenario = interstage.load("line.yaml")
    interstage.size(scenario, profit=True)

Each name is imported when it is first used, so that the command starts quickly.
"""

import sys
from importlib import import_module
from threading import RLock
from typing import TYPE_CHECKING, Any

from interstage.results import display as _display
from interstage.shadows import check_not_shadowed
from interstage.version import __version__

if TYPE_CHECKING:
    from interstage.calls.compare import compare
    from interstage.calls.evaluate import evaluate
    from interstage.calls.load import load
    from interstage.calls.size import size
    from interstage.calls.tradeoff import tradeoff
    from interstage.event_file import write_events
    from interstage.report_file import report
    from interstage.results.comparison import CompareResult
    from interstage.results.evaluation import EvaluateResult
    from interstage.results.sizing import SizeResult
    from interstage.results.stop_logs import FitResult, fit
    from interstage.results.tradeoff import TradeoffResult
    from optimizer.errors import InfeasibleError
    from scenarios.errors import InputError
    from scenarios.examples import example
    from scenarios.model.scenario import Scenario

__all__ = [
    "CompareResult",
    "EvaluateResult",
    "FitResult",
    "InfeasibleError",
    "InputError",
    "Scenario",
    "SizeResult",
    "TradeoffResult",
    "__version__",
    "compare",
    "evaluate",
    "example",
    "fit",
    "load",
    "report",
    "size",
    "tradeoff",
    "write_events",
]

# The module that defines each public name.
_MODULES = {
    "CompareResult": "interstage.results.comparison",
    "EvaluateResult": "interstage.results.evaluation",
    "FitResult": "interstage.results.stop_logs",
    "InfeasibleError": "optimizer.errors",
    "InputError": "scenarios.errors",
    "Scenario": "scenarios.model.scenario",
    "SizeResult": "interstage.results.sizing",
    "TradeoffResult": "interstage.results.tradeoff",
    "compare": "interstage.calls.compare",
    "evaluate": "interstage.calls.evaluate",
    "example": "scenarios.examples",
    "fit": "interstage.results.stop_logs",
    "load": "interstage.calls.load",
    "report": "interstage.report_file",
    "size": "interstage.calls.size",
    "tradeoff": "interstage.calls.tradeoff",
    "write_events": "interstage.event_file",
}

# Two threads that import the same modules in different orders can each be given one that is half made.
_IMPORT_LOCK = RLock()


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'interstage' has no attribute '{name}'")
    with _IMPORT_LOCK:
        if _MODULES[name] not in sys.modules:
            check_not_shadowed()
        return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return __all__


def _notebook_html(result: Any) -> str:
    from interstage.reports.html.notebook import fragment

    return fragment(result)


_display.DRAWN_BY["text/html"] = _notebook_html
