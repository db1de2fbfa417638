"""The statistics of `fit`, against a simulated line and independent computations."""

import datetime as dt
import math
import pickle
import random

import numpy as np
import pytest
from scipy import stats

from scenarios.exponentiality import cox_oakes
from scenarios.reading.fit import fit
from tests.scenarios.plant_files import csv

# MTTF and MTTR in minutes, and the CV of the gamma repairs.
LINE = {"Saw": (40, 4, 1.0), "Mill": (25, 2, 0.5), "Pack": (60, 5, 1.5)}
BUFFER = 4
MINUTES = 7 * 24 * 60


def simulated_log(seed):
    """A week of `LINE` at one part a minute. Machines wear only as they work, and waits are logged too."""
    draw = random.Random(seed)
    wear = [draw.expovariate(1 / mttf) for mttf, _, _ in LINE.values()]
    left = [[0.0] * (BUFFER + 1) for _ in LINE]  # when each part left each station
    stops = []
    while left[0][-1] < MINUTES:
        for i, (name, (mttf, mttr, cv)) in enumerate(LINE.items()):
            now = max(left[i][-1], left[i - 1][-1] if i else 0)
            stops.append((name, left[i][-1], now, "Starved"))
            work = 1.0
            while wear[i] < work:
                now, work, repair = now + wear[i], work - wear[i], draw.gammavariate(cv**-2, mttr * cv**2)
                stops.append((name, now, now + repair, "Fault"))
                now, wear[i] = now + repair, draw.expovariate(1 / mttf)
            now, wear[i] = now + work, wear[i] - work
            left[i].append(max(now, left[i + 1][-BUFFER - 1] if i + 1 < len(LINE) else 0))
            stops.append((name, now, left[i][-1], "Blocked"))
    monday = dt.datetime(2025, 3, 10)
    rows = [
        f"{name},{monday + dt.timedelta(minutes=start)},{monday + dt.timedelta(minutes=end)},{reason}"
        for name, start, end, reason in stops
        if end > start + 1e-6 and start < MINUTES
    ]
    return csv("|".join(["Machine,Start,End,Reason", *rows]))


@pytest.fixture(scope="module")
def logs():
    return [simulated_log(seed) for seed in range(20)]


@pytest.mark.parametrize("options", [{"shifts": "24/7"}, {}])
@pytest.mark.slow
def test_a_simulated_line_comes_back_within_the_intervals(logs, options):
    machines = [machine for log in logs for machine in fit(log, **options).machines]
    for position, field in enumerate(("mttf", "mttr", "repair_cv")):
        truths = np.array([LINE[machine.name][position] for machine in machines])
        low, high = np.array([getattr(machine, f"{field}_interval") for machine in machines]).T
        covered = ((low <= truths) & (truths <= high)).sum()
        assert covered >= stats.binom.ppf(0.005, len(machines), 0.95), field
        assert np.median(high / low) < 1.5, field
        assert np.mean([getattr(m, field) for m in machines] / truths) == pytest.approx(1, abs=0.03), field


def test_fit_tells_exponential_repairs_from_others(logs):
    tests = {machine.name: machine.cox_oakes for machine in fit(logs[0]).machines}
    assert [tests[name].exponential for name in LINE] == [True, False, False]
    assert tests["Pack"].statistic < 0 < tests["Mill"].statistic


@pytest.mark.parametrize("shape", [0.6, 1, 2])
def test_cox_oakes_is_the_score_test_of_the_weibull_shape(shape):
    """Score over root of information, by differences of the likelihood with the scale maximised out."""
    times = 7 * np.random.default_rng(1).weibull(shape, 60)
    step = 1e-4
    below, at, above = (
        stats.weibull_min.logpdf(times, k, scale=np.mean(times**k) ** (1 / k)).sum()
        for k in (1 - step, 1, 1 + step)
    )
    expected = (above - below) / 2 / math.sqrt(2 * at - above - below)
    assert cox_oakes(times) == pytest.approx((expected, 2 * stats.norm.sf(abs(expected))), rel=1e-4)


def test_cox_oakes_rejects_exponential_times_at_its_level():
    samples = np.random.default_rng(2).exponential(size=(2000, 100))
    assert np.mean([cox_oakes(times).p_value < 0.05 for times in samples]) == pytest.approx(0.05, abs=0.015)


def test_cox_oakes_needs_two_times_above_zero():
    assert math.isnan(cox_oakes([0, 3]).statistic)


def test_a_result_can_be_pickled():
    result = fit(csv("Machine,Start,End,Reason|A,2025-03-14 08:00,2025-03-14 08:05,Jam"))
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and copy.events is None and result.events is not None
