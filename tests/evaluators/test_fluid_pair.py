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
    described = line_of(case)
    found = exact(described).performance(np.array(described.installed))
    assert found.throughput == pytest.approx(case["throughput"], rel=1e-5)
    if case.get("mean_level") is not None:
        assert found.mean_level[0] == pytest.approx(case["mean_level"], rel=1e-4, abs=1e-6)


def test_wijngaard_as_printed():
    table = cases("papers", "Wijngaard table 1")
    off = []
    for case in table:
        described = line_of(case)
        throughput = exact(described)(np.array([described.installed])).throughput[0]
        if abs(throughput - case["printed"]["throughput"]) > 1e-3:
            off.append(case["id"])
    assert len(table) == 72 and off == ["Wijngaard table 1, b 0.6, K=50"]  # a misprint


@given(wide(0.005, 0.2), wide(0.05, 1), wide(0.005, 0.2), wide(0.05, 1), wide(0.1, 100))
def test_malathronas_formula(tau1, mu1, tau2, mu2, volume):
    p1 = tau1 / mu1
    p2 = tau2 / mu2
    if abs(p1 / p2 - 1) < 1e-3:
        p2 = 2 * p2
        tau2 = 2 * tau2
    a1 = 1 / (1 + p1)
    a2 = 1 / (1 + p2)
    k = (mu1 + mu2 + tau1 + tau2) * (tau1 * mu2 - tau2 * mu1) * volume / ((mu1 + mu2) * (tau1 + tau2))
    printed = (p1 - p2 * math.exp(-k)) * a1 * a2 / (p1 * a2 - p2 * a1 * math.exp(-k))
    assert solve_pair(1.0, tau1, mu1, 1.0, tau2, mu2, volume, False).throughput == pytest.approx(
        printed, rel=1e-9
    )


@given(machines, machines, sizes, st.booleans())
def test_invariants(first, second, size, timed):
    state = solve_pair(*first, *second, size, timed)
    made = state.throughput
    assert 0 < made <= min(net(first), net(second)) * (1 + 1e-9)
    assert 0 <= state.mean_level <= size * (1 + 1e-12)
    assert all(-1e-12 <= share <= 1 + 1e-12 for share in state[2:])
    assert solve_pair(*first, *second, 2 * size + 1, timed).throughput >= made * (1 - 1e-10)
    assert solve_pair(*second, *first, size, timed).throughput == pytest.approx(made, rel=1e-9)
    first_idle = state.blocked + state.first_slowed
    second_idle = state.starved + state.second_slowed
    for (speed, p, r), idle in ((first, first_idle), (second, second_idle)):
        up = r / (p + r)
        working = up - idle if timed else up * (1 - idle)
        assert made / speed == pytest.approx(working, abs=1e-8)


@given(machines, machines, st.booleans())
def test_endless_buffer_gives_the_slower_machines_own_rate(first, second, timed):
    assert solve_pair(*first, *second, 1e18, timed).throughput == pytest.approx(
        min(net(first), net(second)), rel=1e-6
    )


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("size", [0.0, 7.0, 1e6])
def test_nearly_equal_speeds_and_net_rates_are_continuous(timed, size):
    equal = solve_pair(1.0, 0.02, 0.2, 1.0, 0.01, 0.1, size, timed).throughput
    for gap in (1e-15, -1e-12, 1e-9):
        assert solve_pair(1.0, 0.02, 0.2, 1 + gap, 0.01, 0.1, size, timed).throughput == pytest.approx(
            equal, rel=2e-9
        )


def switching_rate(machine, up, flow, timed):
    """The rate at which a machine that passes `flow` fails, or is repaired if it is down."""
    speed, failure_rate, repair_rate = machine
    if not up:
        return repair_rate
    if timed:
        return failure_rate
    return failure_rate * (flow / speed)


def on_a_grid(first, second, size, timed, cells):
    """The flow as a chain of small drops, solved plainly. Its error falls in proportion to the drop.

    A state's number is 4 times the level, plus 2 if the first machine is up, plus 1 if the second is.
    """
    drop = size / cells
    states = 4 * (cells + 1)
    rates = sparse.lil_matrix((states, states))
    output = np.zeros(states)
    for state in range(states):
        level, both = divmod(state, 4)
        up1, up2 = divmod(both, 2)
        flow1 = first[0] * up1
        flow2 = second[0] * up2
        if level == cells:
            flow1 = min(flow1, flow2)
        if level == 0:
            flow2 = min(flow1, flow2)
        output[state] = flow2
        rates[state, state ^ 2] = switching_rate(first, up1, flow1, timed)
        rates[state, state ^ 1] = switching_rate(second, up2, flow2, timed)
        if flow1 > flow2:
            rates[state, state + 4] = (flow1 - flow2) / drop
        elif flow1 < flow2:
            rates[state, state - 4] = (flow2 - flow1) / drop
    balance = (rates - sparse.diags(np.ravel(rates.sum(axis=1)))).T.tolil()
    balance[0] = 1
    chance = spsolve(balance.tocsc(), np.eye(1, len(output))[0])
    return np.array([chance @ output, chance @ (np.arange(len(output)) // 4 * drop)])


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("speeds", [(1.0, 1.0), (1.4, 0.9), (0.7, 1.5)])
def test_against_a_plain_solve(speeds, timed):
    first = (speeds[0], 0.05, 0.2)
    second = (speeds[1], 0.02, 0.15)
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
