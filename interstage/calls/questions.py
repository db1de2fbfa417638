"""The four questions by name, as the command and the service ask them."""

from collections.abc import Callable

from interstage.calls.compare import compare
from interstage.calls.evaluate import evaluate
from interstage.calls.size import size
from interstage.calls.tradeoff import tradeoff
from interstage.results.base import Result

QUESTIONS: dict[str, Callable[..., Result]] = {
    "evaluate": evaluate,
    "size": size,
    "tradeoff": tradeoff,
    "compare": compare,
}
