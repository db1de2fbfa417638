"""Economics, buffer defaults, the lines' rules and labels from flags, laid over those of a scenario."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from scenarios.errors import InputError
from scenarios.model.buffers import TRAVEL_KEYS, Buffer
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.validation import checked, flag_problem
from scenarios.model.values.fields import Name, Section, in_time_unit


class _Labels(Section):
    currency: Name | None = None
    unit: Name | None = None


def overridden(
    scenario: Scenario,
    economics: Mapping[str, Any] | None,
    buffer_defaults: Mapping[str, Any] | None,
    rules: Mapping[str, str | None],
    *,
    currency: str | None,
    unit: str | None,
) -> Scenario:
    """`buffer_defaults` yield to what a buffer states for itself. The others win on every line."""
    with in_time_unit(scenario.time_unit):
        money = _given(Economics, economics)
        defaults = _given(Buffer, buffer_defaults)
    labels = _given(_Labels, {"currency": currency, "unit": unit})
    of_lines = {key: value for key, value in {**rules, "unit": unit}.items() if value is not None}
    if not money and not defaults and not labels and not of_lines:
        return scenario
    data = scenario.to_dict()
    if money:
        for owner in (data, *(line for line in data["lines"] if line.get("economics"))):
            owner["economics"] = (owner.get("economics") or {}) | money
    data["lines"] = [line | of_lines for line in data["lines"]]
    if currency is not None:
        data["currency"] = currency
    if defaults:
        own = data.get("buffer_defaults") or {}
        if defaults.keys() & TRAVEL_KEYS:
            own = {key: own[key] for key in own if key not in TRAVEL_KEYS}
        data["buffer_defaults"] = own | defaults
    return checked(data)


def _given(model: type[Section], values: Mapping[str, Any] | None) -> dict[str, Any]:
    try:
        return model.model_validate(dict(values or {})).model_dump(exclude_unset=True)
    except ValidationError as error:
        problem = flag_problem(error.errors()[0])
        raise InputError(problem.message, problems=[problem]) from None
