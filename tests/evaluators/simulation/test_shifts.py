import math

import numpy as np
import pytest

from evaluators.protocol import DOWN, WORKING
from evaluators.simulation import shifts
from evaluators.simulation.measuring import Settings, measure
from evaluators.simulation.planning import Planner
from tests.cases import line

MACHINE = {"rate": 2, "mttf": 60, "mttr": 15}


@pytest.mark.parametrize("flow", ["fluid", "parts"])
def test_one_machines_shifts_have_the_mean_and_variance_of_its_two_state_chain(flow):
    length, up, rate = 120, 0.8, 1 / 60 + 1 / 15
    variance = 2 * up * (1 - up) / rate * (length + math.expm1(-rate * length) / rate)
    made = shifts.outputs(Planner(line(MACHINE, flow=flow)), np.zeros(0), length, Settings())
    assert len(made) > 10_000 and made.mean() == pytest.approx(2 * up * length, rel=0.005)
    assert made.std() == pytest.approx(2 * math.sqrt(variance), rel=0.03)


@pytest.mark.parametrize("flow", ["fluid", "parts"])
def test_a_typical_shift_is_near_the_long_run_and_meets_the_same_stops(flow):
    planner, designs = Planner(line(MACHINE, MACHINE, flow=flow)), np.array([[5.0], [80.0]])
    found = measure([(planner, sizes) for sizes in designs], Settings(precision=0.005))
    rates = np.array([each.performance.throughput for each in found])
    small, large = shifts.typical(planner, designs, rates, 480, Settings(), steps=960)
    assert [small.made.sum(), large.made.sum()] == pytest.approx(480 * rates, rel=0.04)
    assert np.allclose(small.shares.sum(axis=2), 1) and small.level.max() <= 5 < large.level.max() <= 80

    def work_before_its_first_stop(timeline):
        return timeline.shares[: np.argmax(timeline.shares[:, 0, DOWN] > 0) + 1, 0, WORKING].sum()

    assert work_before_its_first_stop(small) == pytest.approx(work_before_its_first_stop(large))


def test_a_shift_opens_with_stock_on_the_pallets():
    loops = [{"from": "S1", "to": "S2", "pallets": 30}]
    planner = Planner(line({"rate": 2, "buffer": 20}, {"rate": 1}, loops=loops, flow="parts"))
    (shift,) = shifts.typical(planner, np.array([[20.0, 30]]), np.ones(1), 10, Settings(), steps=10)
    assert shift.level[0, 0] > 15 and shift.level[0].sum() == pytest.approx(28, abs=0.6)
