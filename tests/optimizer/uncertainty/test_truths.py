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


def downtimes(draw_lengths, logs):
    """Draws of a station's downtime over the true one, from logs of about 25 stops with a true mean of 1."""
    random, found = np.random.default_rng(1), []
    for stops in random.poisson(25, logs):
        lengths = draw_lengths(random, stops)
        mean = ResampledLengths(tuple(lengths), random, 200).mean
        rate = random.gamma(stops, size=200)
        found.append(lengths.sum() / 25 * mean / np.median(mean) * rate / np.median(rate))
    return np.array(found)


def test_short_logs_of_a_heavy_tail_hold_the_downtime_of_one_station_and_of_a_line():
    variance = np.log1p(2.5**2)
    drawn = downtimes(lambda random, stops: random.lognormal(-variance / 2, variance**0.5, stops), 320)
    for stations in (1, 8):
        lines = np.mean([np.roll(drawn, k, axis=0) for k in range(stations)], axis=0)
        low, high = np.quantile(lines, ENDS, axis=1)
        assert np.mean((low < 1) & (high > 1)) >= 0.85


def test_a_light_tail_gets_a_range_little_wider_than_its_errors():
    low, high = np.quantile(downtimes(lambda random, stops: random.gamma(2, 0.5, stops), 50), ENDS, axis=1)
    exact = 2 * 1.645 * np.sqrt(1.5 / 25)  # A compound Poisson sum has the variance n E[R^2].
    assert 1 < np.mean(high - low) / exact < 1.25


def test_the_distance_between_jams_and_breakdowns_is_not_read_as_a_tail():
    lengths = (0.05,) * 55 + (30.0,) * 45
    drawn = ResampledLengths(lengths, np.random.default_rng(0), 2000).mean
    exact = stats.beta(45, 55).ppf(ENDS) / 0.45  # The mean is all but the share of breakdowns.
    assert np.quantile(drawn / np.median(drawn), ENDS) == pytest.approx(exact, rel=0.05)
