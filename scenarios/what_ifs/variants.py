"""Each what-if as a checked scenario of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from scenarios import limits
from scenarios.errors import InputError, Problem
from scenarios.model.scenario import Scenario
from scenarios.model.values import lengths, units
from scenarios.model.what_if import Sweep, WhatIf
from scenarios.what_ifs.draft import Draft
from scenarios.what_ifs.paths import Target, targets
from scenarios.what_ifs.same_flow import common_flows, with_flows


class Variant(NamedTuple):
    """A what-if, or one point of its sweep. `value` is the swept value: a word, or a number of `unit`."""

    name: str
    what_if: WhatIf
    scenario: Scenario
    changes: tuple[str, ...]
    value: float | str | None = None
    unit: str | None = None


class _Amount(NamedTuple):
    """`text` is a format that gives the number back in a form that its field reads."""

    number: float
    unit: str | None = None
    text: str | None = None

    def written(self) -> float | str:
        return self.text.format(f"{self.number:.12g}") if self.text else self.number


def comparable(scenario: Scenario) -> tuple[Scenario, list[Variant]]:
    """The plant as it is and under each what-if, with each line the same kind of flow in all of them.

    Raises `InputError` for the first what-if that names no real field or gives a wrong value.
    """
    found = _variants(scenario)
    flows = common_flows(scenario, [variant.scenario for variant in found])
    base = with_flows(scenario, flows)
    notes = [
        f"Line '{line.name}' is run as parts, because a what-if needs that and both must be run alike. Its "
        "throughput as it is may differ from that of evaluate."
        for line, now in zip(scenario.lines, base.lines, strict=True)
        if line.flow != now.flow
    ]
    notes += dict.fromkeys(note for variant in found for note in _repacked(scenario, variant))
    base = base.with_source(base.source._replace(warnings=(*base.source.warnings, *notes)))
    return base, _variants(base) if flows else found


def _repacked(base: Scenario, variant: Variant) -> Iterator[str]:
    """A warning for each station whose packs change size, since output is then counted in another unit."""
    for line, changed in zip(base.lines, variant.scenario.lines, strict=True):
        for was, now in zip(line.stations[1:], changed.stations[1:], strict=True):
            if not isinstance(was.takes, int) or not isinstance(now.takes, int):
                continue
            if was.takes * now.makes != now.takes * was.makes and line.economics == changed.economics:
                yield (
                    f"What-if '{variant.what_if.name}' changes how many units '{now.name}' takes for each that it "
                    "makes. If the line's output is then another thing, such as a larger case, its gain compares "
                    "unlike units: let the what-if set the margin and the rates to match."
                )


def variants(scenario: Scenario) -> list[Variant]:
    return comparable(scenario)[1]


def _variants(base: Scenario) -> list[Variant]:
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
    fields, time_unit = targets(start.scenario, sweep.field), start.scenario.time_unit
    for value in dict.fromkeys(sweep.values or _even_points(start.scenario, sweep, fields)):
        draft = Draft(start.scenario)
        for target in fields:
            draft.set(target, value)
        scenario, change = draft.scenario(), f"{sweep.field} = {_shown(value)}"
        variant = Variant(f"{start.name}: {change}", start.what_if, scenario, (*start.changes, change))
        try:
            amount = _amount(fields[0], value, time_unit)
        except ValueError:
            yield variant._replace(value=str(value))  # a word, such as a distribution
        else:
            yield variant._replace(value=amount.number, unit=amount.unit)


def _even_points(scenario: Scenario, sweep: Sweep, fields: list[Target]) -> list[float | str]:
    low, high = (_amount(fields[0], end, scenario.time_unit) for end in (sweep.start, sweep.to))
    if low.text != high.text and low.number and high.number:
        raise ValueError(f"from {sweep.start} and to {sweep.to} are in different units. Write both in one")
    whole = not (low.text or high.text) and any(map(Draft(scenario).is_whole, fields))
    span, last = high.number - low.number, max(sweep.steps - 1, 1)
    points = [float(f"{low.number + span * k / last:.12g}") for k in range(sweep.steps)]
    form = high if high.text else low
    return [form._replace(number=round(point) if whole else point).written() for point in points]


def _amount(field: Target, value: object, time_unit: str) -> _Amount:
    """A value of the field as a number: in the scenario's units, or in the cycles or lengths that it states."""
    match field.kind:
        case "time" | "interval":
            time = units.interval(value, time_unit)
            if isinstance(time, units.Cycles):
                return _Amount(time.cycles, "cycles", "{} cycles")
            return _Amount(time, time_unit)
        case "rate":
            return _Amount(units.rate(value, time_unit), f"/{time_unit}")
        case "speed":
            lengths.speed(value, time_unit)  # refuses a unit that is not known
            amount, word = units.split(value, "a belt speed")
            unit = word or f"m/{time_unit}"
            return _Amount(amount, unit, f"{{}} {unit}")
        case "share":
            return _Amount(units.share(value))
        case "size" if length := lengths.length(value):
            return _Amount(length.amount, length.unit, f"{{}} {length.unit}")
        case "size":
            return _Amount(units.number(value), "units")
        case "money" | "number" if each := lengths.per_length(value):
            return _Amount(each.amount, f"/{each.unit}", f"{{}}/{each.unit}")
    return _Amount(units.number(value), "money" if field.kind == "money" else None)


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
