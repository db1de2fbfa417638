"""What the models take for granted about a scenario, in sentences for its report."""

from collections.abc import Iterator

from scenarios.model.fleet import Mode, fleet
from scenarios.model.layout import layout
from scenarios.model.scenario import Dispatch, Line, Scenario
from scenarios.model.traits import Trait, traits_of


def assumptions(scenario: Scenario) -> list[str]:
    """State each assumption once. One that holds for only some of the lines names them."""
    lines_by_assumption: dict[str, list[str]] = {}
    for line in scenario.lines:
        for text in (*_about_material(line), *_about_stops(line), *_about_money(line, scenario.currency)):
            lines_by_assumption.setdefault(text, []).append(line.name)
    sentences = []
    for text, names in lines_by_assumption.items():
        if len(names) == len(scenario.lines):
            sentences.append(text)
        else:
            sentences.append(f"{', '.join(names)}: {text}")
    if len(scenario.lines) > 1:
        sentences.append("The lines run independently. A figure for all of them is a plain sum.")
    return sentences


def dispatch_in_words(rule: Dispatch) -> str:
    """Say which of several free machines gets a part."""
    if rule == "first_listed":
        return "Of several free machines, a part goes to the first one listed."
    return "Of several free machines, a part goes to the one that has waited longest."


def _about_material(line: Line) -> Iterator[str]:
    traits = traits_of(line)
    yield "Figures are long-run means over running time. Changeovers and breaks are not modelled."
    if all(layout(line).inputs[1:]):
        yield "The first station never runs out of material, and the last is never blocked."
    else:
        yield "A station that nothing leads to never runs out of material, and the last is never blocked."
    if line.flow == "fluid":
        yield "Material flows continuously."
    else:
        yield "Parts move one by one. A machine that cannot pass on a finished part holds it and waits."
    if any(buffer.travel_time or buffer.speed for buffer in line.buffers):
        yield "Units on their way across a buffer take up its places. A longer conveyor takes longer to cross."
    else:
        yield "A buffer takes no time to cross."
    if Trait.SCRAP in traits:
        yield "Scrap is dropped at random as a cycle ends. Throughput counts good output."
    else:
        yield "Nothing is scrapped."
    if line.flow == "parts" and traits.keys() & {Trait.PARALLEL, Trait.LEGS}:
        yield dispatch_in_words(line.dispatch_rule)
    if Trait.LEGS in traits:
        yield "Legs draw on one buffer where they part. A merge takes from them in turn."
    if line.loops:
        yield "A loop's first station waits for a pallet, and its last for room on the return."


def _about_stops(line: Line) -> Iterator[str]:
    modes: list[Mode] = []
    for station in line.stations:
        for machine in fleet(station):
            modes += machine.modes
    if not modes:
        return
    stops = "Stops come at random"
    if not all(mode.life.is_exponential for mode in modes):
        stops += " unless the inputs give them a life or an interval"
    if line.failures == "operation":
        yield f"{stops}. A machine wears only as it works."
    else:
        yield f"{stops}. A machine wears also while it waits."
        if line.flow == "parts":
            yield "A machine that is down still takes in its next part, and hands on one that it has finished."
    if any(mode.crew for mode in modes):
        yield "A crew takes stops in turn, one person to a stop. A stop with no crew never waits for a repairer."
    else:
        yield "A repair never waits for a repairer."
    if any(mode.repair.is_exponential for mode in modes):
        yield (
            "Repair times are exponential unless the inputs say otherwise. Real ones often vary more, and then "
            "the same output needs larger buffers."
        )


def _about_money(line: Line, currency: str | None) -> Iterator[str]:
    if not line.economics or line.economics.missing:
        return
    sold = "All output is sold"
    if line.economics.demand is not None:
        sold += " up to the demand"
    yield (
        f"{sold}. Profit is the margin on it, less holding costs and less capital spread as an annuity over "
        f"the years given. Money is in {currency or 'the currency of the inputs'}, before tax."
    )
