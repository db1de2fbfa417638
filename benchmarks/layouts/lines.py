"""Three invented lines of eight stations, and the plain description of a line that the rivals run."""

from typing import Any, NamedTuple

import numpy as np

from evaluators.network import NO_CREW, Network, network_of
from scenarios.reading.load import load

_NAMES = [f"S{number}" for number in range(1, 9)]
_FIGURES = [(1.0, 100, 10), (0.95, 60, 6), (1.0, 150, 12), (0.9, 80, 10)] * 2  # cycle time, MTTF, MTTR


def _scenario(station_keys: dict[str, dict[str, Any]], **line_keys: Any) -> dict[str, Any]:
    """The eight stations with buffers of 15, and with further keys for the stations that are named."""
    stations = []
    for name, (cycle, mttf, mttr) in zip(_NAMES, _FIGURES, strict=True):
        station = {"name": name, "cycle_time": cycle, "mttf": mttf, "mttr": mttr, "buffer": 15}
        stations.append(station | station_keys.get(name, {}))
    del stations[-1]["buffer"]
    return {"lines": [{"flow": "parts", "stations": stations, **line_keys}]}


SCENARIOS = {
    "assembly": _scenario(
        {
            "S2": {"to": "S5"},
            "S5": {"takes": {"S2": 1, "S4": 1}, "to": "S7"},
            "S7": {"takes": {"S5": 1, "S6": 1}},
        }
    ),
    "pallets": _scenario({}, loops=[{"from": "S2", "to": "S7", "pallets": 30}]),
    "crews": _scenario({name: {"crew": "Fitters"} for name in _NAMES}, crews={"Fitters": 1}),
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
    """A line in plain numbers, from which each rival builds its model."""

    cells: list[Cell]  # the last one's parts are the output
    stores: list[tuple[int, int]]  # the places of each buffer and return, and how many are taken at the start
    crews: list[int]  # people


def plant(scenario: dict[str, Any]) -> Plant:
    network = network_of(load(scenario).lines[0])
    cells = [_cell(network, station) for station in range(len(network.machines.rate))]
    stores = []
    for size, is_pallets in zip(network.variables.installed, network.variables.is_pallets, strict=True):
        if is_pallets:  # All of them start on the return.
            stores.append((int(size), int(size)))
        else:
            stores.append((int(size), 0))
    return Plant(cells, stores, network.crews.people.tolist())


def _cell(network: Network, station: int) -> Cell:
    """A station of these lines has one machine with one way to stop, so all three have the same number."""
    modes = network.modes
    links = network.links
    crew = None
    if modes.crew[station] != NO_CREW:
        crew = int(modes.crew[station])
    return Cell(
        cycle=1 / float(network.machines.rate[station]),
        mttf=float(modes.mttf[station]),
        mttr=float(modes.mttr[station]),
        inputs=links.store[links.station == station].tolist(),
        outputs=np.flatnonzero(network.stores.source == station).tolist(),
        crew=crew,
    )
