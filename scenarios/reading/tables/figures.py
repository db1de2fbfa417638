"""What a reading of a table says of each station, to be set beside another reading."""

from collections.abc import Iterator
from typing import Any

from scenarios.model.scenario import Scenario
from scenarios.reading.guesses import Figure, StationFigures

_NO_BEARING = ("name", "unit", "stops", "observed", "stations", "scrap")  # or told in another way
_TIMES = ("mttf", "mttr", "every", "travel_time")


def station_figures(scenario: Scenario) -> StationFigures:
    figures = {}
    unit = scenario.time_unit
    for line in scenario.to_dict()["lines"]:
        prefix = ""
        if len(scenario.lines) > 1:
            prefix = f"{line['name']} / "
        names = [station["name"] for station in line["stations"]]
        for station, following in zip(line["stations"], [*names[1:], "nothing"], strict=True):
            figures[prefix + station["name"]] = {
                **dict(_leaves(station | {"to": []}, "", unit)),
                "yield": Figure(100 - 100 * station.get("scrap", 0), "%"),
                "feeds": Figure(" and ".join(station.get("to", [following]))),
            }
        figures[prefix + names[0]] |= _leaves(line, "", unit)
    return figures


def _leaves(data: Any, path: str, unit: str) -> Iterator[tuple[str, Figure]]:
    """Yield each value within plain data, named by the keys that lead to it."""
    if isinstance(data, list):
        data = dict(enumerate(data, 1))
    if isinstance(data, dict):
        for key in data:
            if key not in _NO_BEARING:
                yield from _leaves(data[key], f"{path} {key}".strip(), unit)
    elif path == "rate":
        yield path, Figure(data, f"/{unit}")
    elif path.endswith(_TIMES):
        yield path.replace("_", " "), Figure(data, f" {unit}")
    else:
        yield path.replace("_", " "), Figure(data)
