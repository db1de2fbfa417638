"""How parallel legs share the work where a line makes the most, by two linear programs.

The unknowns are each station's cycles and then each link's flow, in a unit of time. The first program finds the
most output. The second keeps that output, and spreads the work over the legs in proportion to their own rates.
"""

import numpy as np

from evaluators.network import Network
from evaluators.protocol import Floats

# Of a station's time, each priced above the last: a square cost, as a linear program can take it.
_SLICES = 16


def share_among_legs(
    network: Network, weights: Floats, most: Floats, good_per_cycle: Floats
) -> tuple[Floats, Floats]:
    """Return each station's cycles and each link's units, for one unit of the line's output.

    The cycles x obey `weights @ x <= most`. `weights` is (limits, stations), and its first rows bound the stations'
    own good units. `good_per_cycle` is (stations,).
    """
    from scipy import optimize

    links = network.links
    stations = len(good_per_cycle)
    own_rates = most[:stations]

    # Each unknown is a share of the most that it could be, so that the solver's tolerances mean the same everywhere.
    most_cycles = own_rates / good_per_cycle
    scales = np.append(most_cycles, most_cycles[links.station] * links.quantity)
    balances = _balances(network, good_per_cycle) * scales
    balances /= abs(balances).max(axis=1, keepdims=True)
    limits = np.pad(weights / most[:, None], ((0, 0), (0, len(links.store)))) * scales

    output = np.eye(len(scales))[stations - 1]  # picks out the last station's cycles
    fastest = optimize.linprog(
        -output, A_ub=limits, b_ub=np.ones(len(limits)), A_eq=balances, b_eq=np.zeros(len(balances))
    ).x

    solution = _most_even(fastest, limits, balances, network.finished * own_rates) * scales
    solution /= solution[stations - 1] * good_per_cycle[-1]
    return solution[:stations], solution[stations:]


def _balances(network: Network, good_per_cycle: Floats) -> Floats:
    """Return the equations that conserve units: (equations, stations + links), each row of which sums to 0."""
    links = network.links
    stations = len(good_per_cycle)
    unknowns = stations + len(links.store)
    flow = np.arange(stations, unknowns)  # the column of each link
    from_buffer = links.store < network.buffers
    into_merge = network.stations.merges[links.station] & from_buffer

    # A buffer gives out what its station puts in.
    of_buffers = np.zeros((network.buffers, unknowns))
    np.fill_diagonal(of_buffers, good_per_cycle[:-1])
    of_buffers[links.store[from_buffer], flow[from_buffer]] = -1

    # A merge makes one cycle for each unit from any of its buffers.
    of_merges = np.zeros((stations, unknowns))
    merges = links.station[into_merge]
    of_merges[merges, merges] = -1
    of_merges[merges, flow[into_merge]] = 1

    # Every other link carries a fixed quantity for each cycle of its station.
    of_links = np.zeros((len(flow), unknowns))
    fixed = ~into_merge
    of_links[fixed, links.station[fixed]] = links.quantity[fixed]
    of_links[fixed, flow[fixed]] = -1

    balances = np.concatenate([of_buffers, of_merges, of_links])
    return balances[balances.any(axis=1)]


def _most_even(fastest: Floats, limits: Floats, balances: Floats, finished_rates: Floats) -> Floats:
    """Return the solution with the output of `fastest` in which the stations are most evenly used.

    It has the least sum of (own rate) x (share of it used)^2, where `finished_rates` (stations,) are the own rates
    in finished units. For that, each station's cycles are a sum of slices with rising prices. Should the solver
    fail, `fastest` is returned.
    """
    from scipy import optimize, sparse

    stations = len(finished_rates)
    links = len(fastest) - stations
    sum_slices = sparse.block_diag(
        [sparse.kron(sparse.eye(stations), np.ones((1, _SLICES))), sparse.eye(links)]
    )
    slice_prices = np.outer(finished_rates / finished_rates.max(), np.arange(_SLICES) + 0.5)
    slice_bounds = [(0, 1 / _SLICES)] * (stations * _SLICES)
    link_bounds = [(0, None)] * links
    output = np.eye(len(fastest))[stations - 1]
    even = optimize.linprog(
        np.append(slice_prices, np.zeros(links)),
        A_ub=sparse.csr_array(limits) @ sum_slices,
        b_ub=np.ones(len(limits)),
        A_eq=sparse.csr_array(np.vstack([balances, output])) @ sum_slices,
        b_eq=np.append(np.zeros(len(balances)), fastest[stations - 1]),
        bounds=[*slice_bounds, *link_bounds],
    )
    if not even.success:
        return fastest
    return sum_slices @ even.x
