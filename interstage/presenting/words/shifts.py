"""Sentences on how much the output of a single shift varies, and on the chance of meeting a quota."""

from collections.abc import Iterator

from interstage.presenting.choices import changed_choices
from interstage.presenting.figures import chance, exact, given
from interstage.presenting.grammar import MOST_NAMED, listed
from interstage.presenting.key_figures import shift_output
from interstage.presenting.units import Units, line_units
from interstage.presenting.verdicts import design_name
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.uncertainty import Shift
from scenarios.model.values.units import SECONDS


def what_a_shift_makes(result: EvaluateResult | SizeResult) -> Iterator[str]:
    """Describe the shifts of the first few lines. The tables have those of all lines."""
    each_units = line_units(result)
    for n, line in enumerate(result.lines[:MOST_NAMED]):
        shifts = {"installed": line.shift}
        if isinstance(result, SizeResult) and _changes_line(result, line.name):
            shifts = {"installed": result.baseline.lines[n].shift, design_name(result).lower(): line.shift}
        simulated = {design: shift for design, shift in shifts.items() if shift}
        if simulated:
            yield from _line_shifts(line.name, simulated, each_units[n])


def _changes_line(result: SizeResult, name: str) -> bool:
    return any(choice.line == name for choice in changed_choices(result))


def _line_shifts(name: str, shifts: dict[str, Shift], units: Units) -> Iterator[str]:
    """Describe one line's `shifts`, which are keyed by such words as installed and recommended."""
    outputs = []
    chances = []
    for design, shift in shifts.items():
        outputs.append(f"{_output_range(shift)} {units.goods} as {design}")
        if shift.chance_of_quota is not None:
            chances.append(f"{chance(shift.chance_of_quota)} as {design}")
    first = next(iter(shifts.values()))
    yield f"Eight times in ten, a shift of {_length(first, units.time)} on {name} makes {listed(outputs)}."
    if chances:
        yield f"The chance of meeting the quota of {exact(first.quota)} is {listed(chances)}."
    if first.as_observed:
        yield "These shifts are of the line as it was observed, under each reading of the gap to the model."


def _output_range(shift: Shift) -> str:
    output = shift_output(shift)
    if not output.range_ends:
        return output.bare
    low, high = output.range_ends
    return f"{low.bare} to {high.bare}"


def _length(shift: Shift, time_unit: str) -> str:
    seconds = shift.length * SECONDS[time_unit]
    unit = "h" if seconds >= SECONDS["h"] else "min"
    return f"{given(seconds / SECONDS[unit])} {unit}"
