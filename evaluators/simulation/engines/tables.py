"""The tables that runs work on: built from the network, copied for each run, and seeded."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines import records
from evaluators.simulation.engines.draws import remainder, seed_stream
from evaluators.simulation.engines.lanes import LANES, copies
from evaluators.simulation.engines.machines import fail
from scenarios.model.values.distributions import Life, Processing, Repair

_MOST_ERLANG_FACTORS = 8  # beyond this, the gamma method is quicker than a product of uniforms
# Stops that a machine may meet before the run starts; past it, designs lose their pairing.
_MOST_SKIPPED = 100_000
_SCRAP_STREAM = 0xFFFF  # among a machine's streams, after those of any number of modes


class Tables(NamedTuple):
    """Of `records`. Each has a leading axis for the run, unless it comes from `of_run`."""

    stations: Table
    stores: Table
    machines: Table
    modes: Table
    crews: Table
    people: Floats
    samples: Floats  # every mode's observed repairs, with a mean of 1; the same for all runs

    def rows(self, chosen: int | slice) -> "Tables":
        return Tables._make([*(table[chosen] for table in self[:-1]), self.samples])


@inlined
def of_run(tables: Tables, run: int) -> Tables:
    stations, stores, machines, modes, crews, people, samples = tables
    return Tables(stations[run], stores[run], machines[run], modes[run], crews[run], people[run], samples)


class Starts(NamedTuple):
    """What sets some runs of one line apart. Each array has a leading axis for the run."""

    seeds: NDArray[np.uint64]
    room: Floats  # (runs, stores)
    travel: Floats  # (runs, stores)
    levels: Floats  # (runs, stores)
    ahead: Floats  # (runs, stations): the cycles that went into those levels
    speeds: Floats  # (runs, stations): how many times faster than given each cycles, wears and is repaired

    def rows(self, chosen: slice | Integers) -> "Starts":
        return Starts._make(column[chosen] for column in self)

    def in_whole_groups(self) -> "Starts":
        """With the last run repeated to fill its group of lanes."""
        count = len(self.seeds)
        return self.rows(np.minimum(np.arange(count + -count % LANES), count - 1))


def fresh(network: Network, starts: Starts, *, worn: bool) -> Tables:
    """Tables for these runs. If `worn`, each machine has already met the stops of the cycles that it is ahead.

    Its stops then fall on the same parts whatever the starting levels, which keeps two designs paired.
    """
    blank, count = _blank(network), len(starts.seeds)
    tables = Tables._make([*(copies(table, count) for table in blank[:-1]), blank.samples])
    tables.stores["size"], tables.stores["travel"], tables.stores["level"] = starts[1:4]
    tables.stations["ahead"] = starts.ahead
    _begin(tables, starts.seeds, np.ascontiguousarray(starts.speeds), worn and not network.timed)
    return tables


@kernel
def _begin(all_runs: Tables, seeds: NDArray[np.uint64], speeds: Floats, worn: bool) -> None:
    """Set each machine's speed, seed its streams and draw its first lives."""
    for run in range(len(seeds)):
        stations, machines, modes = all_runs.stations[run], all_runs.machines[run], all_runs.modes[run]
        for i in range(len(stations)):
            station, speed, rate = stations[i], speeds[run, i], 0.0
            for j in range(station.first, station.end):
                machine = machines[j]
                machine.rate, machine.due = machine.rate * speed, math.inf
                rate += machine.rate
                _prepare(machine.processing, speed, seeds[run])
                seed_stream(machine.scrap, seeds[run])
                for k in range(machine.first, machine.end):
                    mode = modes[k]
                    _prepare(mode.life, speed, seeds[run])
                    _prepare(mode.repair, speed, seeds[run])
                    mode.hazard, mode.clipped_mean = mode.hazard * speed, mode.clipped_mean / speed
                    mode.due = remainder(mode.life)
                    machine.due = min(machine.due, mode.due)
            for j in range(station.first, station.end):
                wear = worn * station.ahead / rate
                for _ in range(_MOST_SKIPPED):
                    if machines[j].due > wear:
                        machines[j].wear = wear
                        break
                    fail(machines[j], modes, all_runs.samples)


@inlined
def _prepare(source: Record, speed: float, seed: np.uint64) -> None:
    source.mean, source.scale = source.mean / speed, source.scale / speed
    seed_stream(source, seed)


@once_for_each
def _blank(network: Network) -> Tables:
    """Streams are keyed by position, so that a changed or added machine leaves the others' draws alone."""
    stations = np.zeros(len(network.stations.names), records.STATION)
    stations["first"], stations["end"] = network.stations.first, network.stations.end
    crews = np.zeros(len(network.crews.names), records.CREW)
    needed = np.minimum(network.crews.people, len(network.machines.rate))
    crews["end"] = np.cumsum(needed)
    crews["first"] = crews["end"] - needed

    of = network.machines.station
    machines = np.zeros(len(of), records.MACHINE)
    machines["station"], machines["first"], machines["end"] = of, network.machines.first, network.machines.end
    machines["rate"] = network.machines.rate / network.stations.makes[of]
    machines["restart"], machines["up"] = network.stations.restarts[of], 1
    keys = (of << 32) + ((np.arange(len(of)) - network.stations.first[of]) << 16)
    machines["scrap"]["mean"], machines["scrap"]["stream"] = network.stations.scrap[of], keys + _SCRAP_STREAM
    shapes = [network.stations.processing[i] for i in of]
    _describe(machines["processing"], shapes, 1 / machines["rate"], keys)

    modes, samples = _modes(network, keys)
    stores = np.zeros(len(network.stores.source), records.STORE)
    return Tables(stations, stores, machines, modes, crews, np.zeros(needed.sum()), samples)


def _modes(network: Network, machine_keys: Integers) -> tuple[Table, Floats]:
    given, of = network.modes, network.modes.machine
    modes = np.zeros(len(of), records.MODE)
    modes["machine"], modes["crew"] = of, given.crew
    keys = machine_keys[of] + 2 * (np.arange(len(of)) - network.machines.first[of])
    _describe(modes["life"], given.life, given.mttf, keys + 1)
    _describe(modes["repair"], given.repair, given.mttr, keys + 2)
    modes["hazard"] = (modes["life"]["kind"] == records.EXPONENTIAL) / given.mttf
    modes["clipped_mean"] = given.mttr * [_clipped_mean(repair) for repair in given.repair]
    samples: list[float] = []
    placed: dict[int, int] = {}
    for k, repair in enumerate(given.repair):
        if observed := repair.samples:
            first = placed.setdefault(id(observed), len(samples))
            if first == len(samples):
                samples.extend(np.array(observed) / np.mean(observed))
            modes["repair"]["first"][k], modes["repair"]["end"][k] = first, first + len(observed)
    return modes, np.array(samples, dtype=float)


def _describe(
    draws: Table, shapes: Sequence[Life | Repair | Processing], means: Floats, keys: Integers
) -> None:
    kind, shape, scale = np.array([_parameters(each) for each in shapes]).reshape(-1, 3).T
    draws["kind"], draws["shape"], draws["scale"] = kind, shape, scale * means
    draws["mean"], draws["stream"] = means, keys


def _parameters(shape: Life | Repair | Processing) -> tuple[int, float, float]:
    """The kind, shape and scale of a draw with mean 1."""
    if shape.constant or shape.kind == "samples":
        return records.CONSTANT if shape.constant else records.SAMPLES, 0.0, 1.0
    if shape.kind == "lognormal":
        variance = math.log1p(shape.cv**2)
        return records.LOGNORMAL, math.sqrt(variance), math.exp(-variance / 2)
    if isinstance(shape, Life) and shape.weibull and not shape.is_exponential:
        return records.WEIBULL, shape.weibull, 1 / math.gamma(1 + 1 / shape.weibull)
    order = round(shape.cv**-2, 12)
    whole = order % 1 == 0 and order <= _MOST_ERLANG_FACTORS
    return records.EXPONENTIAL if order == 1 else records.ERLANG if whole else records.GAMMA, order, 1 / order


def _clipped_mean(repair: Repair) -> float:
    """E[min(R, 1)] for a repair time R with mean 1."""
    if repair.constant:
        return 1.0
    if repair.samples:
        return float(np.minimum(np.array(repair.samples) / np.mean(repair.samples), 1).mean())
    if repair.lognormal:
        return math.erfc(math.sqrt(math.log1p(repair.cv**2) / 8))
    shape = repair.cv**-2
    return 1 - math.exp((shape - 1) * math.log(shape) - shape - math.lgamma(shape))
