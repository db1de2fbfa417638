"""Economics, buffer defaults and the kind of flow from flags, laid over those of a scenario."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from scenarios.errors import InputError
from scenarios.model.buffers import Buffer
from scenarios.model.fields import Part
from scenarios.model.scenario import Economics, Scenario
from scenarios.model.validation import about_flag, checked


def overridden(
    scenario: Scenario,
    economics: Mapping[str, Any] | None,
    buffer_defaults: Mapping[str, Any] | None,
    flow: str | None,
) -> Scenario:
    """`economics` and `flow` win on every line. `buffer_defaults` yield to what a buffer states for itself."""
    money, defaults = _given(Economics, economics), _given(Buffer, buffer_defaults)
    if not money and not defaults and flow is None:
        return scenario
    data = scenario.to_dict()
    if money:
        for owner in (data, *(line for line in data["lines"] if line.get("economics"))):
            owner["economics"] = (owner.get("economics") or {}) | money
    if flow is not None:
        data["lines"] = [line | {"flow": flow} for line in data["lines"]]
    if defaults:
        data["buffer_defaults"] = (data.get("buffer_defaults") or {}) | defaults
    return checked(data)


def _given(model: type[Part], values: Mapping[str, Any] | None) -> dict[str, Any]:
    try:
        return model.model_validate(dict(values or {})).model_dump(exclude_unset=True)
    except ValidationError as error:
        problem = about_flag(error.errors()[0])
        raise InputError(problem.message, problems=[problem]) from None
