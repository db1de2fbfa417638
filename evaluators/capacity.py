"""What stations make on their own, which bounds what any line of them can make.

With endless buffers and pallets, a line is limited only by what each part of it can pass. Let x be the stations'
cycles in a unit of time. Each station, each conveyor's belt and each crew bounds a weighted sum of x, and units are
conserved at every buffer. Without legs that leaves one free factor, and the tightest bound sets it. With legs the
most output is a small linear program, which `legs` solves.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.legs import share_among_legs
from evaluators.network import Network, network_of, once_for_each
from evaluators.protocol import Flags, Floats
from scenarios.model.scenario import Line
from scenarios.model.stations import Station
from scenarios.model.traits import Trait

_LARGEST_EXPONENT = 200  # keeps a part that is almost never finished within a double
_LEAST_LEG_SHARE = 1e-3  # of its own rate, that a leg is taken to carry: weights must not be zero
# A station that makes less than this for each unit of output, which is 1 but for rounding, has legs beside it.
_WHOLE_FLOW = 1 - 1e-9
_TINY = 1e-300  # divides in place of 0, where the numerator is 0 too


class Capacity(NamedTuple):
    """The most that a line and its stations can make, and what passes each of them at that output."""

    cycle_time: Floats  # (machines,): mean running time for one cycle, work lost to restarts included
    own_rate: Floats  # (stations,): good units when never starved, blocked or waiting for a crew
    ceiling: float  # no buffers and no pallets give more throughput
    slowest: int  # the station that sets it, or that is nearest to doing so
    limit: str  # what sets it, in words, such as "station 'Filler'"
    ceiling_without_stops: float  # A line's availability is a share of this.
    cycles: Floats  # (stations,): cycles for each unit of the line's output
    drawn: Floats  # (links,): units taken for each unit of the line's output
    passed: Floats  # (stations,): good units made for each unit of the line's output
    stop_size: Floats  # (variables,): what a typical stop costs there, the scale on which it starts to matter

    @property
    def pace(self) -> Floats:
        """For each station, the line's throughput if that station alone limited it."""
        return self.own_rate / self.passed


class _CycleLimits(NamedTuple):
    """The bounds `weights @ x <= most` on the stations' cycles x. The first rows are the stations' own."""

    weights: Floats  # (limits, stations)
    most: Floats  # (limits,)
    names: list[str]

    def throughputs(self, cycles: Floats) -> Floats:
        """Return the throughput that each limit allows, if a unit of output takes so many `cycles` (stations,)."""
        with np.errstate(divide="ignore"):
            return self.most / (self.weights @ cycles)


def capacity(line: Line | Network) -> Capacity:
    """Return the capacity of a line, which is worked out only once."""
    return _capacity(network_of(line))


def capacity_without_belts(network: Network, removed: Flags) -> Capacity:
    """Return the capacity with the `removed` conveyors taken out, if their belts set the ceiling, and else as it is."""
    as_it_is = capacity(network)
    without = capacity(network.without_belts(removed))
    if without.ceiling > as_it_is.ceiling:
        return without
    return as_it_is


def ceiling(line: Line) -> tuple[float, Station]:
    """The throughput that endless buffers would give, and the station that sets it."""
    line_capacity = capacity(line)
    return line_capacity.ceiling, line.stations[line_capacity.slowest]


@once_for_each
def _capacity(network: Network) -> Capacity:
    good_per_cycle = _good_per_cycle(network)
    cycle_times = _cycle_times(network)
    own_rates = _sum_by_station(network, 1 / (cycle_times * (1 + network.downtime_ratio))) * good_per_cycle
    repair_per_cycle = cycle_times * network.downtime_ratio
    if network.timed:  # repairs then do not grow with the cycles, so the crews do not limit those
        repair_per_cycle = np.zeros(len(cycle_times))

    limits = _cycle_limits(network, own_rates, repair_per_cycle)
    cycles, drawn = _flows_per_unit(network, limits)
    allowed = limits.throughputs(cycles)
    tightest = int(allowed.argmin())
    slowest = int(allowed[: len(own_rates)].argmin())
    most_throughput = float(allowed[tightest])
    limit = limits.names[tightest]
    if network.has(Trait.LEGS):
        if tightest == slowest and cycles[slowest] * good_per_cycle[slowest] < _WHOLE_FLOW:
            limit += " and the legs beside it"
        cycles = np.maximum(cycles, _LEAST_LEG_SHARE * own_rates / good_per_cycle / most_throughput)

    return Capacity(
        cycle_time=cycle_times,
        own_rate=own_rates,
        ceiling=most_throughput,
        slowest=slowest,
        limit=limit,
        ceiling_without_stops=_ceiling_without_stops(network),
        cycles=cycles,
        drawn=drawn,
        passed=np.append((cycles * good_per_cycle)[:-1], 1.0),
        stop_size=_stop_sizes(network),
    )


def _ceiling_without_stops(network: Network) -> float:
    speeds = _sum_by_station(network, network.machines.rate) * (1 - network.stations.scrap)
    limits = _cycle_limits(network, speeds, repair_per_cycle=np.zeros(len(network.machines.rate)))
    cycles, _ = _flows_per_unit(network, limits)
    return float(limits.throughputs(cycles).min())


def _good_per_cycle(network: Network) -> Floats:
    return network.stations.makes * (1 - network.stations.scrap)


def _sum_by_station(network: Network, of_machines: Floats) -> Floats:
    return np.array([math.fsum(values) for values in np.split(of_machines, network.stations.end[:-1])])


def _cycle_times(network: Network) -> Floats:
    """Return each machine's mean running time for one cycle.

    With failures at rate p that restart a part of length S, the mean is (1 / E[exp(-p S)] - 1) / p.
    Lives with a memory lose under one cycle at each stop. That is left out, so the ceiling stays a bound, unless
    cycles are more variable than exponential ones: a restart then saves time.
    """
    stations = network.stations
    modes = network.modes
    station_of_machine = network.machines.station
    cycle_rates = network.machines.rate / stations.makes[station_of_machine]
    memoryless = np.array([life.is_exponential for life in modes.life], dtype=bool)
    failure_rates = np.bincount(modes.machine, np.where(memoryless, 1 / modes.mttf, 0.0), len(cycle_rates))

    cycle_times = 1 / cycle_rates
    for machine in np.flatnonzero(stations.restarts[station_of_machine] & (failure_rates > 0)):
        failure_rate = failure_rates[machine]
        squared_cv = stations.processing_cv[station_of_machine[machine]] ** 2
        # The exponent is -log E[exp(-p S)], for an S that is gamma or constant.
        if squared_cv > 0:
            exponent = math.log1p(failure_rate * squared_cv / cycle_rates[machine]) / squared_cv
        else:
            exponent = failure_rate / cycle_rates[machine]
        cycle_times[machine] = math.expm1(min(exponent, _LARGEST_EXPONENT)) / failure_rate
    return cycle_times


def _cycle_limits(network: Network, own_rates: Floats, repair_per_cycle: Floats) -> _CycleLimits:
    """List the limits of the stations, then of the conveyors' belts, then of the crews.

    `own_rates` is each station's most good units, and `repair_per_cycle` each machine's repair time for one cycle.
    """
    station_names = network.stations.names
    output = np.diag(_good_per_cycle(network))
    belts = np.flatnonzero(network.stores.travel_per_place)
    names = [f"station '{name}'" for name in station_names]
    names += [f"the conveyor after '{station_names[belt]}'" for belt in belts]
    names += [f"crew '{name}'" for name in network.crews.names]
    return _CycleLimits(
        weights=np.concatenate([output, output[belts], _crew_time_per_cycle(network, repair_per_cycle)]),
        most=np.concatenate([own_rates, 1 / network.stores.travel_per_place[belts], network.crews.people]),
        names=names,
    )


def _crew_time_per_cycle(network: Network, repair_per_cycle: Floats) -> Floats:
    """Return the time that each crew spends on one cycle of each station: (crews, stations).

    Of a station's unlike machines the one that needs least is taken, so that the ceiling stays a bound.
    """
    modes = network.modes
    times = np.zeros((len(network.crews.names), len(network.stations.names)))
    for crew in range(len(times)):
        of_modes = np.where(modes.crew == crew, modes.mttr / modes.mttf, 0.0)
        crews_downtime_ratio = np.bincount(modes.machine, of_modes, len(repair_per_cycle))
        of_machines = repair_per_cycle * crews_downtime_ratio / np.maximum(network.downtime_ratio, _TINY)
        times[crew] = np.minimum.reduceat(of_machines, network.stations.first)
    return times


def _flows_per_unit(network: Network, limits: _CycleLimits) -> tuple[Floats, Floats]:
    """Return each station's cycles and each link's units for one unit of output, where the line makes the most."""
    good_per_cycle = _good_per_cycle(network)
    if network.has(Trait.LEGS):
        return share_among_legs(network, limits.weights, limits.most, good_per_cycle)
    links = network.links
    cycles = 1 / good_per_cycle  # right for the last station, from which the others follow
    for link in reversed(range(len(links.store))):
        store = links.store[link]
        if store < network.buffers:
            cycles[store] = cycles[links.station[link]] * links.quantity[link] / good_per_cycle[store]
    return cycles, cycles[links.station] * links.quantity


def _stop_sizes(network: Network) -> Floats:
    """Return the output that a stop costs, averaged by each mode's share of time, in each variable's own units."""
    modes = network.modes
    typical = 1.0
    if len(modes.mttr) > 0:
        time_shares = modes.mttr / (modes.mttf + modes.mttr)
        missed = modes.mttr * network.machines.rate[modes.machine] * network.finished[network.station_of_mode]
        typical = sum((time_shares * missed).tolist()) / sum(time_shares.tolist())
    sizes = typical / network.finished[network.stores.source]
    if network.parts:
        return np.maximum(sizes, 1.0)
    return sizes
