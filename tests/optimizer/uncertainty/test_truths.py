import numpy as np
import pytest
from scipy import integrate, stats

from optimizer.uncertainty.figures import FailureFigures
from optimizer.uncertainty.lengths import GivenLengths, ResampledLengths
from optimizer.uncertainty.truths import FactorDraws
from scenarios.model.values.distributions import Repair
from tests.cases import line

ENDS = [0.05, 0.95]


def factors(spread=0.3, **station):
    figures = FailureFigures(line({"rate": 1, "mttr": 2, **station})).listed
    return np.exp(FactorDraws(figures, spread, np.random.default_rng(0), 2000).log_factors[0])


@pytest.mark.parametrize("stops", [3, 30, 3000])
def test_counted_exponential_figures_follow_the_gamma_distribution(stops):
    exact = stats.gamma(stops).median() / stats.gamma(stops).ppf(ENDS)[::-1]
    for drawn in factors(mttf=50, stops=stops):
        assert np.quantile(drawn, ENDS) == pytest.approx(exact, rel=0.015)


def test_a_figure_with_no_count_is_within_the_assumed_spread_nine_times_in_ten():
    for drawn in factors(0.5, mttf=50):
        assert np.quantile(drawn, ENDS) == pytest.approx([1 / 1.5, 1.5], rel=0.002)


def test_a_regular_interval_and_a_counted_constant_length_are_certain():
    assert (factors(every=50, repair="constant", stops=20) == 1).all()
    interval, length = factors(every=50)
    assert (interval == 1).all() and length.std() > 0.1


@pytest.mark.parametrize(
    ("repair", "exact"),
    [
        ({"gamma": 2}, stats.gamma(0.25, scale=4)),
        ({"lognormal": 2}, stats.lognorm(np.log(5) ** 0.5, scale=5**-0.5)),
    ],
)
@pytest.mark.parametrize("cover", [0.1, 1, 20])
def test_stretched_exponential_stops_are_bridged_to_the_same_share(repair, exact, cover):
    bridged, _ = integrate.quad(lambda t: exact.sf(t) * np.exp(-t / cover), 0, np.inf)
    (stretch,) = GivenLengths(Repair(**repair)).stretch(np.array([cover]))
    assert cover / (cover + np.exp(stretch)) == pytest.approx(bridged, rel=0.002)


def test_the_mean_of_a_heavy_tail_is_held_more_often_than_by_a_normal_interval():
    random, held, by_normal = np.random.default_rng(1), [], []
    for _ in range(300):
        lengths = random.lognormal(-np.log(7.25) / 2, np.log(7.25) ** 0.5, 30)
        drawn = ResampledLengths(tuple(lengths), random, 200).mean
        low, high = lengths.mean() * np.quantile(drawn / np.median(drawn), ENDS)
        held.append(low < 1 < high)
        by_normal.append(abs(lengths.mean() - 1) < 1.645 * stats.sem(lengths))
    assert np.mean(by_normal) < 0.8 < np.mean(held)
