"""What a result rests on, in words."""

from collections.abc import Iterator

from interstage.presenting.figures import measured, profit_gain
from interstage.presenting.outlook import outlook, throughput
from interstage.presenting.terms import line_terms, terms_of
from interstage.presenting.words.phrases import MOST_NAMED, listed
from interstage.results.base import Result
from interstage.results.comparison import CompareResult
from interstage.results.evaluation import EvaluateResult
from interstage.results.sizing import SizeResult
from interstage.results.tradeoff import TradeoffResult
from scenarios.model.fleet import fleet
from scenarios.model.layout import layout
from scenarios.model.scenario import Line, Scenario

_METHODS = {
    "exact": "an exact model",
    "equivalent": "the equivalent machine, an approximation",
    "decomposition": "decomposition, an approximation",
    "simulation": "simulation",
}
_OPTIMALITY = {
    "proven": "The sizes are proven best under that model.",
    "local": "No single move improves the sizes under that model.",
    "heuristic": "The sizes are the best that the search found, not proven best.",
}


def provenance(result: Result) -> list[str]:
    """The small print: the method, the simulation's noise, and how sure the search is."""
    methods = sorted({line.method for line in getattr(result, "lines", ())})
    seed = f" (seed {result.settings.seed})" * ("simulation" in methods)
    told = [f"Figures are by {' and by '.join(_METHODS[method] for method in methods)}{seed}."]
    if any(line.as_flow for line in getattr(result, "lines", ())):
        told.append("Parts were simulated as a flow where that changes throughput by less than 0.5%.")
    if exactly := list(_if_the_data_were_exact(result)):
        told.append(f"If the failure data were exact, {listed(exactly)}.")
    if seed:
        told.append("\N{PLUS-MINUS SIGN} is the 95% interval of the simulation's noise alone.")
    if isinstance(result, TradeoffResult):
        told.append(
            "The curve takes the failure data as exact; sizing for one budget gives a range that does not."
        )
    if isinstance(result, SizeResult):
        told.append(_OPTIMALITY[result.optimality])
        if solver := result.solver:
            told.append(
                f"{solver.name} shared the {result.goal} among the lines: {solver.status}, gap {solver.gap:.2%}."
            )
    return told


def _if_the_data_were_exact(result: Result) -> Iterator[str]:
    """The main figures with all their digits, where a range has rounded them."""
    if isinstance(result, EvaluateResult):
        for line, terms in zip(result.lines[:MOST_NAMED], line_terms(result), strict=False):
            if throughput(line).range:
                yield f"{line.name} would make {terms.flow(measured(line.throughput, line.ci95))}"
    elif isinstance(result, SizeResult | CompareResult):
        best = result if isinstance(result, SizeResult) else min(result.what_ifs, key=lambda each: each.rank)
        terms, made = terms_of(result), sum(line.throughput for line in best.lines)
        if outlook(best, made).gain.ends:
            whose = "the" if best is result else "the first what-if's"
            if best is result and len(result.lines) == 1:
                yield f"throughput would be {terms.flow(measured(made, result.lines[0].ci95))}"
            yield f"{whose} gain would be {terms.flow(measured(best.gain, best.gain_ci95, of=made))}"
            if best.profit_gain is not None:
                yield f"the profit gain {terms.sum(profit_gain(best.profit_gain, best.profit_gain_ci95), ' a year')}"


def assumptions(scenario: Scenario) -> list[str]:
    """One that holds for only some of the lines names them."""
    holders: dict[str, list[str]] = {}
    for line in scenario.lines:
        for text in (*_material(line), *_stops(line), *_money(line, scenario.currency)):
            holders.setdefault(text, []).append(line.name)
    told = [
        text if len(names) == len(scenario.lines) else f"{', '.join(names)}: {text}"
        for text, names in holders.items()
    ]
    plant = "The lines run independently. A figure for all of them is a plain sum."
    return told + [plant] * (len(scenario.lines) > 1)


def _material(line: Line) -> Iterator[str]:
    plan = layout(line)
    yield "Figures are long-run means over running time. Changeovers and breaks are not modelled."
    first = "The first station" if plan.is_row else "A station that nothing leads to"
    yield f"{first} never runs out of material, and the last is never blocked."
    if line.flow == "fluid":
        yield "Material flows continuously."
    else:
        yield "Parts move one by one. A machine that cannot pass on a finished part holds it and waits."
    if any(buffer.travel_time or buffer.speed for buffer in line.buffers):
        yield "Units on their way across a buffer take up its places. A longer conveyor takes longer to cross."
    else:
        yield "A buffer takes no time to cross."
    if any(station.scrap for station in line.stations):
        yield "Scrap is dropped at random as a cycle ends. Throughput counts good output."
    else:
        yield "Nothing is scrapped."
    if any(len(fed) > 1 for fed in plan.feeds) or any(plan.merges):
        yield "Where legs part, the machine that has waited longest is served first. A merge takes them in turn."
    if line.loops:
        yield "A loop's first station waits for a pallet, and its last for room on the return."


def _stops(line: Line) -> Iterator[str]:
    modes = [mode for station in line.stations for unit in fleet(station) for mode in unit.modes]
    if not modes:
        return
    shaped = " unless the inputs give them a life or an interval" * any(
        not m.life.is_exponential for m in modes
    )
    when = "only as it works" if line.failures == "operation" else "also while it waits"
    yield f"Stops come at random{shaped}. A machine wears {when}."
    if any(mode.crew for mode in modes):
        yield "A crew takes stops in turn, one person to a stop. A stop with no crew never waits for a repairer."
    else:
        yield "A repair never waits for a repairer."
    if any(mode.repair.is_exponential for mode in modes):
        yield (
            "Repair times are exponential unless the inputs say otherwise. Real ones often vary more, and then "
            "the same output needs larger buffers."
        )


def _money(line: Line, currency: str | None) -> Iterator[str]:
    if line.economics and not line.economics.missing:
        sold = "All output is sold" + " up to the demand" * (line.economics.demand is not None)
        yield (
            f"{sold}. Profit is the margin on it, less holding costs and less capital spread as an annuity over "
            f"the years given. Money is in {currency or 'the currency of the inputs'}, before tax."
        )


def reading(scenario: Scenario) -> list[str]:
    """The readers' own account, and the name of any file that it leaves out."""
    told = list(scenario.source.reading)
    for file in scenario.source.files:  # A report is handed on; the writer's folders need not be.
        told = [text.replace(str(file), file.name) for text in told]
    unnamed = [file.name for file in scenario.source.files if not any(file.name in text for text in told)]
    return [*(f"Read from {name}." for name in unnamed), *told]


def method(result: Result) -> list[str]:
    """With all that it takes to get the result again."""
    settings = result.settings.model_dump(exclude={"software"}, exclude_none=True)
    told = ", ".join(f"{key} {value}" for key, value in settings.items())
    return [" ".join(provenance(result)), f"Made by Interstage {result.settings.software} with {told}."]
