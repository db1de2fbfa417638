"""The tables that runs work on are built once from the network, and then copied and seeded for each run."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.compiled import Record, Table, inlined, kernel
from evaluators.network import Network, once_for_each
from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines import records
from evaluators.simulation.engines.distributions import clipped_mean, describe, pool_samples
from evaluators.simulation.engines.draws import residual_life, seed_stream
from evaluators.simulation.engines.lanes import LANES, copies
from evaluators.simulation.engines.machines import fail

# The most stops that a machine may meet before the run starts. Past it, designs lose their pairing.
_MOST_SKIPPED_STOPS = 100_000

# A stream's key holds its station, its machine's place in that station, and its number among that machine's streams.
# Keys go by position, so that a changed or added machine leaves the others' draws alone.
_STATION_SHIFT = 32
_MACHINE_SHIFT = 16
_PROCESSING_STREAM = 0
_FIRST_LIFE_STREAM = 1
_FIRST_REPAIR_STREAM = 2
_STREAMS_A_MODE = 2
_SCRAP_STREAM = 0xFFFF  # after those of any number of modes


class Tables(NamedTuple):
    """The records of some runs. All but `samples` have a leading axis for the run, unless they are of one run."""

    stations: Table  # (run, station) of STATION
    stores: Table  # (run, store) of STORE
    machines: Table  # (run, machine) of MACHINE
    modes: Table  # (run, mode) of MODE
    crews: Table  # (run, crew) of CREW
    people: Floats  # (run, person): the time at which each is next free
    samples: Floats  # (sample,): every mode's observed repairs, with a mean of 1

    def rows(self, chosen: int | slice) -> "Tables":
        """Return a view of one run, or of some."""
        return Tables(
            self.stations[chosen],
            self.stores[chosen],
            self.machines[chosen],
            self.modes[chosen],
            self.crews[chosen],
            self.people[chosen],
            self.samples,
        )


@inlined
def of_run(tables: Tables, run: int) -> Tables:
    """Return a view of one run. This is `Tables.rows` for kernels, which cannot call methods."""
    stations, stores, machines, modes, crews, people, samples = tables
    return Tables(stations[run], stores[run], machines[run], modes[run], crews[run], people[run], samples)


class Starts(NamedTuple):
    """What sets some runs of one line apart. Each array has a leading axis for the run."""

    seeds: NDArray[np.uint64]
    room: Floats  # (runs, stores)
    travel: Floats  # (runs, stores)
    levels: Floats  # (runs, stores)
    travelling: Floats  # (runs, stores): the part of each level that is on its way, not at the far end
    ahead: Floats  # (runs, stations): the cycles that went into those levels
    speeds: Floats  # (runs, stations): how many times faster than given each cycles, wears and is repaired

    def rows(self, chosen: slice | Integers) -> "Starts":
        return Starts._make(column[chosen] for column in self)

    def in_whole_groups(self) -> "Starts":
        """Repeat the last run until it fills its group of lanes."""
        count = len(self.seeds)
        padded_count = math.ceil(count / LANES) * LANES
        return self.rows(np.minimum(np.arange(padded_count), count - 1))


def fresh(network: Network, starts: Starts, *, worn: bool) -> Tables:
    """Make the tables for these runs. If `worn`, each machine has met the stops of the cycles that it is ahead.

    Its stops then fall on the same parts whatever the starting levels, which keeps two designs paired.
    """
    blank = _blank(network)
    runs = len(starts.seeds)
    tables = Tables(
        stations=copies(blank.stations, runs),
        stores=copies(blank.stores, runs),
        machines=copies(blank.machines, runs),
        modes=copies(blank.modes, runs),
        crews=copies(blank.crews, runs),
        people=copies(blank.people, runs),
        samples=blank.samples,
    )
    tables.stores["size"] = starts.room
    tables.stores["travel"] = starts.travel
    tables.stores["level"] = starts.levels
    tables.stations["ahead"] = starts.ahead
    _begin(tables, starts.seeds, np.ascontiguousarray(starts.speeds), worn and not network.timed)
    return tables


@kernel
def _begin(tables: Tables, seeds: NDArray[np.uint64], speeds: Floats, worn: bool) -> None:
    """Make every machine of every run ready to start. `seeds` is (run,), and `speeds` is (run, station)."""
    for run in range(len(seeds)):
        machines = tables.machines[run]
        modes = tables.modes[run]
        for i in range(tables.stations.shape[1]):
            station = tables.stations[run, i]
            station_rate = 0.0
            for j in range(station.first, station.end):
                _begin_machine(machines[j], modes, tables.samples, speeds[run, i], seeds[run])
                station_rate += machines[j].rate
            wear = 0.0
            if worn:
                wear = station.ahead / station_rate
            for j in range(station.first, station.end):
                _wear_in(machines[j], modes, tables.samples, wear)


@inlined
def _begin_machine(machine: Record, modes: Table, samples: Floats, speed: float, seed: np.uint64) -> None:
    """Set the machine's speed, seed its streams and draw its first lives."""
    machine.rate *= speed
    _scale_and_seed(machine.processing, speed, seed)
    seed_stream(machine.scrap, seed)
    machine.due = math.inf
    for k in range(machine.first, machine.end):
        mode = modes[k]
        _scale_and_seed(mode.life, speed, seed)
        _scale_and_seed(mode.repair, speed, seed)
        mode.hazard *= speed
        mode.clipped_mean /= speed
        mode.due = residual_life(mode.life, samples)
        machine.due = min(machine.due, mode.due)


@inlined
def _scale_and_seed(source: Record, speed: float, seed: np.uint64) -> None:
    source.mean /= speed
    source.scale /= speed
    seed_stream(source, seed)


@inlined
def _wear_in(machine: Record, modes: Table, samples: Floats, wear: float) -> None:
    """Bring the machine up to `wear`, through all the stops that it meets on the way."""
    for _ in range(_MOST_SKIPPED_STOPS):
        if machine.due > wear:
            machine.wear = wear
            return
        fail(machine, modes, samples)


@once_for_each
def _blank(network: Network) -> Tables:
    """Build the tables of one run, before it has a design or a seed."""
    stations = np.zeros(len(network.stations.names), records.STATION)
    stations["first"] = network.stations.first
    stations["end"] = network.stations.end
    stores = np.zeros(len(network.stores.source), records.STORE)

    crews = np.zeros(len(network.crews.names), records.CREW)
    # No crew can use more people than there are machines.
    people_needed = np.minimum(network.crews.people, len(network.machines.rate))
    crews["end"] = np.cumsum(people_needed)
    crews["first"] = crews["end"] - people_needed
    people = np.zeros(people_needed.sum())

    station = network.machines.station
    place_in_station = np.arange(len(station)) - network.stations.first[station]
    machine_keys = (station << _STATION_SHIFT) + (place_in_station << _MACHINE_SHIFT)
    machines = _blank_machines(network, machine_keys)
    modes = _blank_modes(network, machine_keys)
    samples = pool_samples((modes["repair"], network.modes.repair), (modes["life"], network.modes.life))
    return Tables(stations, stores, machines, modes, crews, people, samples)


def _blank_machines(network: Network, keys: Integers) -> Table:
    station = network.machines.station
    machines = np.zeros(len(station), records.MACHINE)
    machines["station"] = station
    machines["first"] = network.machines.first
    machines["end"] = network.machines.end
    machines["rate"] = network.machines.rate / network.stations.makes[station]
    machines["restart"] = network.stations.restarts[station]
    machines["up"] = 1
    machines["scrap"]["mean"] = network.stations.scrap[station]
    machines["scrap"]["stream"] = keys + _SCRAP_STREAM
    shapes = [network.stations.processing[i] for i in station]
    describe(machines["processing"], shapes, 1 / machines["rate"], keys + _PROCESSING_STREAM)
    return machines


def _blank_modes(network: Network, machine_keys: Integers) -> Table:
    given = network.modes
    modes = np.zeros(len(given.machine), records.MODE)
    modes["machine"] = given.machine
    modes["crew"] = given.crew
    place_in_machine = np.arange(len(modes)) - network.machines.first[given.machine]
    keys = machine_keys[given.machine] + _STREAMS_A_MODE * place_in_machine
    describe(modes["life"], given.life, given.mttf, keys + _FIRST_LIFE_STREAM)
    describe(modes["repair"], given.repair, given.mttr, keys + _FIRST_REPAIR_STREAM)
    modes["hazard"] = np.where(modes["life"]["kind"] == records.EXPONENTIAL, 1 / given.mttf, 0.0)
    modes["clipped_mean"] = given.mttr * np.array([clipped_mean(repair) for repair in given.repair])
    return modes
