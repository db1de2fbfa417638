import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from evaluators.exact.chains.evaluator import PartsPair
from scenarios.errors import InputError
from tests.cases import line

RELIABLE = {"rate": 1, "processing": "exponential"}
FAILING = {**RELIABLE, "mttf": 100, "mttr": 10}
ERLANG = {**FAILING, "processing": {"erlang": 3}}


@pytest.mark.parametrize(
    ("stations", "reason"),
    [
        ([FAILING] * 3, "two stations"),
        ([{"rate": 1}] * 2, "flow: parts"),
        ([FAILING, {"rate": 1}], "'S2' is constant"),
        ([{**FAILING, "processing": {"gamma": 0.6}}, FAILING], "'S1' is gamma with cv 0.6"),
        ([FAILING, {**FAILING, "repair": {"lognormal": 2}}], "'S2' has lognormal"),
        ([{**ERLANG, "count": 2}, FAILING], "parallel machines needs exponential"),
        ([{**FAILING, "count": 6}] * 2, "4,096 states .* limit of 2 GiB"),
        ([{**FAILING, "count": 100}] * 2, r"about 10\^60 states .* limit of 2 GiB"),
        ([{**FAILING, "processing": {"erlang": 1000}}] * 2, "limit of 2 GiB"),
        (
            [{**FAILING, "mttf": 1e-6, "processing": {"erlang": 50}, "on_failure": "restart"}, FAILING],
            "restarts",
        ),
    ],
)
def test_refusals_give_the_reason_and_the_advice(stations, reason):
    with pytest.raises(InputError, match=f"{reason}.*--method simulation"):
        PartsPair(line(*stations))


@pytest.mark.parametrize("size", [-1, 2.5, np.nan, np.inf, 1e13])
def test_sizes_are_whole_numbers(size):
    with pytest.raises(InputError, match="whole number"):
        PartsPair(line(FAILING, FAILING))(np.array([[size]]))


def test_a_huge_table_is_refused():
    with pytest.raises(InputError, match="limit for listing them is 20,000,000"):
        PartsPair(line(FAILING, FAILING)).states(10**9)


@pytest.mark.parametrize(
    ("first", "model", "phases", "physical"),
    [
        (FAILING, "Gershwin-Berman", 4, True),
        (ERLANG, "Berman", 12, True),
        ({**ERLANG, "on_failure": "restart"}, "Berman", 8, True),
        ({**FAILING, "processing": {"gamma": 0.5}}, "Berman", 16, True),
        ({**RELIABLE, "count": 5}, "Diamantidis-Papadopoulos", 2, True),
        ({**FAILING, "count": 2}, "Diamantidis-Papadopoulos", 8, False),
        (
            {"processing": "exponential", "machines": [{"rate": 1}, {"rate": 2}]},
            "Diamantidis-Papadopoulos",
            2,
            False,
        ),
    ],
)
def test_describes_itself(first, model, phases, physical):
    pair = PartsPair(line(first, FAILING))
    result = pair.performance(np.array([3]))
    assert (result.chain.model, pair.phases, pair.physical) == (model, phases, physical)
    assert len(result.warnings) == (not physical)


@pytest.mark.parametrize("station", [FAILING, ERLANG])
def test_batches_and_pickling(station):
    pair = PartsPair(line(station, FAILING))
    sizes = np.array([[7.0], [0.0], [7.0], [300.0]])
    scores = pair(sizes)
    assert (scores.throughput.shape, scores.mean_level.shape) == ((4,), (4, 1))
    assert pair(sizes[:0]).mean_level.shape == (0, 1)
    assert_array_equal(pickle.loads(pickle.dumps(pair))(sizes).throughput, scores.throughput)
