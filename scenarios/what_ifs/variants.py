"""Makes a checked scenario of each what-if, and of each point of a sweep."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from scenarios import limits
from scenarios.errors import InputError, Problem, listed, with_full_stop
from scenarios.model.scenario import Scenario
from scenarios.model.values.units import is_unlimited
from scenarios.model.what_if import Sweep, WhatIf
from scenarios.what_ifs.editor import ScenarioEditor
from scenarios.what_ifs.paths import fields_named
from scenarios.what_ifs.same_rules import rules_to_hold, with_rules
from scenarios.what_ifs.sweeps import even_points, swept_amount


class Variant(NamedTuple):
    """The plant under one what-if, or at one point of its sweep."""

    name: str
    what_if: WhatIf
    scenario: Scenario
    changes: tuple[str, ...]  # each in words, for the result
    value: float | str | None = None  # the swept value: a word, or a number of `unit`
    unit: str | None = None
    kept_fluid: tuple[int, ...] = ()  # the lines that stay a flow to be comparable, and would else be parts


def comparable(scenario: Scenario) -> tuple[Scenario, list[Variant]]:
    """Return the plant as it is and under each what-if, with each line held to the same rules in all of them.

    Raises `InputError` for the first what-if that names no real field or gives a wrong value.
    """
    found = _all_variants(scenario)
    rules = rules_to_hold(scenario, [variant.scenario for variant in found])
    base = with_rules(scenario, rules)

    warnings = list(_changed_flow_warnings(scenario, base))
    for variant in found:
        warnings += _changed_pack_warnings(scenario, variant)
        warnings += _unlimited_warnings(scenario, variant)
    warnings = list(dict.fromkeys(warnings))  # The points of a sweep repeat theirs.
    base = base.with_source(base.source._replace(warnings=(*base.source.warnings, *warnings)))

    if not rules:
        return base, found
    held = []
    for alone, variant in zip(found, _all_variants(base), strict=True):
        both = enumerate(zip(alone.scenario.lines, variant.scenario.lines, strict=True))
        kept_fluid = tuple(n for n, (own, line) in both if own.flow == "parts" and line.flow == "fluid")
        held.append(variant._replace(kept_fluid=kept_fluid))
    return base, held


def variants(scenario: Scenario) -> list[Variant]:
    """Return the plant under each what-if."""
    return comparable(scenario)[1]


def _changed_flow_warnings(written: Scenario, base: Scenario) -> Iterator[str]:
    for before, after in zip(written.lines, base.lines, strict=True):
        if before.flow != after.flow:
            yield (
                f"Line '{before.name}' is run as parts, because a what-if needs that and both must be run alike. "
                "Its throughput as it is may differ from that of evaluate."
            )


def _changed_pack_warnings(base: Scenario, variant: Variant) -> Iterator[str]:
    """Yield a warning for each station whose packs change size, since output is then counted in another unit."""
    for line, changed in zip(base.lines, variant.scenario.lines, strict=True):
        for before, after in zip(line.stations[1:], changed.stations[1:], strict=True):
            if not isinstance(before.takes, int) or not isinstance(after.takes, int):
                continue
            same_ratio = before.takes * after.makes == after.takes * before.makes
            if not same_ratio and line.economics == changed.economics:
                yield (
                    f"What-if '{variant.what_if.name}' changes how many units '{after.name}' takes for each that it "
                    "makes. If the line's output is then another thing, such as a larger case, its gain compares "
                    "unlike units: let the what-if set the margin and the rates to match."
                )


def _unlimited_warnings(base: Scenario, variant: Variant) -> Iterator[str]:
    """Yield a warning for each line with buffers that have a price, and lose it by being made unlimited."""
    for line, changed in zip(base.lines, variant.scenario.lines, strict=True):
        names = []
        for station, before, after in zip(line.stations, line.buffers, changed.buffers, strict=False):
            if after.unlimited and not before.unlimited and (before.priced or before.holding_cost):
                names.append(f"'{station.name}'")
        if names:
            yield (
                f"What-if '{variant.what_if.name}' leaves unlimited room after {listed(names)}, and an unlimited "
                "buffer is never priced. Its gain is the most that room there can give, with no capital and no "
                "holding cost counted. To see what pays, set a size."
            )


def _all_variants(base: Scenario) -> list[Variant]:
    found: list[Variant] = []
    for index, what_if in enumerate(base.what_if):
        variant = Variant(what_if.name, what_if, _apply(base, index), _changes_in_words(what_if))
        if what_if.sweep is None:
            found.append(variant)
        else:
            with _errors_located(base, index, "sweep"):
                found += _sweep_points(variant, what_if.sweep)
        if len(found) > limits.MAX_WHAT_IFS:
            raise InputError(
                f"There are more than {limits.MAX_WHAT_IFS} what-ifs, counting each point of a sweep. "
                "Compare fewer at a time.",
                field="what_if",
            )
    return found


def _apply(base: Scenario, index: int) -> Scenario:
    """Return `base` under its what-if number `index`, which first sets, then adds machines, and then scales."""
    what_if = base.what_if[index]

    # The values that are set are checked together, since one may only make sense beside another.
    editor = ScenarioEditor(base)
    for path, value in what_if.set.items():
        with _errors_located(base, index, "set", path):
            for target in fields_named(base, path):
                editor.set(target, value)
    with _errors_located(base, index, "set"):
        scenario = editor.scenario()

    for station_name in what_if.add_machine:
        with _errors_located(base, index, "add_machine"):
            editor = ScenarioEditor(scenario)
            for target in fields_named(scenario, f"{station_name}.count"):
                editor.add_machine(target)
            scenario = editor.scenario()

    for path, factor in what_if.scale.items():
        with _errors_located(base, index, "scale", path):
            editor = ScenarioEditor(scenario)
            had_number = [editor.scale(target, factor) for target in fields_named(scenario, path)]
            if not any(had_number):
                raise ValueError("there is no number to scale. Use set")
            scenario = editor.scenario()
    return scenario


def _sweep_points(start: Variant, sweep: Sweep) -> Iterator[Variant]:
    """Yield `start` with the swept field at each of its values."""
    fields = fields_named(start.scenario, sweep.field)
    values = sweep.values or even_points(start.scenario, sweep, fields)
    for value in dict.fromkeys(values):  # Rounding may have made two points alike.
        editor = ScenarioEditor(start.scenario)
        for target in fields:
            editor.set(target, value)
        change = f"{sweep.field} = {_value_in_words(value)}"
        point = Variant(f"{start.name}: {change}", start.what_if, editor.scenario(), (*start.changes, change))
        try:
            amount = swept_amount(fields[0].kind, value, start.scenario.time_unit)
        except ValueError:  # The value is a word, such as a distribution's name or 'inf'.
            yield point._replace(value=_value_in_words(value))
        else:
            yield point._replace(value=amount.number, unit=amount.unit)


def _changes_in_words(what_if: WhatIf) -> tuple[str, ...]:
    changes = [f"{path} = {_value_in_words(value)}" for path, value in what_if.set.items()]
    changes += [f"one more machine at {name}" for name in what_if.add_machine]
    changes += [f"{path} \N{MULTIPLICATION SIGN} {factor:g}" for path, factor in what_if.scale.items()]
    return tuple(changes)


def _value_in_words(value: object) -> str:
    if is_unlimited(value):
        return "unlimited"
    if isinstance(value, float):
        return f"{value:.6g}"
    if value is None:
        return "none"
    return str(value)[:100]


@contextmanager
def _errors_located(base: Scenario, index: int, key: str, path: str | None = None) -> Iterator[None]:
    """Turn a `ValueError` into an `InputError` that names what-if number `index`, its `key` and the `path`."""
    try:
        yield
    except ValueError as error:
        where = key
        place: tuple[str | int, ...] = ("what_if", index, key)
        if path is not None:
            where = f"{key} '{path[:100]}'"
            place = (*place, path)
        first_problem = str(error).split("\n")[0]
        message = f"What-if '{base.what_if[index].name}', {where}: {with_full_stop(first_problem)}"
        raise InputError(message, problems=[Problem(place, message)]) from None
