"""Three invented lines of eight stations, and the plain description of a line that the rivals run."""

from typing import Any, NamedTuple

import numpy as np

from evaluators.network import NO_CREW, network_of
from scenarios.reading.load import load

_FIGURES = [(1.0, 100, 10), (0.95, 60, 6), (1.0, 150, 12), (0.9, 80, 10)] * 2  # cycle time, MTTF, MTTR


def _row(*changes: dict[str, Any], **keys: Any) -> dict[str, Any]:
    stations = [
        {"name": f"S{i + 1}", "cycle_time": cycle, "mttf": mttf, "mttr": mttr, "buffer": 15, **change}
        for i, ((cycle, mttf, mttr), change) in enumerate(zip(_FIGURES, changes or [{}] * 8, strict=True))
    ]
    del stations[-1]["buffer"]
    return {"lines": [{"flow": "parts", "stations": stations, **keys}]}


SCENARIOS = {
    "assembly": _row(
        {},
        {"to": "S5"},
        {},
        {},
        {"takes": {"S2": 1, "S4": 1}, "to": "S7"},
        {},
        {"takes": {"S5": 1, "S6": 1}},
        {},
    ),
    "pallets": _row(loops=[{"from": "S2", "to": "S7", "pallets": 30}]),
    "crews": _row(*[{"crew": "Fitters"}] * 8, crews={"Fitters": 1}),
}


class Cell(NamedTuple):
    """One machine with a constant cycle, and exponential lives and repairs."""

    cycle: float
    mttf: float
    mttr: float
    inputs: list[int]  # the stores from which it takes one each
    outputs: list[int]
    crew: int | None


class Plant(NamedTuple):
    cells: list[Cell]  # the last one's parts are the output
    stores: list[tuple[int, int]]  # the places of each buffer and return, and how many are taken at the start
    crews: list[int]  # people


def plant(scenario: dict[str, Any]) -> Plant:
    network = network_of(load(scenario).lines[0])
    modes, links, variables = network.modes, network.links, network.variables
    cells = [
        Cell(
            1 / float(rate),
            float(modes.mttf[i]),
            float(modes.mttr[i]),
            links.store[links.station == i].tolist(),
            np.flatnonzero(network.stores.source == i).tolist(),
            None if modes.crew[i] == NO_CREW else int(modes.crew[i]),
        )
        for i, rate in enumerate(network.machines.rate)
    ]
    stores = [
        (int(n), int(n * pallets))
        for n, pallets in zip(variables.installed, variables.is_pallets, strict=True)
    ]
    return Plant(cells, stores, network.crews.people.tolist())
