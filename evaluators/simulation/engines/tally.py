"""What a run reports: its running sums at the end of each batch, and what each batch added to them."""

from typing import NamedTuple

import numpy as np

from evaluators.compiled import inlined, kernel
from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.records import CREW_SUMS, STATION_SUMS, STORE_SUMS
from evaluators.simulation.engines.tables import Tables

# A snapshot's columns are the time, the amount made, the `Sums`, each store's level, and then the control variates.
TIME, MADE, _FIRST_SUM = range(3)
_MODE_CONTROLS = 3
_MACHINE_CONTROLS = 2


class Batches(NamedTuple):
    """The stretches that a run is cut into. The first is its warm-up."""

    lengths: Floats  # amounts of output, or else spans of time
    by_time: bool = False


class Sums(NamedTuple):
    """The sums of each station, store and crew, with any leading axes. `records` names their columns."""

    stations: Floats  # (..., station, STATION_SUMS)
    stores: Floats  # (..., store, STORE_SUMS)
    crews: Floats  # (..., crew, CREW_SUMS)

    @classmethod
    def of(cls, network: Network, flat: Floats) -> "Sums":
        """Split the last axis of `flat`, which is laid out like `Tally.sums`."""
        leading_shape = flat.shape[:-1]
        parts = []
        first = 0
        for count, width in _shapes_of_sums(network):
            end = first + count * width
            parts.append(flat[..., first:end].reshape(*leading_shape, count, width))
            first = end
        return cls(*parts)


class Tally(NamedTuple):
    """What each batch after the warm-up added. The leading axes are the run and the batch."""

    time: Floats
    made: Floats
    sums: Floats  # (..., sum), for `Sums.of`
    drift: Floats  # (..., store): the change in its content
    controls: Floats  # (..., control): for each mode and then for each machine, all with mean zero

    @classmethod
    def of(cls, network: Network, rows: Floats) -> "Tally":
        """Take the differences of successive snapshots, which are given as (run, batch, column)."""
        added = np.diff(rows, axis=1)
        first_level, first_control = _first_level_and_control(network)
        return cls(
            time=added[..., TIME],
            made=added[..., MADE],
            sums=added[..., _FIRST_SUM:first_level],
            drift=added[..., first_level:first_control],
            controls=added[..., first_control:],
        )


def blank_rows(network: Network, runs: int, batches: Batches) -> Floats:
    """Make room for the snapshots, (run, batch, column). A batch that is never reached stays at zero."""
    _, first_control = _first_level_and_control(network)
    controls = _MODE_CONTROLS * len(network.modes.mttf) + _MACHINE_CONTROLS * len(network.machines.rate)
    return np.zeros((runs, len(batches.lengths), first_control + controls))


def _first_level_and_control(network: Network) -> tuple[int, int]:
    """Find the columns of a snapshot at which the stores' levels and the control variates begin."""
    first_level = _FIRST_SUM + sum(count * width for count, width in _shapes_of_sums(network))
    return first_level, first_level + len(network.stores.source)


def _shapes_of_sums(network: Network) -> list[tuple[int, int]]:
    return [
        (len(network.stations.names), len(STATION_SUMS)),
        (len(network.stores.source), len(STORE_SUMS)),
        (len(network.crews.names), len(CREW_SUMS)),
    ]


@kernel
def snapshot(tables: Tables, now: float, made: float, row: Floats) -> None:
    """Write one run's sums so far into `row`, (column,). Each record's go in the order that `records` lists."""
    at = _write(row, 0, (now, float(made)))
    for station in tables.stations:
        at = _write(row, at, (station.working, station.down, station.starved, station.blocked))
        at = _write(row, at, (station.waiting_for_crew, station.down_while_idle, station.cycles))
    for store in tables.stores:
        at = _write(row, at, (store.stock, store.empty, store.full, store.in_hand))
    for crew in tables.crews:
        at = _write(row, at, (crew.busy, crew.waited, crew.calls))
    for store in tables.stores:
        at = _write(row, at, (store.level,))
    for mode in tables.modes:
        extra_stops = mode.early - mode.hazard * tables.machines[mode.machine].wear
        at = _write(row, at, (extra_stops, mode.excess, mode.clipped))
    for machine in tables.machines:
        at = _write(row, at, (machine.excess, machine.scrapped))


@inlined
def _write(row: Floats, at: int, values: tuple[float, ...]) -> int:
    """Write the values from column `at` on, and return the next free column."""
    for value in values:
        row[at] = value
        at += 1
    return at
