"""Two fluid machines: Malathronas' formula, its extension to unequal speeds, and Wijngaard's model."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.linalg import spsolve

from evaluators.exact.choice import exact
from evaluators.fluid_pair import solve_pair
from scenarios.errors import InputError
from tests.cases import case_id, cases, line, line_of

FLUID = [c for c in cases("papers") + cases("exact") if line_of(c).flow == "fluid" and "method" not in c]


def wide(low, high):
    return st.floats(math.log10(low), math.log10(high)).map(lambda power: 10**power)


machines = st.tuples(wide(1e-3, 1e3), st.just(0.0) | wide(1e-5, 10), wide(1e-4, 1e2))
sizes = st.sampled_from([0.0, 1e6]) | wide(1e-3, 1e6)


def net(machine):
    speed, p, r = machine
    return speed * r / (p + r)


@pytest.mark.parametrize("case", FLUID, ids=case_id)
def test_reference_cases(case):
    found = exact(described := line_of(case)).performance(np.array(described.installed))
    assert found.throughput == pytest.approx(case["throughput"], rel=1e-5)
    if case.get("mean_level") is not None:
        assert found.mean_level[0] == pytest.approx(case["mean_level"], rel=1e-4, abs=1e-6)


def test_wijngaard_as_printed():
    table = cases("papers", "Wijngaard table 1")
    off = [
        case["id"]
        for case in table
        if abs(
            exact(line_of(case))(np.array([line_of(case).installed])).throughput[0]
            - case["printed"]["throughput"]
        )
        > 1e-3
    ]
    assert len(table) == 72 and off == ["Wijngaard table 1, b 0.6, K=50"]  # a misprint


@given(wide(0.005, 0.2), wide(0.05, 1), wide(0.005, 0.2), wide(0.05, 1), wide(0.1, 100))
def test_malathronas_formula(tau1, mu1, tau2, mu2, volume):
    p1, p2 = tau1 / mu1, tau2 / mu2
    if abs(p1 / p2 - 1) < 1e-3:
        p2, tau2 = 2 * p2, 2 * tau2
    a1, a2 = 1 / (1 + p1), 1 / (1 + p2)
    k = (mu1 + mu2 + tau1 + tau2) * (tau1 * mu2 - tau2 * mu1) * volume / ((mu1 + mu2) * (tau1 + tau2))
    printed = (p1 - p2 * math.exp(-k)) * a1 * a2 / (p1 * a2 - p2 * a1 * math.exp(-k))
    assert solve_pair(1.0, tau1, mu1, 1.0, tau2, mu2, volume, False)[0] == pytest.approx(printed, rel=1e-9)


@given(machines, machines, sizes, st.booleans())
def test_invariants(first, second, size, timed):
    made, level, empty, full, *lost = solve_pair(*first, *second, size, timed)
    assert 0 < made <= min(net(first), net(second)) * (1 + 1e-9)
    assert 0 <= level <= size * (1 + 1e-12)
    assert all(-1e-12 <= share <= 1 + 1e-12 for share in (empty, full, *lost))
    assert solve_pair(*first, *second, 2 * size + 1, timed)[0] >= made * (1 - 1e-10)
    assert solve_pair(*second, *first, size, timed)[0] == pytest.approx(made, rel=1e-9)
    for (speed, p, r), idle in ((second, lost[0] + lost[1]), (first, lost[2] + lost[3])):
        up = r / (p + r)
        assert made / speed == pytest.approx(up - idle if timed else up * (1 - idle), abs=1e-8)


@given(machines, machines, st.booleans())
def test_endless_buffer_gives_the_slower_machines_own_rate(first, second, timed):
    assert solve_pair(*first, *second, 1e18, timed)[0] == pytest.approx(
        min(net(first), net(second)), rel=1e-6
    )


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("size", [0.0, 7.0, 1e6])
def test_nearly_equal_speeds_and_net_rates_are_continuous(timed, size):
    equal = solve_pair(1.0, 0.02, 0.2, 1.0, 0.01, 0.1, size, timed)[0]
    for gap in (1e-15, -1e-12, 1e-9):
        assert solve_pair(1.0, 0.02, 0.2, 1 + gap, 0.01, 0.1, size, timed)[0] == pytest.approx(
            equal, rel=2e-9
        )


def on_a_grid(first, second, size, timed, cells):
    """The flow as a chain of small drops, solved plainly. Its error falls in proportion to the drop."""
    (u1, p1, r1), (u2, p2, r2), drop = first, second, size / cells
    rates, output = sparse.lil_matrix((4 * (cells + 1),) * 2), np.zeros(4 * (cells + 1))
    for state in range(len(output)):
        n, up1, up2 = state // 4, state // 2 % 2, state % 2
        flow1, flow2 = u1 * up1, u2 * up2
        flow1, flow2 = min(flow1, flow2) if n == cells else flow1, min(flow1, flow2) if n == 0 else flow2
        output[state] = flow2
        rates[state, state ^ 2] = p1 * (1 if timed else flow1 / u1) if up1 else r1
        rates[state, state ^ 1] = p2 * (1 if timed else flow2 / u2) if up2 else r2
        if flow1 != flow2:
            rates[state, state + (4 if flow1 > flow2 else -4)] = abs(flow1 - flow2) / drop
    balance = (rates - sparse.diags(np.ravel(rates.sum(axis=1)))).T.tolil()
    balance[0] = 1
    chance = spsolve(balance.tocsc(), np.eye(1, len(output))[0])
    return np.array([chance @ output, chance @ (np.arange(len(output)) // 4 * drop)])


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("speeds", [(1.0, 1.0), (1.4, 0.9), (0.7, 1.5)])
def test_against_a_plain_solve(speeds, timed):
    first, second = (speeds[0], 0.05, 0.2), (speeds[1], 0.02, 0.15)
    extrapolated = 2 * on_a_grid(first, second, 6.0, timed, 400) - on_a_grid(first, second, 6.0, timed, 200)
    assert solve_pair(*first, *second, 6.0, timed)[:2] == pytest.approx(extrapolated, rel=3e-4)


@pytest.mark.parametrize(
    ("extra", "reason"),
    [({"count": 2}, "parallel"), ({"repair": {"lognormal": 2}}, "not exponential")],
)
def test_refuses_what_it_does_not_model(extra, reason):
    machine = {"rate": 1, "mttf": 50, "mttr": 5}
    with pytest.raises(InputError, match=f"{reason}.*'S2'.*simulation"):
        exact(line(machine, machine | extra))
