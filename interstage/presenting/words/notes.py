"""The small print of a result: how its figures were found, and which files it was read from."""

from collections.abc import Iterator, Sequence
from typing import get_args

from evaluators.simulation.planning import AUTO_FLOW_ERROR
from interstage.presenting.figures import given_share, measured, profit_gain
from interstage.presenting.goals import goal_wording
from interstage.presenting.grammar import MOST_NAMED, listed
from interstage.presenting.key_figures import throughput, throughput_gain, total_throughput
from interstage.presenting.units import line_units, plant_units
from interstage.presenting.verdicts import leading_change, point_name
from interstage.presenting.words.assumptions import dispatch_in_words
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult, LineResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import Point, TradeoffResult
from scenarios.model.scenario import Dispatch, Scenario

_METHODS = {
    "exact": "an exact model",
    "equivalent": "the equivalent machine, an approximation",
    "decomposition": "decomposition, an approximation",
    "simulation": "simulation",
}
_OPTIMALITY = {
    "proven": "The sizes are proven best under that model.",
    "local": "No single move improves the sizes under that model.",
    "heuristic": "The sizes are the best that the search found, not proven best.",
}


def provenance(result: Result) -> list[str]:
    """Name the method, the simulation's noise, and how sure the search is of its sizes."""
    lines = getattr(result, "lines", ())
    methods = sorted({line.method for line in lines})
    named_methods = " and by ".join(_METHODS[method] for method in methods)
    if "simulation" in methods:
        named_methods += f" (seed {result.settings.seed})"
    notes = [f"Figures are by {named_methods}."]
    if any(line.as_flow for line in lines):
        notes.append(_flow_note(result))
    notes += _dispatch_notes(lines)
    unrounded = _unrounded_figures(result)
    if unrounded:
        notes.append(f"If the failure data were exact, {listed(unrounded)}.")
    if "simulation" in methods:
        notes.append("\N{PLUS-MINUS SIGN} is the 95% interval of the simulation's noise alone.")
    if isinstance(result, TradeoffResult) and not result.installed.uncertainty:  # It was stored so.
        notes.append("The curve takes the failure data as exact.")
    if isinstance(result, SizeResult):
        notes += _search_notes(result)
    return notes


def _flow_note(result: Result) -> str:
    """Say how close to its parts a flow had to be. A coarse precision allows it more error."""
    tolerance = max(AUTO_FLOW_ERROR, result.settings.precision / 2)
    return (
        f"Parts were simulated as a flow where that changes throughput by less than {given_share(tolerance)}."
    )


def _dispatch_notes(lines: Sequence[LineResult]) -> Iterator[str]:
    """Name the rule that handed parts to machines, and the lines that had it unless all had."""
    for rule in get_args(Dispatch):
        names = [line.name for line in lines if line.dispatch == rule]
        if len(names) == len(lines):
            yield dispatch_in_words(rule)
        elif names:
            yield f"{listed(names)}: {dispatch_in_words(rule)}"


def _search_notes(result: SizeResult) -> Iterator[str]:
    yield _OPTIMALITY[result.optimality]
    solver = result.solver
    if solver:
        shared = goal_wording(result).noun
        yield f"{solver.name} shared the {shared} among the lines: {solver.status}, gap {solver.gap:.2%}."


def _unrounded_figures(result: Result) -> list[str]:
    """Clauses that give the main figures with all their digits, where a range has rounded them."""
    if isinstance(result, EvaluateResult):
        return list(_unrounded_throughputs(result))
    if isinstance(result, SizeResult | TradeoffResult | CompareResult):
        return list(_unrounded_gains(result))
    return []


def _unrounded_throughputs(result: EvaluateResult) -> Iterator[str]:
    for line, units in zip(result.lines[:MOST_NAMED], line_units(result), strict=False):
        if throughput(line).range:
            yield f"{line.name} would make {units.rate_text(measured(line.throughput, line.ci95))}"


def _unrounded_gains(result: SizeResult | TradeoffResult | CompareResult) -> Iterator[str]:
    change = leading_change(result)
    after = total_throughput(change.lines)
    if not throughput_gain(change, after).range_ends:
        return
    units = plant_units(result)
    gain = units.rate_text(measured(change.gain, change.gain_ci95, of=after))
    if isinstance(result, CompareResult):
        yield f"the first what-if's gain would be {gain}"
    elif isinstance(change, Point):
        yield f"the gain of {point_name(change)} would be {gain}"
    else:
        if len(result.lines) == 1:
            yield f"throughput would be {units.rate_text(measured(after, result.lines[0].ci95))}"
        yield f"the gain would be {gain}"
    if change.profit_gain is not None:
        earned = profit_gain(change.profit_gain, change.profit_gain_ci95)
        yield f"the profit gain {units.money_text(earned, ' a year')}"


def method_notes(result: Result) -> list[str]:
    """The provenance of a result, followed by all the settings that it takes to get the result again."""
    settings = result.settings.model_dump(exclude={"software"}, exclude_none=True)
    named = ", ".join(f"{key} {value}" for key, value in settings.items())
    return [" ".join(provenance(result)), f"Made by Interstage {result.settings.software} with {named}."]


def reading_notes(scenario: Scenario) -> list[str]:
    """The readers' own account of the input, after the name of any file that the account leaves out."""
    files = scenario.source.files
    account = list(scenario.source.reading)
    for file in files:  # A report is handed on; the writer's folders need not be.
        account = [text.replace(str(file), file.name) for text in account]
    unnamed = []
    for file in files:
        if not any(file.name in text for text in account):
            unnamed.append(f"Read from {file.name}.")
    return unnamed + account
