"""The rivals in the benchmarks model the same lines as Interstage, so they check its simulators too."""

from importlib.util import find_spec

import numpy as np
import pytest

import interstage
from benchmarks import rivals
from benchmarks.layouts import speed, with_simpy
from benchmarks.layouts.lines import SCENARIOS, plant
from tests.cases import plan

pytestmark = pytest.mark.slow

MACHINES = [(1.0, 30.0, 3.0), (0.9, 12.0, 2.0), (1.1, 50.0, 2.0)]
BUFFERS = [2, 5]


def evaluated(flow):
    rows = zip(MACHINES, [*BUFFERS, 0], strict=True)
    stations = [
        {"cycle_time": cycle, "mttf": mttf, "mttr": mttr, "buffer": size}
        for (cycle, mttf, mttr), size in rows
    ]
    return interstage.evaluate(plan(*stations, flow=flow)).lines[0].throughput


def test_the_simpy_model_makes_what_the_simulator_of_parts_does():
    left = rivals.simpy_line(MACHINES, BUFFERS, 100_000, 0)
    assert len(left) / left[-1] == pytest.approx(evaluated("parts"), rel=0.008)


def test_the_plain_loop_makes_what_the_fluid_simulator_does():
    cycle, mttf, mttr = np.array(MACHINES).T.copy()
    made = rivals.plain_fluid_line(1 / cycle, mttf, mttr, np.array(BUFFERS, dtype=float), 1e6, 10)
    assert made.mean() == pytest.approx(evaluated("fluid"), rel=0.002)


def assert_agree(name, made):
    ours = interstage.evaluate(SCENARIOS[name], precision=0.004, bottleneck=False, jobs=1).lines[0]
    assert np.mean(made) == pytest.approx(
        ours.throughput, abs=ours.ci95 + 3 * np.std(made, ddof=1) / len(made) ** 0.5
    )


@pytest.mark.parametrize("name", SCENARIOS)
def test_simpy_makes_what_we_do_with_assembly_pallets_and_crews(name):
    assert_agree(name, with_simpy.throughputs(plant(SCENARIOS[name]), 5, 300, 2000))


@pytest.mark.skipif(not find_spec("cimba"), reason="Cimba comes with the extra 'bench'")
def test_so_does_cimba():
    with speed.fresh_process() as process:
        for name, scenario in SCENARIOS.items():
            assert_agree(name, process.submit(speed.run, "Cimba", plant(scenario), 10, 1000, 20_000).result())
