"""The equivalent machine against the paper of Van Oudheusden and Janssens."""

import numpy as np
import pytest

import interstage
from evaluators.equivalent import EquivalentMachineModel
from evaluators.exact.choice import exact
from tests.cases import case_id, cases, line, line_of

MISPRINTED = ("case 11", "case 16")
A = {"rate": 2, "mttf": 30, "mttr": 8}
B = {"rate": 2, "mttf": 50, "mttr": 4}
PERFECT = {"rate": 2}


@pytest.mark.parametrize("case", cases("papers", "Van Oudheusden-Janssens table 1"), ids=case_id)
def test_table_1(case):
    found = EquivalentMachineModel(line_of(case)).performance(np.array(line_of(case).installed))
    assert found.throughput == pytest.approx(case["throughput"], rel=1e-9)
    assert found.equivalent_spells == pytest.approx((case["uptime"], case["downtime"]), rel=1e-9)
    if not case["id"].endswith(MISPRINTED):
        printed = case["printed"]
        assert found.equivalent_spells == pytest.approx((printed["uptime"], printed["downtime"]), abs=0.011)


@pytest.mark.parametrize("search", ["auto", "grid", "marginal"])
@pytest.mark.parametrize("case", cases("papers", "Van Oudheusden-Janssens section 4.3"), ids=case_id)
def test_best_splits(case, search):
    result = interstage.size(
        case["scenario"], total=sum(case["best_split"]), method="equivalent", search=search
    )
    assert [buffer.size for buffer in result.lines[0].buffers] == case["best_split"]
    assert result.lines[0].throughput == pytest.approx(case["throughput"], rel=1e-9)
    assert result.optimality == "proven"


@pytest.mark.parametrize("method", ["equivalent", "decomposition", "simulation"])
@pytest.mark.parametrize(
    ("stations", "acting"), [((PERFECT, A, B), 20), ((A, PERFECT, B), 32), ((A, B, PERFECT), 12)]
)
def test_one_perfect_machine_leaves_a_line_of_two(stations, acting, method):
    three = line(stations[0] | {"buffer": 12}, stations[1] | {"buffer": 20}, stations[2])
    (found,) = interstage.evaluate({"lines": [three]}, method).lines
    two = exact(line(A, B))(np.array([[acting]], dtype=float)).throughput[0]
    tolerance = 1e-9
    if method == "decomposition" and stations[1] is PERFECT:
        tolerance = 0.02
    assert found.throughput == pytest.approx(two, rel=tolerance, abs=2 * (found.ci95 or 0))


def test_sizes_of_the_wrong_shape_do_not_reach_the_kernel():
    with pytest.raises(ValueError, match=r"shape \(designs, 2\), not \(4, 1\)"):
        EquivalentMachineModel(line(A, B, A))(np.ones((4, 1)))


def test_refuses_unequal_speeds():
    with pytest.raises(interstage.InputError, match=r"unequal speeds.*'S2' 3"):
        EquivalentMachineModel(line(A, B | {"rate": 3}))


def test_warns_on_long_lines_only():
    def warnings(count):
        return EquivalentMachineModel(line(*[A] * count)).performance(np.full(count - 1, 10.0)).warnings

    assert not warnings(3) and "pessimistic" in warnings(6)[0]
