import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from evaluators.exact.chains.evaluator import PartsPair
from evaluators.protocol import DOWN
from tests.cases import line
from tests.evaluators.exact.chains.plain import PlainChain, measures_of

RELIABLE = {"rate": 1, "processing": "exponential"}
FAILING = {**RELIABLE, "mttf": 100, "mttr": 10}


@pytest.mark.parametrize("size", [0, 1, 1000, 10**6])
@pytest.mark.parametrize("rate", [1e-6, 0.5, 1 - 1e-6, 1 - 1e-13, 1, 1 + 1e-9, 1 + 1e-6, 1e6])
def test_reliable_machines_are_a_finite_queue(rate, size):
    top = size + 2
    if rate == 1:
        idle = Decimal(1) / (top + 1)
        n_bar = Decimal(top) / 2
    elif rate < 1:
        ratio = Decimal(rate)
        idle = (1 - ratio) / (1 - ratio ** (top + 1))
        n_bar = geometric_mean_level(ratio, top)
    else:  # the same queue, of free places
        ratio = 1 / Decimal(rate)
        idle = (1 - ratio) / (1 - ratio ** (top + 1)) * ratio**top
        n_bar = top - geometric_mean_level(ratio, top)
    chain = PartsPair(line({**RELIABLE, "rate": rate}, RELIABLE)).performance(np.array([size])).chain
    assert_allclose([chain.efficiencies[1], chain.n_bar], [float(1 - idle), float(n_bar)], rtol=1e-11)


def geometric_mean_level(y, top):
    """The mean of a geometric distribution cut off at `top`. Its two terms cancel, hence the digits."""
    with localcontext(prec=80):
        return y / (1 - y) - (top + 1) * y ** (top + 1) / (1 - y ** (top + 1))


@pytest.mark.parametrize(("first", "second"), [(100, 100), (3, 100), (100, 3)])
@pytest.mark.parametrize("rate", [1e-6, 1, 1e6])
def test_many_reliable_machines_are_a_birth_death_chain(first, second, rate):
    size = 5
    weights = [Fraction(1)]
    for n in range(first + size + second):
        weights.append(
            weights[-1] * Fraction(rate) * min(first, first + size + second - n) / min(n + 1, second)
        )
    total = sum(weights)
    expected = np.array([float(weight / total) for weight in weights])
    pair = PartsPair(line({**RELIABLE, "rate": rate, "count": first}, {**RELIABLE, "count": second}))
    assert_allclose(pair.states(size).probability[:, 0], expected, rtol=1e-11, atol=1e-250)
    busy = np.minimum(np.arange(len(expected)), second)
    assert_allclose(pair.performance(np.array([size])).throughput, expected @ busy, rtol=1e-11)


@pytest.mark.parametrize("station", [FAILING, {**FAILING, "processing": {"erlang": 4}}])
def test_twin_machines_keep_a_huge_buffer_half_full(station):
    sizes = np.array([10**4, 10**5, 10**6])
    scores = PartsPair(line(station, station))(sizes[:, None])
    assert_allclose(scores.mean_level[:, 0], sizes / 2, rtol=1e-9)
    # At equal net rates the loss is c / (size + d), so its inverse is linear in the size.
    slopes = np.diff(1 / (1 - 1.1 * scores.throughput)) / np.diff(sizes)
    assert_allclose(slopes[0], slopes[1], rtol=1e-8)


@pytest.mark.parametrize(("order", "levels"), [(1, [0, 0, 0]), (-1, [0, 1, 10**6])])
def test_many_phases_beside_a_machine_a_million_times_faster(order, levels):
    stations = [{"rate": 1, "processing": {"erlang": 200}}, {**RELIABLE, "rate": 1e6}][::order]
    scores = PartsPair(line(*stations))(np.array([[0], [1], [10**6]]))
    assert_allclose(scores.throughput, 1, rtol=1e-12)
    assert_allclose(scores.mean_level[:, 0], levels, atol=1e-12)


@pytest.mark.parametrize("nudge", [0, 1e-15, 1e-8])
def test_bermans_degenerate_case(nudge):
    """mu = (r - p) / 2 at both machines. His equation 4.13 then ties the down state to the last phase."""
    station = {
        "rate": 0.5 + nudge,
        "mttf": 1,
        "mttr": 1 / 3,
        "processing": {"erlang": 2},
        "on_failure": "restart",
    }
    subject = line(station, station)
    pair = PartsPair(subject)
    plain = PlainChain(subject, 9)
    assert_allclose(
        measures_of(pair.performance(np.array([9]))), plain.measures(plain.by_state_reduction()), rtol=1e-12
    )
    states = pair.states(9)
    down, last = (states.probability[:, states.phases.index((i, 1))] for i in (0, 2))
    assert_allclose(down, last, rtol=1e-12 + 10 * nudge)


def test_failures_by_time_leave_each_machine_its_own_availability():
    second = {"processing": "exponential", "count": 2, "rate": 9, "mttf": 3, "mttr": 1}
    result = PartsPair(line(FAILING, second, failures="time")).performance(np.array([10**6]))
    assert_allclose(result.shares[:, DOWN], [1 / 11, 1 / 4], rtol=1e-11)


def test_states_at_a_million():
    pair = PartsPair(line(FAILING, {**FAILING, "rate": 1.000001}))
    levels = pair.states(10**6).level_distribution
    assert math.fsum(levels) == pytest.approx(1, rel=1e-10)
    assert_allclose(levels @ np.arange(len(levels)), pair(np.array([[10**6]])).mean_level[0, 0], rtol=1e-9)
