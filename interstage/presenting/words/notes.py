"""What a result rests on, in words."""

from collections.abc import Iterator

from interstage.presenting.words.sentences import provenance
from interstage.results.base import Result
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line, Scenario


def assumptions(scenario: Scenario) -> list[str]:
    """One that holds for only some of the lines names them."""
    holders: dict[str, list[str]] = {}
    for line in scenario.lines:
        for text in _assumed(line):
            holders.setdefault(text, []).append(line.name)
    told = [
        text if len(names) == len(scenario.lines) else f"{', '.join(names)}: {text}"
        for text, names in holders.items()
    ]
    plant = "The lines run independently. A figure for all of them is a plain sum."
    return told + [plant] * (len(scenario.lines) > 1)


def _assumed(line: Line) -> Iterator[str]:
    yield "Figures are long-run means over running time. Changeovers, breaks and scrap are not modelled."
    yield "The first station is never starved, and the last is never blocked."
    if line.flow == "fluid":
        yield "Material flows continuously, and takes no time to cross a buffer."
    else:
        yield "Parts move one by one. A machine that cannot pass on a finished part holds it and waits."
    modes = [mode for station in line.stations for unit in fleet(station) for mode in unit.modes]
    if modes:
        when = "only as it works" if line.failures == "operation" else "also while it waits"
        yield f"Stops come at random, and a repair never waits for a repairer. A machine wears {when}."
    if any(mode.repair.is_exponential for mode in modes):
        yield (
            "Repair times are exponential unless the inputs say otherwise. Real ones often vary more, and then "
            "the same output needs larger buffers."
        )
    if line.economics and not line.economics.missing:
        sold = "All output is sold" + " up to the demand" * (line.economics.demand is not None)
        yield (
            f"{sold}. Profit is the margin on it, less holding costs and less capital spread as an annuity over "
            "the years given. Money is in the currency of the inputs, before tax."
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
    listed = ", ".join(f"{key} {value}" for key, value in settings.items())
    return [*provenance(result), f"Made by Interstage {result.settings.software} with {listed}."]
