"""The scenarios that ship with Interstage."""

from importlib.resources import files
from typing import TYPE_CHECKING

from scenarios.errors import InputError, suggestion

if TYPE_CHECKING:
    from scenarios.model.scenario import Scenario

EXAMPLES = {
    "bottling": "An invented bottling line with costs, economics and what-ifs",
    "bottling-hall": "An invented line at 1,200 a minute: conveyors in metres, a pasteuriser, packs, one operator",
    "assembly": "An invented gearbox line: sub-assemblies, two legs, a pallet loop and shared fitters",
    "three-machines": "The three-machine example of Van Oudheusden and Janssens",
    "plant-line-c": "A real line of eight stations (Tempelmeier's line C)",
    "two-machines": "Two invented stations of parts, which have an exact model",
    "plant": "An invented plant of three lines that share a budget",
}


def example_text(name: str) -> str:
    """Return the YAML text of an example."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example '{name[:60]}'. {suggestion(name, EXAMPLES)}", field="name")
    return files(__name__).joinpath(f"{name}.yaml").read_text(encoding="utf-8")


def example(name: str) -> "Scenario":
    """A shipped example, loaded."""
    # Imported here, so that listing the examples does not load the readers.
    from scenarios.reading.files import Upload
    from scenarios.reading.load import load

    return load(Upload(f"{name}.yaml", example_text(name).encode()))
