import pytest

import interstage
from tests.cases import plan

MONEY = {"margin": 0.02, "hours_per_year": 6000, "years": 5}
QUICK = {"precision": 0.002, "jobs": 1}
LARGER = [{"name": "Larger", "set": {"S1.buffer": 3000}}]


def pair(speed=1.0, short=(), cost=12, **keys):
    stations = [
        {"rate": rate * speed, "failure_modes": [{"mttf": mttf, "mttr": mttr, "stops": 200}, *short]}
        for rate, mttf, mttr in ((520, 90, 4), (500, 100, 5))
    ]
    stations[0]["buffer"] = {"size": 100, "cost": cost}
    return plan(*stations, economics=MONEY, what_if=LARGER, **keys)


def throughput(scenario):
    return interstage.evaluate(scenario, bottleneck=False, **QUICK).lines[0].throughput


def test_a_rate_within_the_range_agrees_and_changes_nothing():
    modelled = throughput(pair())
    plain, checked = (interstage.compare(each, **QUICK) for each in (pair(), pair(observed=0.993 * modelled)))
    observed = checked.lines[0].observed
    assert observed.agrees and observed.difference == pytest.approx(-0.007) and not observed.explanations
    assert checked.what_ifs[0].uncertainty == plain.what_ifs[0].uncertainty and not checked.warnings


@pytest.mark.parametrize(
    ("cause", "plant", "field", "amount"),
    [
        ("speed", {"speed": 0.9}, "speed", 0.9),
        ("speed", {"speed": 1.05}, "speed", 1.05),
        ("stops", {"short": [{"mttf": 15, "mttr": 1}]}, "short_stop_every", 15),
    ],
)
def test_the_right_reading_finds_the_plant_and_its_gain(cause, plant, field, amount):
    truth = interstage.compare(pair(**plant), **QUICK)
    found = interstage.compare(pair(observed=truth.throughput), **QUICK)
    observed, uncertainty = found.lines[0].observed, found.what_ifs[0].uncertainty
    assert not observed.agrees and "does not reproduce" in found.warnings[0]
    (explanation,) = (each for each in observed.explanations if each.cause == cause)
    (reading,) = (each for each in uncertainty.readings if each.cause == cause)
    assert getattr(explanation, field) == pytest.approx(amount, rel=0.03 if cause == "stops" else 1e-3)
    assert reading.gain == pytest.approx(truth.what_ifs[0].gain, rel=0.03)
    assert all(uncertainty.gain[0] < each.gain < uncertainty.gain[1] for each in uncertainty.readings)


def test_a_change_that_pays_under_one_reading_only_is_doubtful():
    what_if = interstage.compare(pair(cost=200, observed=400), **QUICK).what_ifs[0]
    stops, speed = what_if.uncertainty.readings
    assert stops.chance_it_pays > 0.9 and speed.profit_gain < 0 and what_if.verdict == "doubtful"


def test_the_shifts_are_those_of_the_plant_that_was_observed():
    shift = interstage.evaluate(pair(observed=400), shift="2 h", bottleneck=False, **QUICK).lines[0].shift
    assert shift.as_observed and shift.mean == pytest.approx(400 * 120, rel=0.005)


def test_a_gap_that_nothing_explains_is_never_said_to_pay():
    result = interstage.size(pair(observed=27_000), bottleneck=False, **QUICK)
    assert result.verdict == "doubtful" and "unit of observed" in result.warnings[0]
    assert result.lines[0].observed == result.baseline.lines[0].observed
