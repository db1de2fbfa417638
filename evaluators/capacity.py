"""What stations make on their own, which bounds what any line of them can make.

With endless buffers and pallets, a line is limited only by what each part of it can pass. Let x be the stations'
cycles in a unit of time. Each station, each conveyor's belt and each crew bounds a weighted sum of x, and units are
conserved at every buffer. Without legs that leaves one free factor, and the tightest bound sets it. With legs the
most output is a small linear program.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.network import Network, network_of, once_for_each
from evaluators.protocol import Floats
from scenarios.model.scenario import Line
from scenarios.model.stations import Station

_LARGEST_EXPONENT = 200  # keeps a part that is almost never finished within a double
_SLICES = 16  # of a station's time, each dearer than the last, so that legs share their work in proportion
_LEAST_SHARE = 1e-3  # of its own rate, that a leg is taken to carry: weights must not be zero


class Capacity(NamedTuple):
    cycle: Floats  # (machines,): mean running time for one cycle, work lost to restarts included
    own: Floats  # (stations,): good units when never starved, blocked or waiting for a crew
    ceiling: float  # no buffers and no pallets give more throughput
    slowest: int  # the station that sets it, or that is nearest to doing so
    limit: str  # what sets it, in words, such as "station 'Filler'"
    nominal: float  # the ceiling if nothing ever stopped, of which a line's availability is a share
    cycles: Floats  # (stations,): cycles for each unit of the line's output
    drawn: Floats  # (links,): units taken for each unit of the line's output
    passed: Floats  # (stations,): good units made for each unit of the line's output
    stop_size: Floats  # (variables,): what a typical stop costs there, the scale on which it starts to matter

    @property
    def pace(self) -> Floats:
        """For each station, the line's throughput if that station alone limited it."""
        return self.own / self.passed


def capacity(line: Line | Network) -> Capacity:
    return _capacity(network_of(line))


def ceiling(line: Line) -> tuple[float, Station]:
    """The throughput that endless buffers would give, and the station that sets it."""
    found = capacity(line)
    return found.ceiling, line.stations[found.slowest]


class _Bounds(NamedTuple):
    """`weights @ x <= most`, for the stations' cycles x. The first rows are the stations' own."""

    weights: Floats
    most: Floats
    names: list[str]


@once_for_each
def _capacity(network: Network) -> Capacity:
    stations, machines = network.stations, network.machines
    cycle, good = _cycle_times(network), stations.makes * (1 - stations.scrap)
    own = _by_station(network, 1 / (cycle * (1 + network.downtime_ratio))) * good
    speed = _by_station(network, machines.rate) * (1 - stations.scrap)
    bounds = _bounds(network, own, cycle * network.downtime_ratio * (not network.timed))
    cycles, drawn = _routed(network, bounds)
    with np.errstate(divide="ignore"):
        allowed = bounds.most / (bounds.weights @ cycles)
    tightest, slowest = int(allowed.argmin()), int(allowed[: len(own)].argmin())
    most, limit = float(allowed[tightest]), bounds.names[tightest]
    if network.has_legs and tightest == slowest and cycles[slowest] * good[slowest] < 1 - 1e-9:
        limit += " and the legs beside it"
    unstopped = _bounds(network, speed, 0 * cycle)
    with np.errstate(divide="ignore"):
        nominal = float((unstopped.most / (unstopped.weights @ _routed(network, unstopped)[0])).min())
    if network.has_legs:
        cycles = np.maximum(cycles, _LEAST_SHARE * own / good / most)
    passed = np.append((cycles * good)[:-1], 1.0)
    return Capacity(cycle, own, most, slowest, limit, nominal, cycles, drawn, passed, _stop_sizes(network))


def _cycle_times(network: Network) -> Floats:
    """With failures at rate p that restart a part of length S, the mean is (1 / E[exp(-p S)] - 1) / p.

    Lives with a memory lose under one cycle at each stop. That is left out, so the ceiling stays a bound.
    """
    stations, machines, modes = network.stations, network.machines, network.modes
    rates = machines.rate / stations.makes[machines.station]
    cycle = 1 / rates
    memoryless = np.array([life.is_exponential for life in modes.life], dtype=bool)
    hazards = np.bincount(modes.machine, memoryless / modes.mttf, len(rates))
    for j in np.flatnonzero(stations.restarts[machines.station] & (hazards > 0)):
        scv, hazard = stations.processing_cv[machines.station[j]] ** 2, hazards[j]
        exponent = math.log1p(hazard * scv / rates[j]) / scv if scv else hazard / rates[j]
        cycle[j] = math.expm1(min(exponent, _LARGEST_EXPONENT)) / hazard
    return cycle


def _by_station(network: Network, values: Floats) -> Floats:
    return np.array([math.fsum(each) for each in np.split(values, network.stations.end[:-1])])


def _bounds(network: Network, own: Floats, repairing: Floats) -> _Bounds:
    """`own` is each station's most good units, and `repairing` each machine's repair time for one cycle."""
    stations, modes = network.stations, network.modes
    good = np.diag(stations.makes * (1 - stations.scrap))
    belts = np.flatnonzero(network.stores.travel_per_place)
    crews = np.zeros((len(network.crews.names), len(own)))
    for crew in range(len(crews)):
        mended = np.bincount(modes.machine, (modes.crew == crew) * modes.mttr / modes.mttf, len(repairing))
        load = repairing * mended / np.maximum(network.downtime_ratio, 1e-300)
        crews[crew] = np.minimum.reduceat(load, stations.first)  # of unlike machines, the lightest
    return _Bounds(
        np.concatenate([good, good[belts], crews]),
        np.concatenate([own, 1 / network.stores.travel_per_place[belts], network.crews.people]),
        [f"station '{name}'" for name in stations.names]
        + [f"the conveyor after '{stations.names[i]}'" for i in belts]
        + [f"crew '{name}'" for name in network.crews.names],
    )


def _routed(network: Network, bounds: _Bounds) -> tuple[Floats, Floats]:
    """For each unit of output, each station's cycles and each link's units, where the line makes the most."""
    stations, links = network.stations, network.links
    good = stations.makes * (1 - stations.scrap)
    if network.has_legs:
        return _shared_among_legs(network, bounds, good)
    cycles = 1 / good
    for store, station, quantity in reversed(list(zip(*links, strict=True))):
        if store < network.buffers:
            cycles[store] = cycles[station] * quantity / good[store]
    return cycles, cycles[links.station] * links.quantity


def _shared_among_legs(network: Network, bounds: _Bounds, good: Floats) -> tuple[Floats, Floats]:
    """Two linear programs in the cycles and the links' flows: the most output, and then the most even work."""
    from scipy import optimize, sparse

    links, count = network.links, len(good)
    rates = bounds.most[:count] / good
    flows = count + np.arange(len(links.store))
    merged = network.stations.merges[links.station] & (links.store < network.buffers)
    by_store, by_merge, by_link = (np.zeros((n, count + len(flows))) for n in (count, count, len(flows)))
    real = links.store < network.buffers
    by_store[np.arange(count - 1), np.arange(count - 1)] = good[:-1]
    by_store[links.store[real], flows[real]] = -1
    by_merge[links.station[merged], links.station[merged]] = -1
    by_merge[links.station[merged], flows[merged]] = 1
    by_link[~merged, links.station[~merged]] = links.quantity[~merged]
    by_link[~merged, flows[~merged]] = -1
    # In units of what each could carry, so that the solver's tolerances mean the same everywhere.
    unit = np.append(rates, rates[links.station] * links.quantity)
    conserved = np.concatenate([by_store, by_merge, by_link]) * unit
    conserved = conserved[conserved.any(axis=1)]
    conserved /= abs(conserved).max(axis=1, keepdims=True)
    limited = np.pad(bounds.weights / bounds.most[:, None], ((0, 0), (0, len(flows)))) * unit
    ones, zeros = np.ones(len(limited)), np.zeros(len(conserved))
    best = optimize.linprog(-np.eye(len(unit))[count - 1], limited, ones, conserved, zeros).x

    # The cycles are now sums of slices, whose rising prices add up to (own rate) x (share of it used)^2.
    sliced = sparse.block_diag(
        [sparse.kron(sparse.eye(count), np.ones((1, _SLICES))), sparse.eye(len(flows))]
    )
    finished = network.finished * bounds.most[:count]
    prices = np.append(np.outer(finished / finished.max(), np.arange(_SLICES) + 0.5), np.zeros(len(flows)))
    fixed = np.concatenate([conserved, np.eye(len(unit))[[count - 1]]])
    even = optimize.linprog(
        prices,
        sparse.csr_array(limited) @ sliced,
        ones,
        sparse.csr_array(fixed) @ sliced,
        np.append(zeros, best[count - 1]),
        [(0, 1 / _SLICES)] * (count * _SLICES) + [(0, None)] * len(flows),
    )
    solved = (sliced @ even.x if even.success else best) * unit
    solved /= solved[count - 1] * good[-1]
    return solved[:count], solved[count:]


def _stop_sizes(network: Network) -> Floats:
    """The output that a stop costs, averaged by each mode's share of time, in each variable's own units."""
    modes, finished = network.modes, network.finished
    shares = modes.mttr / (modes.mttf + modes.mttr)
    losses = modes.mttr * network.machines.rate[modes.machine] * finished[network.station_of_mode]
    typical = sum((shares * losses).tolist()) / sum(shares.tolist()) if len(shares) else 1.0
    sizes = typical / finished[network.stores.source]
    return np.maximum(sizes, 1.0) if network.parts else sizes
