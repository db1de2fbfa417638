"""Reads the values of a sweep as numbers, and spreads even points between its two ends."""

from typing import NamedTuple

from scenarios.keys import Kind
from scenarios.model.scenario import Scenario
from scenarios.model.values import lengths, units
from scenarios.model.what_if import Sweep
from scenarios.what_ifs.editor import ScenarioEditor
from scenarios.what_ifs.paths import ScenarioField


class SweptAmount(NamedTuple):
    """One value of a sweep, as a number with a unit."""

    number: float
    unit: str | None = None  # as shown on a chart's axis
    suffix: str | None = None  # what must follow the number for its field to read it back, such as ' m'


def swept_amount(kind: Kind, value: object, time_unit: str) -> SweptAmount:
    """Read a value in the scenario's units, or in the cycles or lengths that it states.

    Raises `ValueError` if it is no number of this kind.
    """
    match kind:
        case "time" | "interval":
            time = units.interval(value, time_unit)
            if isinstance(time, units.Cycles):
                return SweptAmount(time.cycles, "cycles", " cycles")
            return SweptAmount(time, time_unit)
        case "rate":
            return SweptAmount(units.rate(value, time_unit), f"/{time_unit}")
        case "speed":
            lengths.speed(value, time_unit)  # This refuses an unknown unit.
            number, written_unit = units.split(value, "a belt speed")
            unit = written_unit or f"m/{time_unit}"
            return SweptAmount(number, unit, f" {unit}")
        case "share":
            return SweptAmount(units.share(value))
        case "size":
            if length := lengths.length(value):
                return SweptAmount(length.amount, length.unit, f" {length.unit}")
            return SweptAmount(units.number(value), "units")
        case "money" | "number":
            if per_length := lengths.per_length(value):
                return SweptAmount(per_length.amount, f"/{per_length.unit}", f"/{per_length.unit}")
    if kind == "money":
        return SweptAmount(units.number(value), "money")
    return SweptAmount(units.number(value))


def even_points(scenario: Scenario, sweep: Sweep, fields: list[ScenarioField]) -> list[float | str]:
    """Return the sweep's points from one end to the other, rounded where `fields` need whole numbers."""
    first = swept_amount(fields[0].kind, sweep.start, scenario.time_unit)
    last = swept_amount(fields[0].kind, sweep.to, scenario.time_unit)
    if first.suffix != last.suffix and first.number and last.number:  # 0 is the same in every unit.
        raise ValueError(f"from {sweep.start} and to {sweep.to} are in different units. Write both in one")

    span = last.number - first.number
    gaps = max(sweep.steps - 1, 1)
    numbers = [units.without_noise(first.number + span * k / gaps) for k in range(sweep.steps)]

    suffix = last.suffix or first.suffix
    if suffix:
        return [f"{number:.{units.KEPT_DIGITS}g}{suffix}" for number in numbers]
    editor = ScenarioEditor(scenario)
    if any(editor.needs_whole_number(field) for field in fields):
        return [round(number) for number in numbers]
    return list(numbers)
