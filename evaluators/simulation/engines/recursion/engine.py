"""Lines of parts with single machines, no crews, no legs, and failures that follow the running time.

Such a line is a timed event graph: each time is a maximum of sums of earlier ones, and no event list is needed. The
times of the cycles do not depend on the buffers, so the lanes may be several designs that share one draw, or else
replications that each draw their own.
"""

import numpy as np

from evaluators.network import Network
from evaluators.protocol import Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.recursion.graph import run_graph
from evaluators.simulation.engines.recursion.row import run_row
from evaluators.simulation.engines.recursion.state import initial, ring_rows, tokens
from evaluators.simulation.engines.tables import Starts, fresh
from evaluators.simulation.engines.tally import Batches, blank_rows

MOST_RING_ROWS = 2**18  # for one group: 64 MB at worst, once each ring is a power of two

_MOST_GROUPS = 8  # on one draw: enough to make the drawing negligible


def fits(network: Network) -> bool:
    single = len(network.machines.rate) == len(network.stations.names)
    return single and not (network.timed or network.has_crews or network.has_legs)


def is_plain_row(network: Network) -> bool:
    return network.is_row and not (network.has_batches or network.has_travel or network.stations.scrap.any())


def run(network: Network, starts: Starts, batches: Batches, *, shares: bool = True) -> Floats:
    """The snapshots of each run. Neighbouring runs share a schedule where they can.

    Without `shares`, the times starved, empty and full may be left out.
    """
    rows = blank_rows(network, len(starts.seeds), batches)
    sizes = ring_rows(network, starts.room.max(axis=0), tokens(network, starts).max(axis=0)).sum()
    most = LANES * int(np.clip(MOST_RING_ROWS // max(sizes, 1), 1, _MOST_GROUPS))
    first = 0
    while first < len(rows):
        together = (starts.ahead[first:] == starts.ahead[first]).all(axis=1)
        shared = together & (starts.seeds[first:] == starts.seeds[first])
        shared &= (starts.speeds[first:] == starts.speeds[first]).all(axis=1)
        # Runs that draw their own scrap would fall out of step.
        is_shared = bool(shared[:2].all() or network.stations.scrap.any())
        count = int(np.cumprod(shared[:most] if is_shared else together[:LANES]).sum())
        _launch(
            network,
            starts.rows(slice(first, first + count)),
            batches,
            is_shared,
            shares,
            rows[first : first + count],
        )
        first += count
    return rows


def _launch(
    network: Network, starts: Starts, batches: Batches, shared: bool, shares: bool, rows: Floats
) -> None:
    count = len(rows)
    padded = starts.in_whole_groups()
    state, tables, draws = (
        initial(network, padded),
        fresh(network, starts, worn=False),
        1 if shared else count,
    )
    if is_plain_row(network):
        run_row(state, tables, draws, shares, batches.lengths, rows)
    elif not run_graph(state, tables, draws, network.stations.makes[-1], batches.lengths, rows):
        # One lane's few pallets and another's few places can stall a schedule that suits each alone.
        rows[:] = 0
        for half in (slice(count // 2), slice(count // 2, None)) if count > 1 else ():
            _launch(network, starts.rows(half), batches, shared, shares, rows[half])
