"""The states that a line's stations pass through, as a plant would log them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.network import Network
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.flow.engine import trace
from evaluators.simulation.engines.flow.tracing import MACHINE_UP, UNSUPPLIED
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, starts
from evaluators.simulation.settings import Settings

_WARM_UP = 0.1  # of the steps
_INSTANT = 1e-14  # of a run's length: a state that lasts no longer lies between two events at one time
_PURPOSE = 6  # of the random numbers
_STEPS = 16_000  # in each run. A short row then meets some 30,000 stops, and a share of time is good to 1%.
_MOST_CELLS = 500_000  # steps times stations, which keeps the trace of a long line under 100 MB


class StateRun(NamedTuple):
    """One run, or several end to end, in steps during which nothing changes."""

    lengths: Floats  # (step,)
    codes: NDArray[np.int16]  # (station, step), as `tracing` defines them
    paces: Floats  # (station, step)

    @property
    def machines_up(self) -> NDArray[np.int16]:
        return self.codes // MACHINE_UP


class LoggedShares(NamedTuple):
    """Each station's shares of time. To a log, a machine that is slowed by a neighbour is running."""

    working: Floats  # at full speed, to make the same output
    running: Floats
    starved: Floats
    blocked: Floats


def state_runs(
    planner: Planner, sizes: Floats, seeds: list[int], steps: int, followed: Integers
) -> list[StateRun]:
    """Run a design as a flow, once for each of `LANES` seeds, and return the steps after its warm-up."""
    # Only the starting state of this run is used, so its lengths do not matter.
    run = planner.run(sizes, Engine.FLUID, 1, 1, 1)
    traced = trace(planner.network, starts(run, seeds), steps, followed)
    first = int(_WARM_UP * steps)
    codes = traced.codes[first:].T.astype(np.int16, order="C")
    paces = traced.paces[first:].T.copy()
    runs = []
    for lane in range(LANES):
        times = traced.times[first:, lane]
        lengths = np.diff(times)
        lasting = np.flatnonzero(lengths > _INSTANT * times.max())
        runs.append(StateRun(lengths[lasting], codes[lane].take(lasting, 1), paces[lane].take(lasting, 1)))
    return runs


def state_log(planner: Planner, sizes: Floats, settings: Settings) -> StateRun:
    """Return a long log of the states of every station."""
    stations = len(planner.network.stations.names)
    steps = min(_STEPS, _MOST_CELLS // stations)
    runs = state_runs(planner, sizes, settings.seeds(_PURPOSE, LANES), steps, np.arange(stations))
    return StateRun._make(np.concatenate(field, axis=-1) for field in zip(*runs, strict=True))


def logged_shares(network: Network, log: StateRun) -> LoggedShares:
    """Sum up a log of every station. All shares are 0 for a line in which nothing ever changes."""
    machines = network.stations.end - network.stations.first
    shares_of_time = log.lengths / log.lengths.sum()
    up = log.machines_up
    stands = log.paces == 0
    unsupplied = (log.codes & UNSUPPLIED) > 0
    states = (log.paces, ~stands, stands & unsupplied, stands & ~unsupplied)
    return LoggedShares._make((up * state) @ shares_of_time / machines for state in states)
