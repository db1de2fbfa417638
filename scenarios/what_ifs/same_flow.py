"""A line and its what-ifs as one kind of flow, so that a gain is the change's own and not the method's.

A line that states no `flow` has it chosen by its keys. A what-if that brings or takes away such a key would
otherwise be run as parts beside a flow, and be credited with the storage that machines of parts are.
"""

from collections.abc import Mapping, Sequence

from scenarios.model.layout import layout
from scenarios.model.scenario import Line, Scenario
from scenarios.model.validation import checked


def flow_of(line: Line) -> str:
    return "auto" if line.flow_is_open else line.flow


def needs_parts(line: Line) -> bool:
    """Whether a flow would miss what matters in it: random cycles, batches or pallets."""
    batches = any(units > 1 for inputs in layout(line).inputs for _, units in inputs)
    return batches or bool(line.loops) or any(s.makes > 1 or s.processing.cv for s in line.stations)


def common_flows(base: Scenario, changed: Sequence[Scenario]) -> dict[int, str]:
    """By the line's number, the flow for those that a what-if has turned into another kind unasked."""
    flows = {}
    for n, line in enumerate(base.lines):
        others = [each.lines[n] for each in changed if "flow" not in each.lines[n].model_fields_set]
        if turned := [other for other in others if flow_of(other) != flow_of(line)]:
            of_parts = [flow_of(other) for other in turned if needs_parts(other) and line.flow == "fluid"]
            flows[n] = "auto" if "auto" in of_parts else "parts" if of_parts else flow_of(line)
    return flows


def with_flows(scenario: Scenario, flows: Mapping[int, str]) -> Scenario:
    """With `flows` stated for those lines that state none."""
    if not flows:
        return scenario
    data = scenario.to_dict()
    for n, flow in flows.items():
        data["lines"][n].setdefault("flow", flow)
    return checked(data).with_source(scenario.source)
