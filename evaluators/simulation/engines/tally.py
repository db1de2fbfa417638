"""What a run reports: its running sums at the end of each batch, and what each batch added to them."""

from typing import NamedTuple

import numpy as np

from evaluators.compiled import kernel
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import CREW_SUMS, STATION_SUMS, STORE_SUMS
from evaluators.simulation.engines.tables import Tables

MODE_CONTROLS, MACHINE_CONTROLS = 3, 2


class Batches(NamedTuple):
    """The stretches that a run is cut into. The first is its warm-up."""

    lengths: Floats  # amounts of output, or else spans of time
    by_time: bool = False


class Sums(NamedTuple):
    """Any leading axes, and then what `records` lists for each."""

    stations: Floats  # (..., station, STATION_SUMS)
    stores: Floats  # (..., store, STORE_SUMS)
    crews: Floats  # (..., crew, CREW_SUMS)

    @classmethod
    def of(cls, network: Network, flat: Floats) -> "Sums":
        shapes = _shapes(network)
        parts = np.split(flat, np.cumsum([count * width for count, width in shapes])[:-1], axis=-1)
        return cls(
            *(part.reshape(*flat.shape[:-1], *shape) for part, shape in zip(parts, shapes, strict=True))
        )


class Tally(NamedTuple):
    """What each batch after the warm-up added. The leading axes are the run and the batch."""

    time: Floats
    made: Floats
    sums: Floats  # (..., sum), for `Sums.of`
    drift: Floats  # (..., store): the change in its content
    controls: Floats  # (..., control): for each mode and then for each machine, all with mean zero

    @classmethod
    def of(cls, network: Network, rows: Floats) -> "Tally":
        """From `snapshot`s: (run, batch, column)."""
        added = np.diff(rows, axis=1)
        sums = 2 + sum(count * width for count, width in _shapes(network))
        drift = sums + len(network.stores.source)
        return cls(
            added[..., 0], added[..., 1], added[..., 2:sums], added[..., sums:drift], added[..., drift:]
        )


def blank_rows(network: Network, runs: int, batches: Batches) -> Floats:
    """For the `snapshot`s. A batch that is never reached stays at zero."""
    controls = MODE_CONTROLS * len(network.modes.mttf) + MACHINE_CONTROLS * len(network.machines.rate)
    sums = sum(count * width for count, width in _shapes(network))
    return np.zeros((runs, len(batches.lengths), 2 + sums + len(network.stores.source) + controls))


def _shapes(network: Network) -> list[tuple[int, int]]:
    return [
        (len(network.stations.names), len(STATION_SUMS)),
        (len(network.stores.source), len(STORE_SUMS)),
        (len(network.crews.names), len(CREW_SUMS)),
    ]


@kernel
def snapshot(tables: Tables, now: float, made: float, row: Floats) -> None:
    """Write one run's sums so far as one row."""
    row[0], row[1] = now, made
    at = 2
    for i in range(len(tables.stations)):
        s = tables.stations[i]
        row[at], row[at + 1], row[at + 2], row[at + 3] = s.working, s.down, s.starved, s.blocked
        row[at + 4] = s.waiting
        at += 5
    for k in range(len(tables.stores)):
        store = tables.stores[k]
        row[at], row[at + 1], row[at + 2] = store.stock, store.empty, store.full
        at += 3
    for k in range(len(tables.crews)):
        crew = tables.crews[k]
        row[at], row[at + 1], row[at + 2] = crew.busy, crew.waited, crew.calls
        at += 3
    for k in range(len(tables.stores)):
        row[at] = tables.stores[k].level
        at += 1
    for k in range(len(tables.modes)):
        mode = tables.modes[k]
        row[at] = mode.early - mode.hazard * tables.machines[mode.machine].wear
        row[at + 1], row[at + 2] = mode.excess, mode.clipped
        at += MODE_CONTROLS
    for j in range(len(tables.machines)):
        row[at], row[at + 1] = tables.machines[j].excess, tables.machines[j].scrapped
        at += MACHINE_CONTROLS
