import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from evaluators.exact.chains.evaluator import PartsPair
from evaluators.protocol import BLOCKED, DOWN, STARVED, WORKING
from tests.cases import line
from tests.evaluators.exact.chains.plain import PlainChain, measures_of
from tests.evaluators.exact.chains.strategies import erlang, exponential, failures, stations

ANY_SIZE = st.one_of(st.integers(0, 40), st.integers(0, 10**6), st.just(10**6))


def own_rate(station):
    """By renewal: working time for each finished part, stretched by the repairs that it causes."""
    if "machines" in station:
        return sum(map(own_rate, station["machines"]))
    stops = station.get("failure_modes", [])
    if "mttf" in station:
        stops = [station]
    work = 1 / station["rate"]
    if stops and station.get("on_failure") == "restart":
        k = station["processing"]["erlang"]
        p = sum(1 / stop["mttf"] for stop in stops)
        work = np.expm1(k * np.log1p(p * work / k)) / p
    return station.get("count", 1) / work / (1 + sum(stop["mttr"] / stop["mttf"] for stop in stops))


def finishing_rates(states, machine, station):
    """For each level, the rate at which the lone Erlang machine of `station` would finish parts there."""
    stages = station["processing"]["erlang"]
    in_last_stage = np.array(states.phases)[:, machine] == stages
    return states.probability @ in_last_stage * stages * station["rate"]


@settings(max_examples=60)
@given(stations(1), stations(1), failures, st.integers(0, 25))
def test_agrees_with_a_plain_sparse_solve(first, second, rule, size):
    subject = line(first, second, failures=rule)
    plain = PlainChain(subject, size)
    ours = measures_of(PartsPair(subject).performance(np.array([size])))
    assert_allclose(ours, plain.measures(plain.by_sparse_solve()), rtol=1e-8, atol=1e-9)


@settings(max_examples=100)
@given(stations(6), stations(6), failures, st.integers(0, 7))
def test_every_measure_and_state_keeps_its_digits_at_stiff_rates(first, second, rule, size):
    subject = line(first, second, failures=rule)
    pair = PartsPair(subject)
    plain = PlainChain(subject, size)
    probability = plain.by_state_reduction()
    ours = measures_of(pair.performance(np.array([size])))
    assert_allclose(ours, plain.measures(probability), rtol=1e-10, atol=1e-200)
    states = pair.states(size)
    table = plain.table(probability)
    expected = [[table.get((n, phase), 0) for phase in states.phases] for n in range(len(states.probability))]
    assert_allclose(states.probability, expected, rtol=1e-10, atol=1e-200)


@given(erlang(3, modes=1), erlang(3, modes=1), ANY_SIZE)
def test_lemmas_hold_at_any_size(first, second, size):
    """Berman's lemmas 2, 3 and 5, and equation 5.9."""
    result = PartsPair(line(first, second)).performance(np.array([size]))
    assert_allclose(result.shares.sum(axis=1), 1, rtol=1e-10)
    for station, shares, efficiency in zip(
        (first, second), result.shares, result.chain.efficiencies, strict=True
    ):
        downtime = station.get("mttr", 0) / station.get("mttf", 1)
        assert_allclose(shares[DOWN], downtime * shares[WORKING], rtol=1e-10)
        assert_allclose(own_rate(station) * (shares[WORKING] + shares[DOWN]), result.throughput, rtol=1e-10)
        assert_allclose(station["processing"]["erlang"] * station["rate"] * efficiency, result.throughput)
    assert result.shares[0, STARVED] == result.shares[1, BLOCKED] == 0


@settings(max_examples=50)
@given(erlang(2), erlang(2), st.integers(0, 300))
def test_flow_is_conserved_between_every_two_levels(first, second, size):
    """Berman's lemma 4."""
    pair = PartsPair(line(first, second))
    states = pair.states(size)
    result = pair.performance(np.array([size]))
    up = finishing_rates(states, 0, first)
    down = finishing_rates(states, 1, second)
    assert_allclose(up[:-1], down[1:], rtol=1e-9, atol=1e-200)
    levels = states.level_distribution
    assert_allclose(
        [levels.sum(), levels @ np.arange(size + 1), levels[0], levels[-1]],
        [1, result.mean_level[0], result.empty[0], result.full[0]],
        rtol=1e-9,
        atol=1e-200,
    )


@given(st.one_of(erlang(3), exponential(3)), st.one_of(erlang(3), exponential(3)), failures, ANY_SIZE)
def test_reversing_the_line_swaps_parts_and_holes(first, second, rule, size):
    forward, backward = (
        PartsPair(line(*order, failures=rule)).performance(np.array([size]))
        for order in ((first, second), (second, first))
    )
    assert_allclose(forward.throughput, backward.throughput, rtol=1e-10)
    assert_allclose(forward.mean_level + backward.mean_level, size, rtol=1e-8)
    assert_allclose(forward.empty, backward.full, rtol=1e-8, atol=1e-200)


@settings(max_examples=60)
@given(stations(3), stations(3), failures)
def test_throughput_rises_to_the_slower_stations_own_rate(first, second, rule):
    sizes = np.array([0, 1, 2, 3, 10, 100, 10**4, 10**6, 10**12])
    scores = PartsPair(line(first, second, failures=rule))(sizes[:, None])
    share = scores.throughput / min(own_rate(first), own_rate(second))
    assert (np.diff(share) > -1e-11).all()
    assert 1 - 1e-6 < share[-1] < 1 + 1e-11
    assert ((scores.mean_level[:, 0] >= 0) & (scores.mean_level[:, 0] <= sizes)).all()


@settings(max_examples=30)
@given(stations(2), stations(2), st.lists(ANY_SIZE, min_size=1, max_size=4), st.integers(0, 5000))
def test_a_score_does_not_depend_on_its_batch(first, second, sizes, start):
    subject = line(first, second)
    batch = np.array([*sizes, *range(start, start + 90), *sizes], dtype=float)[:, None]
    together = PartsPair(subject)(batch)
    for i in (0, len(sizes) - 1, len(sizes) + 45, -1):
        alone = PartsPair(subject).performance(batch[i])
        assert_allclose(together.throughput[i], alone.throughput, rtol=1e-11)
        assert_allclose(together.mean_level[i], alone.mean_level, rtol=1e-8)
