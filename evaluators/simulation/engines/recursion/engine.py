"""The recursion runs lines of parts with single machines, no crews, no legs, and failures by running time.

Such a line is a timed event graph: each time is a maximum of sums of earlier ones, and no event list is needed. The
times of the cycles do not depend on the buffers, so the lanes may be several designs that share one draw, or else
replications that each draw their own.
"""

import numpy as np

from evaluators.network import Network
from evaluators.protocol import Flags, Floats
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.engines.recursion.graph import run_graph
from evaluators.simulation.engines.recursion.row import run_row
from evaluators.simulation.engines.recursion.state import initial_state, ring_rows, tokens_of
from evaluators.simulation.engines.tables import Starts, fresh
from evaluators.simulation.engines.tally import Batches, blank_rows
from scenarios.model.traits import Trait

MOST_RING_ROWS = 2**18  # for one group: 64 MB at worst, once each ring is a power of two

_MOST_GROUPS = 8  # on one draw: enough to make the drawing negligible

_ROW_KERNEL_TAKES = (
    Trait.MODES,
    Trait.SHAPED_REPAIRS,
    Trait.SHAPED_LIVES,
    Trait.SAMPLED_LIVES,
    Trait.RANDOM_PROCESSING,
)
_GRAPH_KERNEL_TAKES = (
    *_ROW_KERNEL_TAKES,
    Trait.LOOPS,
    Trait.ASSEMBLY,
    Trait.TRAVEL,
    Trait.BATCHES,
    Trait.SCRAP,
)


def can_simulate(network: Network) -> bool:
    """Say whether the recursion can simulate this line's parts."""
    return not network.timed and network.has_only(*_GRAPH_KERNEL_TAKES)


def fits_row_kernel(network: Network) -> bool:
    """Say whether the quicker of its two kernels will do."""
    return network.has_only(*_ROW_KERNEL_TAKES)


def run(network: Network, starts: Starts, batches: Batches, *, idle_times: bool = True) -> Floats:
    """Simulate each of the runs, and return the snapshots, (run, batch, column).

    Neighbouring runs share a schedule where they can. Without `idle_times`, the times starved, empty and full may be
    left out.
    """
    rows = blank_rows(network, len(starts.seeds), batches)
    most_sharing = _most_runs_on_one_draw(network, starts)
    first = 0
    while first < len(rows):
        count, one_draw = _runs_to_launch(network, starts.rows(slice(first, None)), most_sharing)
        runs = slice(first, first + count)
        _launch(network, starts.rows(runs), batches, one_draw, idle_times, rows[runs])
        first += count
    return rows


def _most_runs_on_one_draw(network: Network, starts: Starts) -> int:
    """Work out how many runs can go together without their rings taking too much memory."""
    most_tokens = tokens_of(network, starts).max(axis=0)
    rows_a_group = ring_rows(network, starts.room.max(axis=0), most_tokens).sum()
    groups = np.clip(MOST_RING_ROWS // max(rows_a_group, 1), 1, _MOST_GROUPS)
    return LANES * int(groups)


def _runs_to_launch(network: Network, starts: Starts, most_sharing: int) -> tuple[int, bool]:
    """Find how many of the first runs can keep one schedule, and whether they share one draw of the times."""
    same_schedule = (starts.ahead == starts.ahead[0]).all(axis=1)
    same_times = (starts.seeds == starts.seeds[0]) & (starts.speeds == starts.speeds[0]).all(axis=1)
    same_draw = same_schedule & same_times
    # Runs that drew their own scrap would fall out of step, so with scrap a run goes alone unless it can share.
    if same_draw[:2].all() or network.stations.scrap.any():
        return _count_leading(same_draw[:most_sharing]), True
    return _count_leading(same_schedule[:LANES]), False


def _count_leading(flags: Flags) -> int:
    """Count the flags that are true, up to the first that is not."""
    return int(np.logical_and.accumulate(flags).sum())


def _launch(
    network: Network, starts: Starts, batches: Batches, one_draw: bool, idle_times: bool, rows: Floats
) -> None:
    """Simulate these runs on one schedule, or in halves if that stalls, and write their snapshots into `rows`."""
    count = len(rows)
    state = initial_state(network, starts.in_whole_groups())
    tables = fresh(network, starts, worn=False)
    drawing = 1 if one_draw else count
    if fits_row_kernel(network):
        run_row(state, tables, drawing, idle_times, batches.lengths, rows)
        return
    ran_to_end = run_graph(state, tables, drawing, network.stations.makes[-1], batches.lengths, rows)
    if ran_to_end:
        return
    # One lane's few pallets and another's few places can stall a schedule that suits each alone. A single run that
    # stalls has locked up, and its rows stay at zero.
    rows[:] = 0
    if count > 1:
        for half in (slice(count // 2), slice(count // 2, None)):
            _launch(network, starts.rows(half), batches, one_draw, idle_times, rows[half])
