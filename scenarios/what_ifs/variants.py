"""Each what-if as a checked scenario of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from scenarios import limits
from scenarios.errors import InputError, Problem
from scenarios.model import units
from scenarios.model.scenario import Scenario
from scenarios.model.what_if import Sweep, WhatIf
from scenarios.what_ifs.draft import Draft
from scenarios.what_ifs.paths import targets

TIME_FIELDS = ("mttf", "mtbf", "mttr", "cycle_time")


class Variant(NamedTuple):
    """A what-if, or one point of its sweep. `value` is the swept value, in the scenario's units if a number."""

    name: str
    what_if: WhatIf
    scenario: Scenario
    changes: tuple[str, ...]
    value: float | str | None = None


def variants(base: Scenario) -> list[Variant]:
    """Raises `InputError` for the first what-if that names no real field or gives a wrong value."""
    found: list[Variant] = []
    for index, what_if in enumerate(base.what_if):
        changed, changes = _applied(base, index)
        if what_if.sweep is None:
            found.append(Variant(what_if.name, what_if, changed, changes))
        else:
            with _blamed(base, index, "sweep"):
                found += _swept(Variant(what_if.name, what_if, changed, changes), what_if.sweep)
        if len(found) > limits.MAX_WHAT_IFS:
            raise InputError(
                f"There are more than {limits.MAX_WHAT_IFS} what-ifs, counting each point of a sweep. "
                "Compare fewer at a time.",
                field="what_if",
            )
    return found


def _applied(scenario: Scenario, index: int) -> tuple[Scenario, tuple[str, ...]]:
    """Set, then add machines, then scale."""
    base, what_if, draft = scenario, scenario.what_if[index], Draft(scenario)
    changes = [f"{path} = {_shown(value)}" for path, value in what_if.set.items()]
    changes += [f"one more machine at {name}" for name in what_if.add_machine]
    changes += [f"{path} \N{MULTIPLICATION SIGN} {factor:g}" for path, factor in what_if.scale.items()]
    for path, value in what_if.set.items():
        with _blamed(base, index, "set", path):
            for target in targets(scenario, path):
                draft.set(target, value)
    with _blamed(base, index, "set"):
        scenario = draft.scenario()
    for name in what_if.add_machine:
        with _blamed(base, index, "add_machine"):
            draft = Draft(scenario)
            for target in targets(scenario, f"{name}.count"):
                draft.add_machine(target)
            scenario = draft.scenario()
    for path, factor in what_if.scale.items():
        with _blamed(base, index, "scale", path):
            draft = Draft(scenario)
            if not sum(draft.scale(target, factor) for target in targets(scenario, path)):
                raise ValueError("there is no number to scale. Use set")
            scenario = draft.scenario()
    return scenario, tuple(changes)


def _swept(start: Variant, sweep: Sweep) -> Iterator[Variant]:
    fields, unit = targets(start.scenario, sweep.field), start.scenario.time_unit
    key = fields[0].key
    values: list[Any] = list(sweep.values)
    if not values:
        low, high = (_number(key, end, unit) for end in (sweep.start, sweep.to))
        values = [
            float(f"{low + (high - low) * k / max(sweep.steps - 1, 1):.12g}") for k in range(sweep.steps)
        ]
        if any(map(Draft(start.scenario).is_whole, fields)):
            values = [round(value) for value in values]
    for value in dict.fromkeys(values):
        draft = Draft(start.scenario)
        for target in fields:
            draft.set(target, value)
        scenario, change = draft.scenario(), f"{sweep.field} = {_shown(value)}"
        try:
            value = _number(key, value, unit)
        except ValueError:
            value = str(value)  # a word, such as a distribution
        yield Variant(f"{start.name}: {change}", start.what_if, scenario, (*start.changes, change), value)


def _number(key: str, value: object, unit: str) -> float:
    if key in TIME_FIELDS:
        return units.duration(value, unit)
    if key == "rate":
        return units.rate(value, unit)
    return units.share(value) if key in ("availability", "discount_rate") else units.number(value)


def _shown(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else "none" if value is None else str(value)[:100]


@contextmanager
def _blamed(base: Scenario, index: int, *place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        where = " ".join([place[0], *(f"'{path[:100]}'" for path in place[1:])])
        text = str(error).split("\n")[0]
        message = f"What-if '{base.what_if[index].name}', {where}: {text}{'' if text[-1] in '.?' else '.'}"
        raise InputError(message, problems=[Problem(("what_if", index, *place), message)]) from None
