"""The simulator against queueing theory, on lines whose answers need no simulation."""

import itertools
import math

import numpy as np
import pytest

from evaluators.protocol import DOWN, WORKING
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings
from tests.cases import line

FLOWS = pytest.mark.parametrize("flow", ["parts", "fluid"])
RANDOM = {"processing": "exponential"}


def simulated(described, precision=0.002):
    return Simulation(described, Settings(precision=precision)).performance(
        np.array(described.installed_design)
    )


def assert_makes(found, truth):
    """Within four standard errors, and the rounding of a run that has no noise."""
    assert found.throughput == pytest.approx(truth, abs=2 * found.ci95 + 1e-4 * truth)


@FLOWS
@pytest.mark.parametrize(("machines", "people"), [(3, 1), (6, 2)])
def test_a_crew_is_the_machine_repairman_queue(flow, machines, people):
    mttf, mttr = 20, 5
    chance = np.cumprod([1] + [(machines - n) * mttr / mttf / min(n + 1, people) for n in range(machines)])
    chance, down = chance / chance.sum(), np.arange(machines + 1)
    up, waiting = machines - chance @ down, chance @ np.maximum(down - people, 0)

    station = {"rate": 2, "count": machines, "mttf": mttf, "mttr": mttr, "crew": "Fitters"}
    found = simulated(line(station, crews={"Fitters": people}, flow=flow))
    assert_makes(found, 2 * up)
    assert found.crew_utilisation == pytest.approx([up * mttr / mttf / people], rel=0.02)
    assert found.crew_wait == pytest.approx([waiting / (up / mttf)], rel=0.04)
    assert found.waiting_for_crew == pytest.approx([waiting / machines], rel=0.04)


@FLOWS
def test_one_fitter_with_constant_repairs_follows_takacs(flow):
    """With r the chance that no other machine fails in a repair's time, a busy period has 1 / r repairs."""
    mttf, mttr = 10, 4
    busy = mttr * math.exp(mttr / mttf)
    station = {"rate": 1, "count": 2, "mttf": mttf, "mttr": mttr, "repair": "constant", "crew": "Fitter"}
    found = simulated(line(station, crews={"Fitter": 1}, flow=flow))
    assert_makes(found, busy / (busy + mttf / 2) * mttf / mttr)


@FLOWS
@pytest.mark.parametrize(
    "life",
    ["constant", {"weibull": 0.7}, {"gamma": 0.4}, {"lognormal": 1.5}, {"samples": [1, 1, 2, 12]}],
    ids=str,
)
def test_stops_renew_only_their_own_mode(flow, life):
    """Whatever the shapes, each unit of work brings mttr / mttf of each mode's repairs."""
    modes = [{"mttf": 37, "mttr": 4, "life": life}, {"every": "50 cycles", "mttr": 3, "repair": "constant"}]
    found = simulated(line({"rate": 2, "failure_modes": modes}, flow=flow))
    assert_makes(found, 2 / (1 + 4 / 37 + 3 / 25))


def test_a_regular_stop_is_hidden_by_a_buffer_that_outlasts_it():
    """A machine of speed 2 stops for 4 after each 40 units. Its taker of speed 1 then starves for 4 - size."""
    supply = {"rate": 2, "every": "40 cycles", "mttr": 4, "repair": "constant"}
    for size in (1, 3, 4):
        found = simulated(line(supply | {"buffer": size}, {"rate": 1}, flow="fluid"))
        assert_makes(found, 40 / (40 + 4 - size))


@FLOWS
def test_packs_and_scrap_conserve_units(flow):
    stops = {"mttf": 40, "mttr": 3}
    found = simulated(
        line(
            {"rate": 13, "makes": 3, "scrap": 0.1, "buffer": 40, **stops},
            {"rate": 2, "takes": 6, "scrap": 0.2, "buffer": 5, **stops},
            {"rate": 4, "takes": 2, "makes": 5, "scrap": 0.05, **stops},
            flow=flow,
        )
    )
    first, second, third = found.shares[:, WORKING] * [13 / 3, 2, 4 / 5]  # cycles
    assert [first * 3 * 0.9, second * 0.8, third * 5 * 0.95] == pytest.approx(
        [second * 6, third * 2, found.throughput], rel=0.01
    )
    assert found.shares[:, DOWN] == pytest.approx(found.shares[:, WORKING] * 3 / 40, rel=0.05)


@FLOWS
def test_a_short_conveyor_carries_its_size_in_each_travel_time(flow):
    found = simulated(line({"rate": 5, "buffer": {"size": 6, "travel_time": 2}}, {"rate": 5}, flow=flow))
    assert_makes(found, 3)
    assert found.mean_level == pytest.approx([6], rel=0.01)


def assembly_chain(rates, sizes, takes):
    """Throughput and mean levels of two exponential feeders and an exponential assembly, by a plain solve.

    The state is each feeder's count of units that are made and not yet part of a finished assembly. The assembly
    holds the first `takes` of them, the buffer the next, and a blocked feeder the last.
    """
    states = list(itertools.product(*(range(n + size + 2) for n, size in zip(takes, sizes, strict=True))))
    index, generator = {state: i for i, state in enumerate(states)}, np.zeros((len(states), len(states)))
    for (a, b), i in index.items():
        for target, rate in zip([(a + 1, b), (a, b + 1), (a - takes[0], b - takes[1])], rates, strict=True):
            if target in index:
                generator[i, index[target]] += rate
                generator[i, i] -= rate
    generator[:, 0] = 1
    chance, counts = np.linalg.solve(generator.T, np.eye(len(states))[0]), np.array(states)
    return rates[2] * chance @ (counts >= takes).all(axis=1), chance @ np.clip(counts - takes, 0, sizes)


@pytest.mark.parametrize(("sizes", "takes"), [((0, 0), (1, 1)), ((2, 3), (1, 2)), ((1, 0), (3, 2))])
def test_an_assembly_follows_its_chain(sizes, takes):
    rates = (1.1 * takes[0], 0.9 * takes[1], 1.2)
    throughput, levels = assembly_chain(rates, sizes, takes)
    found = simulated(
        line(
            {"rate": rates[0], "buffer": sizes[0], "to": "S3", **RANDOM},
            {"rate": rates[1], "buffer": sizes[1], **RANDOM},
            {"rate": rates[2], "takes": {"S1": takes[0], "S2": takes[1]}, **RANDOM},
        )
    )
    assert_makes(found, throughput)
    assert found.mean_level == pytest.approx(levels, abs=0.02)


@pytest.mark.parametrize(("pallets", "travel"), [(1, 0), (4, 0), (9, 2.5)])
def test_a_closed_loop_follows_mean_value_analysis(pallets, travel):
    cycles, queues = np.array([1, 0.8, 1.1, 0.6]), np.zeros(4)
    for n in range(1, pallets + 1):
        stays = cycles * (1 + queues)
        throughput = n / (stays.sum() + travel)
        queues = throughput * stays
    stations = [{"cycle_time": cycle, "buffer": pallets, **RANDOM} for cycle in cycles]
    del stations[-1]["buffer"]
    loop = {"from": "S1", "to": "S4", "pallets": pallets, "return": {"travel_time": travel}}
    found = simulated(line(*stations, loops=[loop]))
    assert_makes(found, throughput)
    waiting = queues - throughput * cycles
    assert found.mean_level == pytest.approx([*waiting[1:], waiting[0] + throughput * travel], abs=0.03)


def test_two_legs_of_one_machine_are_a_queue_with_two_servers():
    """Behind them a merge that takes no time. The feeder is blocked with 2 + 3 + 1 units made."""
    chance = np.cumprod([1] + [1 / (0.6 * min(n, 2)) for n in range(1, 7)])
    legs = [{"rate": 0.6, "buffer": 1, "to": "S4", **RANDOM}] * 2
    feeder = {"rate": 1, "buffer": 3, "to": ["S2", "S3"], **RANDOM}
    found = simulated(line(feeder, *legs, {"rate": 1e4, "takes": "any"}))
    assert_makes(found, 1 - chance[-1] / chance.sum())


@FLOWS
def test_a_row_written_with_to_gives_what_it_gave(flow):
    stations = [{"rate": 1 + i / 10, "mttf": 30, "mttr": 3, "buffer": 4} for i in range(3)] + [{"rate": 1}]
    written = [station | {"to": f"S{i + 2}"} for i, station in enumerate(stations[:-1])] + stations[-1:]
    plain, explicit = (simulated(line(*each, flow=flow), 0.01) for each in (stations, written))
    assert (explicit.throughput, explicit.ci95) == (plain.throughput, plain.ci95)
    assert explicit.mean_level.tolist() == plain.mean_level.tolist()


@FLOWS
def test_a_conveyor_of_no_length_is_a_hand_over_however_slow_its_belt(flow):
    belt = {"size": 0, "per_metre": 2, "speed": 0.25}
    found = simulated(line({"rate": 1, "mttf": 100, "mttr": 5, "buffer": belt}, {"rate": 1}, flow=flow))
    assert found.throughput == pytest.approx(100 / 105, rel=0.002)


def test_a_regular_stop_that_restarts_very_uneven_cycles_makes_more_than_their_mean_allows():
    # A renewal process of gamma cycles with shape 1/4 and scale 4 starts afresh after every 2 units of work.
    cycles = np.random.default_rng(0).gamma(1 / 4, 4, (100_000, 30))
    between_stops = (cycles.cumsum(axis=1) < 2).sum(axis=1).mean()
    stop = {"mttf": 2, "mttr": 0.1, "life": "constant", "on_failure": "restart"}
    found = simulated(line({"rate": 1, "processing": {"gamma": 2}, **stop}), precision=0.005)
    assert found.throughput == pytest.approx(between_stops / 2.1, rel=0.015)
