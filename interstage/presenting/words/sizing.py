"""The answer to `size`: the verdict, the money, and what changes."""

from collections.abc import Iterator

from interstage.presenting.choices import SizeChoice, changed_choices
from interstage.presenting.figures import money, unsigned
from interstage.presenting.goals import (
    aim_text,
    goal_wording,
    is_short_of_target,
    maximises_profit,
    target_text,
)
from interstage.presenting.grammar import MOST_NAMED, counted, listed
from interstage.presenting.key_figures import throughput, total_throughput, yearly_profit_gain
from interstage.presenting.units import Units, line_units, plant_units
from interstage.presenting.verdicts import design_name
from interstage.presenting.words import changes, observed
from interstage.presenting.words.evaluation import bottleneck
from interstage.results.sizing import SizeResult


def sizing_answer(result: SizeResult) -> Iterator[str]:
    units = plant_units(result)
    changed = changed_choices(result)
    mismatches = list(observed.mismatches(result.lines, line_units(result)))
    yield from mismatches
    if is_short_of_target(result):
        yield f"The search was stopped before it reached {target_text(result, units)}."
    if changed:
        yield from changes.whether_it_pays(result, after_mismatch=bool(mismatches))
        yield from _change(result, changed, units)
    else:
        yield from _no_change(result, units)
    if len(result.lines) == 1:
        yield from bottleneck(result.lines[0])


def _change(result: SizeResult, changed: list[SizeChoice], units: Units) -> Iterator[str]:
    """Say what the change costs and earns, what it consists of, and what it does to the throughput."""
    yield from changes.capital_and_profit(result, f"The {design_name(result).lower()} change", units)
    yield from changes.payback(result)
    yield from observed.gains_by_explanation(result.uncertainty, result.lines, units)
    yield from _most_profitable_point(result, units)
    aim = aim_text(result, units)
    several_lines = len(result.lines) > 1
    if several_lines or len(changed) > MOST_NAMED:
        yield f"{aim}, {listed(_counted_instructions(changed))}, as listed."
        yield from _reductions(changed, several_lines)
    else:
        yield f"{aim}, {listed([_instruction(choice) for choice in changed])}."
    yield f"That {changes.throughput_effect(result, total_throughput(result.baseline.lines), units)}."


def _no_change(result: SizeResult, units: Units) -> Iterator[str]:
    """Say why the installed design stays."""
    if any(line.design for line in result.lines):
        yield "Keep what is installed."
        improves = "earns more" if maximises_profit(result) else "does better"
        yield f"{aim_text(result, units)}, no change clearly {improves}."
        if all(line.demand_limits for line in result.lines):
            yield "The demand is met already."
    else:
        yield "A station on its own has no buffer to size."
    yield from _most_profitable_point(result, units)
    if len(result.lines) == 1:
        yield f"The line makes {units.rate_text(throughput(result.lines[0]))}."


def _most_profitable_point(result: SizeResult, units: Units) -> Iterator[str]:
    """Describe the most profitable design, if the goal asked for more than that."""
    best = result.most_profitable
    if not best:
        return
    opening = f"The {goal_wording(result).noun} is past the most profitable point"
    if not best.capital and not best.profit_gain:
        yield f"{opening}, which is to keep what is installed."
        return
    if best.capital:
        capital = f"{units.money_text(money(best.capital))} of capital"
    elif best.unpriced:
        capital = "nothing that has a price"
    else:
        capital = "no capital"
    gain = yearly_profit_gain(best, coarse=bool(result.uncertainty))
    verb = changes.adds_or_loses(best.profit_gain or 0)
    yield f"{opening}, which takes {capital} and {verb} {units.money_text(unsigned(gain), ' a year')}."


def _instruction(choice: SizeChoice) -> str:
    """Say what to do to one buffer or loop."""
    sizes = f"from {choice.installed} to {choice.size}"
    if not choice.is_buffer:
        return f"go {sizes} pallets in {choice.phrase}"
    if not choice.size.value:
        return f"take out the buffer of {choice.installed} after {choice.label}"
    asides = []
    if choice.length.value is not None:
        asides.append(str(choice.length))
    if choice.flow_minutes.value is not None:
        asides.append(f"{choice.flow_minutes} minutes of flow")
    if choice.limit:
        asides.append(f"its {choice.limit}")
    verb = "enlarge" if choice.change > 0 else "shrink"
    instruction = f"{verb} {choice.phrase} {sizes}"
    if asides:
        instruction += f" ({', '.join(asides)})"
    return instruction


def _counted_instructions(changed: list[SizeChoice]) -> list[str]:
    """Sum up changes that are too many to name."""
    enlarged = [choice for choice in changed if choice.is_buffer and choice.change > 0]
    shrunk = [choice for choice in changed if choice.is_buffer and choice.change < 0]
    loops = [choice for choice in changed if not choice.is_buffer]
    instructions = []
    if enlarged:
        instructions.append(f"enlarge {counted(len(enlarged), 'buffer')}")
    if shrunk:
        instructions.append(f"shrink {counted(len(shrunk), 'buffer')}")
    if len(loops) == 1:
        instructions.append(_instruction(loops[0]))
    elif loops:
        instructions.append(f"change the pallets of {len(loops)} loops")
    return instructions


def _reductions(changed: list[SizeChoice], several_lines: bool) -> Iterator[str]:
    """Name the buffers that shrink or go, since a reader expects only growth."""
    shrunk = []
    removed = []
    for choice in changed:
        if not choice.is_buffer or choice.change > 0:
            continue
        name = choice.label
        if several_lines:
            name += f" ({choice.line})"
        if choice.size.value:
            shrunk.append(name)
        else:
            removed.append(name)
    if len(shrunk) == 1:
        yield f"The buffer after {shrunk[0]} shrinks."
    elif shrunk:
        yield f"The buffers after {listed(shrunk)} shrink."
    if len(removed) == 1:
        yield f"The buffer after {removed[0]} goes altogether."
    elif removed:
        yield f"The buffers after {listed(removed)} go altogether."
