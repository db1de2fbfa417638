"""What must hold on every layout, whichever engine runs it. A run that hung would never end these tests."""

import numpy as np
import pytest

from benchmarks.layouts.random_lines import any_layout
from evaluators.capacity import capacity
from evaluators.network import network_of
from evaluators.protocol import DOWN, WORKING
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings
from scenarios.model.traits import Trait
from scenarios.reading.load import load

SMALL_UNITS = 30  # cycles in a stop, and packs in a buffer


def simulated(seed, precision, **keys):
    (line,) = load(any_layout(seed, **keys)).lines
    sizes = np.array(line.installed_design, dtype=float)
    return network_of(line), Simulation(line, Settings(precision=precision, effort=0.05)).performance(sizes)


def cycles_of(network, found):
    """Each station's finished cycles in a unit of time. NaN where some of its work is lost to restarts."""
    stations = network.stations
    speed = np.bincount(network.machines.station, network.machines.rate) / stations.makes
    return np.where(stations.restarts, np.nan, found.shares[:, WORKING] * speed)


def unaccounted(network, found):
    """The shares by which flows differ where they must be equal: into a merge, along any other buffer, and out."""
    stations, links = network.stations, network.links
    cycles = cycles_of(network, found)
    good = cycles * stations.makes * (1 - stations.scrap)
    ratios = [good[-1] / found.throughput]
    ratios += [
        good[links.store[(links.station == i) & (links.store < network.buffers)]].sum() / cycles[i]
        for i in np.flatnonzero(stations.merges)
    ]
    for store in range(network.buffers):
        takers, quantity = links.station[links.store == store], links.quantity[links.store == store]
        if not stations.merges[takers].any():
            ratios.append(good[store] / (cycles[takers] @ quantity))
    return np.nan_to_num(np.array(ratios) - 1)


@pytest.mark.parametrize(
    ("seed", "keys"),
    [(seed, {}) for seed in range(16)] + [(seed, {"grain": 10, "flow": "fluid"}) for seed in range(24, 36)],
)
def test_units_and_time_are_accounted_for(seed, keys):
    network, found = simulated(seed, 0.02, **keys)
    assert 0 < found.throughput <= capacity(network).ceiling * (1 + 1e-9) + 2 * found.ci95
    assert np.abs(unaccounted(network, found)).max() < 0.03
    assert found.shares.min() >= 0 and found.shares.sum(axis=1) == pytest.approx(1)
    room = network.room(network.variables.installed)
    assert np.all((found.mean_level >= 0) & (found.mean_level <= room + 1e-9))
    on_pallets = (
        network.loops.carried @ found.mean_level[: network.buffers] + found.mean_level[network.buffers :]
    )
    assert np.all(on_pallets <= network.variables.installed[network.buffers :] * (1 + 1e-6))
    if network.has(Trait.CREWS):
        assert np.all(found.waiting_for_crew <= found.shares[:, DOWN] + 1e-9)
        assert np.all((found.crew_utilisation > 0) & (found.crew_utilisation <= 1))


@pytest.mark.parametrize("seed", range(41, 45))
@pytest.mark.slow
def test_a_flow_is_the_limit_of_small_parts(seed):
    (_, parts), (_, fluid) = (
        simulated(seed, 0.006, grain=SMALL_UNITS, flow=flow) for flow in ("parts", "fluid")
    )
    assert not parts.as_flow
    assert fluid.throughput == pytest.approx(
        parts.throughput, abs=0.005 * parts.throughput + parts.ci95 + fluid.ci95
    )
