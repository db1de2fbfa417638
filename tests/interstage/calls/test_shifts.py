import numpy as np
import pytest
from scipy import optimize, stats

import interstage
from benchmarks.uncertainty.plain_line import PlainMachine, run
from tests.cases import plan

ONE = plan({"rate": 10, "mttf": 60, "mttr": 10})


def chance_of_working(time, length=480):
    """Of ONE, from its steady state: the repairs that begin within so much work must fit in the rest of the shift."""
    stops = np.arange(80)
    by_count = [stats.gamma(stops + opening + 1e-12, scale=10).cdf(length - time) for opening in (0, 1)]
    return stats.poisson(time / 60).pmf(stops) @ (6 / 7 * by_count[0] + 1 / 7 * by_count[1])


def test_one_machine_has_the_exact_distribution():
    shift = interstage.evaluate(ONE, shift="8 h", quota=4000).lines[0].shift
    exact = [10 * optimize.brentq(lambda t, p=p: chance_of_working(t) - p, 1, 479) for p in (0.9, 0.5, 0.1)]
    assert [shift.p10, shift.p50, shift.p90] == pytest.approx(exact, rel=0.004)
    assert shift.chance_of_quota == pytest.approx(chance_of_working(400), abs=0.012)


def test_a_shift_without_a_stop_meets_a_quota_of_its_full_rate():
    shift = interstage.evaluate(ONE, shift="1 h", quota=600).lines[0].shift
    assert shift.chance_of_quota == pytest.approx(6 / 7 * np.exp(-1), abs=0.012)


def test_the_installed_and_the_recommended_line_match_a_plain_simulation():
    machines = [PlainMachine(520, 90, 4, 1.5), PlainMachine(500, 100, 5, 1.5)]
    stations = [
        {"rate": m.rate, "mttf": m.mttf, "mttr": m.mttr, "repair": {"lognormal": m.cv}} for m in machines
    ]
    stations[0]["buffer"] = 200
    result = interstage.size(plan(*stations), total=5000, shift=240, quota=112_000, sensitivity=False)
    for line in (result.baseline.lines[0], result.lines[0]):
        made, shift = np.array(run(machines, [line.buffers[0].size], 240, 4000, seed=0).outputs), line.shift
        assert [shift.p10, shift.p50, shift.p90] == pytest.approx(
            np.quantile(made, [0.1, 0.5, 0.9]), rel=0.01
        )
        assert shift.chance_of_quota == pytest.approx(np.mean(made >= 112_000), abs=0.02)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"quota": 5}, "--quota.*--shift 8h"),
        ({"shift": 0}, "--shift: must be from 1 s to 31 d"),
        ({"shift": "8 parsecs"}, "--shift: .*unknown unit"),
        ({"shift": "Mon-Fri 06:00-22:00"}, "go in --shifts"),
        ({"assumed_spread": 30}, "--assumed-spread.*'30%'"),
    ],
)
def test_wrong_keywords_are_refused_by_name(keywords, message):
    with pytest.raises(interstage.InputError, match=message):
        interstage.evaluate(ONE, **keywords)


def test_a_bare_eight_is_questioned():
    assert "--shift 8h" in interstage.evaluate(ONE, shift="8").warnings[0]
