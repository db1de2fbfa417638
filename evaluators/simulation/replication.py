"""One run of an engine, from fresh tables to the sums of its batches."""

from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.compiled import Table
from evaluators.protocol import Floats
from evaluators.simulation.engines.agenda import blank
from evaluators.simulation.engines.draws import begin
from evaluators.simulation.engines.events import run_events
from evaluators.simulation.engines.records import SUMS
from evaluators.simulation.engines.recursion import LANES, run_lanes, run_recursion
from evaluators.simulation.engines.row_flow import run_fluid
from evaluators.simulation.engines.tables import Layout
from scenarios.errors import InputError

_BLOCK = 520  # parts drawn at a time; rows of this length do not collide in the cache
_MOST_EVENTS = 500_000_000


class Engine(Enum):
    FLUID = "fluid"
    RECURSION = "recursion"
    EVENTS = "events"


class Run(NamedTuple):
    """Everything that a replication needs but its seed."""

    layout: Layout
    engine: Engine
    sizes: Floats
    levels: Floats  # at the start
    batches: Floats  # amounts of output; the first is the warm-up


class Tally(NamedTuple):
    """What each batch after the warm-up added. The leading axes are the batch, or the replication and batch."""

    time: Floats
    sums: Floats  # (..., station, SUMS)
    drift: Floats  # (..., station): the change in each buffer's content
    controls: Floats  # three for each failure mode and then one for each machine, all with mean zero


def replicate(run: Run, seeds: list[int]) -> Tally:
    rows = np.diff([_snapshots(run, seed) for seed in seeds], axis=1)
    end = 1 + len(run.layout.stations) * (len(SUMS) + 1)
    stations = rows[:, :, 1:end].reshape(*rows.shape[:2], -1, len(SUMS) + 1)
    return Tally(rows[:, :, 0], stations[..., :-1], stations[..., -1], rows[:, :, end:])


def trace(run: Run, seed: int, events: int) -> Floats:
    """The time, the output flow and the state after each of a fluid line's first `events` events."""
    traced = np.zeros((events, 3))
    tables, rows = _fresh(run, seed), _rows(run)
    done = run_fluid(*tables, run.layout.timed, run.batches, events, blank(len(tables[0])), rows, traced)
    return traced[:done]


def race(run: Run, seed: int) -> tuple[Floats, Floats]:
    """The last batch's time and stock sums, for each row of `run.sizes` on the same random numbers."""
    if run.engine is not Engine.RECURSION:
        designs = (run._replace(sizes=sizes, levels=np.minimum(run.levels, sizes)) for sizes in run.sizes)
        tallies = [replicate(design, [seed]) for design in designs]
        stock = np.array([tally.sums[0, -1, :-1, SUMS.index("stock")] for tally in tallies])
        return np.array([tally.time[0, -1] for tally in tallies]), stock

    count, stations = len(run.sizes), len(run.layout.stations)
    groups = -(-count // LANES)
    lags = _lags(np.resize(run.sizes, (groups, LANES, stations - 1))).transpose(0, 2, 1).copy()
    leaves = np.zeros((groups, stations + 1, 1 << int(lags.max()).bit_length(), LANES))
    ends, stock = np.zeros((groups, 2, LANES)), np.zeros(lags.shape)
    tables = _fresh(run._replace(sizes=run.levels), seed)
    run_lanes(*tables, run.batches, lags, np.empty((stations, _BLOCK)), leaves, ends, stock)
    return (ends[:, 1] - ends[:, 0]).ravel()[:count], stock.transpose(0, 2, 1).reshape(-1, stations)[
        :count, :-1
    ]


def _snapshots(run: Run, seed: int) -> Floats:
    tables, rows, timed = _fresh(run, seed), _rows(run), run.layout.timed
    stations, machines = len(run.layout.stations), len(run.layout.machines)
    if run.engine is Engine.EVENTS:
        run_events(*tables, timed, run.batches, blank(machines), rows)
    elif run.engine is Engine.RECURSION:
        lags = _lags(run.sizes)
        leaves = np.zeros((stations + 1, 2 * int(lags.max()) + 10 + _BLOCK))
        run_recursion(*tables, run.batches, lags, np.empty((stations, _BLOCK)), leaves, rows)
    elif (
        run_fluid(*tables, timed, run.batches, _MOST_EVENTS, blank(stations), rows, np.zeros((0, 3)))
        == _MOST_EVENTS
    ):
        raise InputError(
            "The line almost never runs, so it cannot be simulated. Check mttf and mttr and their units."
        )
    return rows


def _fresh(run: Run, seed: int) -> tuple[Table, Table, Table, Floats]:
    stations, machines, modes = (table.view(np.uint8).copy().view(table.dtype) for table in run.layout[:3])
    stations["size"][:-1], stations["level"][:-1] = run.sizes, run.levels
    stations["ahead"][:-1] = np.cumsum(run.levels[::-1])[::-1]
    begin(np.uint64(seed), stations, machines, modes, run.layout.samples, run.layout.timed)
    return stations, machines, modes, run.layout.samples


def _rows(run: Run) -> Floats:
    stations, machines, modes = map(len, run.layout[:3])
    return np.zeros((len(run.batches), 1 + stations * (len(SUMS) + 1) + 3 * modes + machines))


def _lags(sizes: Floats) -> NDArray[np.uint64]:
    return np.concatenate([sizes + 1, np.ones((*sizes.shape[:-1], 1))], axis=-1).astype(np.uint64)
