"""Holds a line and its what-ifs to the same rules, so that a gain is the change's own.

A line that states no `flow` or `dispatch` has them chosen by its traits. A what-if that brings or takes away a
trait would otherwise run by other rules than the line, and be credited with the difference that those make.
"""

from collections.abc import Mapping, Sequence

from scenarios.model.scenario import Line, Scenario
from scenarios.model.traits import Trait, traits_of
from scenarios.model.validation import checked

RulesByLine = Mapping[int, Mapping[str, str]]  # by a line's number, the keys to write into it

_MISSED_BY_A_FLOW = (Trait.RANDOM_PROCESSING, Trait.BATCHES, Trait.LOOPS)


def rules_to_hold(base: Scenario, changed: Sequence[Scenario]) -> RulesByLine:
    """Return the rules that `base` must state, since one of its `changed` forms would have others chosen for it."""
    stated: dict[int, dict[str, str]] = {}
    for number, line in enumerate(base.lines):
        versions = [scenario.lines[number] for scenario in changed]
        without_flow = [other for other in versions if "flow" not in other.model_fields_set]
        differing = [other for other in without_flow if other.flow_rule != line.flow_rule]
        if differing:
            stated.setdefault(number, {})["flow"] = _common_flow(line, differing)
        if any(other.dispatch is None and other.dispatch_rule != line.dispatch_rule for other in versions):
            stated.setdefault(number, {})["dispatch"] = line.dispatch_rule
    return stated


def _common_flow(line: Line, differing: Sequence[Line]) -> str:
    """Return the line's own flow, unless that is fluid and would miss what a what-if is about."""
    if line.flow != "fluid":
        return line.flow_rule
    needed = {other.flow_rule for other in differing if traits_of(other, _MISSED_BY_A_FLOW)}
    if "auto" in needed:
        return "auto"
    if needed:
        return "parts"
    return "fluid"


def with_rules(scenario: Scenario, stated: RulesByLine) -> Scenario:
    """Return the scenario with these rules written into the lines that state none of their own."""
    if not stated:
        return scenario
    data = scenario.to_dict()
    for number, rules in stated.items():
        line = data["lines"][number]
        for key, rule in rules.items():
            line[key] = line.get(key) or rule
    return checked(data).with_source(scenario.source)
