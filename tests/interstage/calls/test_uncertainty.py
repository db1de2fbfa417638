import numpy as np
import pytest
from scipy import stats

import interstage
from benchmarks.uncertainty import coverage
from evaluators.fluid_pair import solve_pair
from tests.cases import plan

MONEY = {"margin": 0.02, "hours_per_year": 6000, "years": 5}
QUICK = {"bottleneck": False, "sensitivity": False, "jobs": 1}
RATES, MTTF, MTTR = (520, 500), (90, 100), (4, 5)


def pair(stops=(None, None), size=500, cost=12, economics=MONEY, **keys):
    stations = [
        {"rate": rate, "mttf": mttf, "mttr": mttr, "stops": count}
        for rate, mttf, mttr, count in zip(RATES, MTTF, MTTR, stops, strict=True)
    ]
    stations[0]["buffer"] = {"size": size, "cost": cost, "step": 100}
    return plan(*stations, economics=economics, **keys)


def width(ends):
    return ends[1] - ends[0]


def test_one_machine_has_the_exact_interval_of_an_availability():
    (line,) = interstage.evaluate(plan({"rate": 10, "mttf": 40, "mttr": 10, "stops": 25})).lines
    exact = 10 / (1 + 0.25 * stats.f(50, 50).ppf([0.95, 0.05]))
    assert line.throughput_range == pytest.approx(exact, abs=0.05 * width(exact))
    assert [source.share for source in line.throughput_doubt.sources] == pytest.approx([0.5, 0.5], abs=0.02)


def test_the_ranges_are_those_of_solving_the_line_for_each_possible_truth():
    result, random = interstage.size(pair(), **QUICK), np.random.default_rng(0)
    gains = []
    for a, b, c, d in np.exp(random.normal(0, np.log(1.3) / 1.645, (4000, 4))):
        machines = (520.0, a / MTTF[0], b / MTTR[0], 500.0, c / MTTF[1], d / MTTR[1])
        old, new = (
            solve_pair(*machines, size, False)[0] for size in (500.0, result.lines[0].buffers[0].size)
        )
        gains.append(new - old)
    gain, found = np.quantile(gains, [0.05, 0.95]), result.uncertainty
    assert found.gain == pytest.approx(gain, abs=0.06 * width(gain))
    cash = np.array(found.gain) * 0.02 * 6000 * 60
    assert found.profit_gain == pytest.approx(cash - result.capital / 5)
    assert found.payback == pytest.approx(result.capital / cash[::-1])


@pytest.mark.parametrize(
    ("stops", "basis", "spread"),
    [((None, None), "assumed", 0.3), ((9, None), "mixed", 0.3), ((9, 9), "logged", None)],
)
def test_the_basis_is_stated(stops, basis, spread):
    found = interstage.size(pair(stops), **QUICK).uncertainty
    assert (found.basis, found.assumed_spread, found.level) == (basis, spread, 0.9)


def test_the_assumed_spread_can_be_set():
    none, small, usual = (interstage.size(pair(), assumed_spread=s, **QUICK) for s in (0, "10%", 0.3))
    assert none.uncertainty.gain == pytest.approx((none.gain, none.gain)) and not none.uncertainty.sources
    ratio = width(small.uncertainty.gain) / width(usual.uncertainty.gain)
    assert ratio == pytest.approx(np.log(1.1) / np.log(1.3), rel=0.05)


def test_the_logging_that_is_advised_halves_the_range():
    def line(stops):
        return interstage.evaluate(pair(stops), bottleneck=False).lines[0]

    before = line((100, 400))
    doubt = before.throughput_doubt
    assert (doubt.sources[0].station, doubt.sources[0].more_stops) == ("S1", 300)
    assert sum(source.share for source in doubt.sources) == pytest.approx(1)
    hourly = [60 * station.working / mttf for station, mttf in zip(before.stations, MTTF, strict=True)]
    assert doubt.sources[0].more_hours == pytest.approx(300 / hourly[0])
    after = line([round(n + rate * doubt.more_hours) for n, rate in zip((100, 400), hourly, strict=True)])
    assert width(after.throughput_range) / width(before.throughput_range) == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(
    ("scenario", "goal", "verdict"),
    [
        (pair(), {}, "pays"),
        (pair(cost=108), {"total": 3000}, "doubtful"),
        (pair(cost=400), {"total": 3000}, "does_not_pay"),
        (pair(cost=4000), {}, "keep"),
        (pair(economics=None), {"total": 3000}, None),
    ],
)
def test_verdicts(scenario, goal, verdict):
    result = interstage.size(scenario, **goal, **QUICK)
    assert result.verdict == verdict
    assert interstage.SizeResult.model_validate_json(result.model_dump_json()) == result


def test_a_line_that_may_already_meet_its_demand_may_gain_nothing():
    installed = interstage.evaluate(pair()).lines[0].throughput
    result = interstage.size(pair(economics=MONEY | {"demand": (installed + 3) * 360_000}), **QUICK)
    found = result.uncertainty
    assert found.profit_gain[0] == pytest.approx(-result.capital / 5) and found.payback[1] is None
    assert result.verdict == "doubtful"


def test_what_ifs_meet_the_same_draws_as_the_line():
    changes = [
        {"name": "Scaled", "scale": {"S2.mttr": 0.9}},
        {"name": "Promised", "set": {"S2.mttr": 4.5}},
        {"name": "Dearer", "scale": {"economics.margin": 1.1}},
    ]
    result = interstage.compare(pair(what_if=changes))
    scaled, promised, dearer = (each.uncertainty for each in result.what_ifs)
    assert 0 < scaled.gain[0] < scaled.gain[1] < width(result.lines[0].throughput_range) / 4
    assert promised.gain[0] < 0 and (promised.sources[0].station, promised.sources[0].field) == ("S2", "mttr")
    assert dearer.gain == pytest.approx((0, 0), abs=1e-6)
    assert dearer.profit_gain == pytest.approx(np.array(result.lines[0].throughput_range) * 720)


def test_a_what_if_that_changes_nothing_loses_only_its_capital():
    same = {"set": {"S2.mttr": 5}}
    result = interstage.compare(
        pair(what_if=[{"name": "Free", **same}, {"name": "Paid", "capital": 9, **same}])
    )
    assert [each.verdict for each in result.what_ifs] == ["keep", "does_not_pay"]


def test_the_lines_of_a_plant_have_their_own_errors_whatever_the_jobs():
    one = pair()
    plant = one | {"lines": [one["lines"][0] | {"name": name} for name in "ABCD"]}
    alone, together = (interstage.size(each, **QUICK).uncertainty for each in (one, plant))
    assert width(together.gain) / width(alone.gain) == pytest.approx(2, rel=0.12)
    assert interstage.size(plant, **QUICK | {"jobs": 2}).uncertainty == together


@pytest.mark.slow
def test_ranges_from_short_logs_hold_the_truth_on_a_line_with_assembly_and_pallets():
    known = coverage.KnownLine(coverage.LINES["assembly"], coverage.TAILS["light"], precision=0.005)
    random, held = np.random.default_rng(0), []
    for seed in range(8):
        answers = coverage.answers(known, known.as_logged(40, random), seed, "quick")
        held += [each.low < each.truth < each.high for each in answers]
    assert np.mean(held) >= 0.8
