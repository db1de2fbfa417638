import re

import pytest

from scenarios.examples import EXAMPLES, example
from scenarios.reading.load import load

STOPS = {"mttf": 40, "mttr": 4}


def warnings(*stations, **keys):
    named = [{"name": name, **STOPS} | each for name, each in zip("ABCDEF", stations, strict=False)]
    return load({"lines": [{"stations": named, **keys}]}).source.warnings


def rates(*numbers):
    return [{"rate": number} for number in numbers]


def legs(belt):
    leg = {"rate": 60, "to": "D", "buffer": {"size": 20, "per_metre": 10, "speed": belt}}
    return [{"rate": 100, "to": ["B", "C"]}, leg, {"rate": 60}, {"rate": 110, "takes": "any"}]


@pytest.mark.parametrize(
    ("stations", "keys", "words"),
    [
        ([{"rate": 200, "mttf": 4.5, "mttr": 42}], {}, "down 90%.*Most likely MTBF and MTTR are swapped"),
        ([{"rate": 200, "mttr": "4.5 h"}], {}, "Most likely an MTTR of 4.5 minutes was given as hours"),
        (rates(200, 10), {}, "'B' is 20 times slower than 'A'.*give it takes"),
        (rates(200, 10, 11), {}, "'B', 'C' are 18 times slower.*'B' counts packs"),
        (rates(200, 220, 52, 55), {}, "'C' counts packs"),
        (rates(200, 3.5, 210), {}, "'B' is 57 times slower than 'A' and the rest.*another unit of time"),
        ([{"rate": 600}, {"rate": 720, "takes": 24}], {}, "'B' is about 24 times as fast.*should be 30/min"),
        (
            [
                {"rate": 600, "buffer": {"size": "9 m", "per_metre": 60, "speed": 5}},
                {"rate": 30, "takes": 24},
            ],
            {},
            "after 'A' is too slow.*300/min.*needs 10 m/min",
        ),
        ([{"rate": 60, "buffer": {"size": 99, "travel_time": 2}}, {"rate": 70}], {}, "too short.*120 places"),
        (legs(3), {}, "after 'B' is too slow"),
        (
            rates(6, 7),
            {"loops": [{"from": "A", "to": "B", "pallets": 3, "return": {"size": 4, "travel_time": 1}}]},
            "return of loop 'Pallets' is too short.*6 places",
        ),
        (rates(6, 7), {"loops": [{"from": "A", "to": "B", "pallets": {"max": 9}}]}, "pallets has no size"),
        (rates(6), {"crews": {"Fitters": 1}}, "crew 'Fitters' mends nothing"),
        ([{"rate": 6, "crew": "F", "stops": 30}], {"crews": {"F": 1}}, "'A'.*counted twice"),
        ([{"rate": 6}, {"rate": 6, "takes": 8, "makes": 8}], {"flow": "fluid"}, "batches of 'B' are large"),
        ([{"rate": 6, "mttf": None, "every": "90 cycles"}], {"failures": "time"}, "by the clock"),
    ],
)
def test_what_looks_wrong_is_questioned_once_with_its_likely_cause(stations, keys, words):
    (warning,) = warnings(*stations, **keys)
    assert re.search(words, warning), warning


@pytest.mark.parametrize(
    "stations",
    [
        [{"rate": 200}, {"rate": 10, "takes": 24}, {"rate": 0.2, "takes": 60}],
        [{"rate": 60, "makes": 60}, {"rate": 10, "count": 6}, {"rate": 30, "takes": 2}],
        rates(900, 200, 210),
        rates(200, 9000, 210),
        [{"rate": 50, "to": list("BCDE")}, *[{"rate": 13, "to": "F"}] * 4, {"rate": 55, "takes": "any"}],
        [{"rate": 5, "to": "C"}, {"rate": 45}, {"rate": 5, "takes": {"A": 1, "B": 8}}],
        legs(4.5),
        [{"rate": 90, "buffer": {"size": 130, "travel_time": 2}}, {"rate": 60}],
        [{"rate": 5, "mttf": None, "every": 3}],
    ],
)
def test_sound_lines_with_packs_legs_and_spare_speed_are_not(stations):
    assert warnings(*stations) == ()


TWO_MODES = [{"name": "mode 1", "mttf": 20, "mttr": 12.5}, {"name": "mode 2", "mttf": 10, "mttr": 5}]
NO_STOPS = {"mttf": None, "mttr": None}


@pytest.mark.parametrize("failures", ["operation", "time"])
@pytest.mark.parametrize(
    ("station", "percent", "words"),
    [
        ({"rate": 1.4, "failure_modes": TWO_MODES}, 53, "2 failure modes.*6.667 min.*7.5 min.*each mode has"),
        (
            {"rate": 1, "failure_modes": [{"mttf": 40, "mttr": 4}, {"name": "jam", "mttf": 2, "mttr": 30}]},
            94,
            "in failure mode 'jam' MTBF and MTTR are swapped",
        ),
        (
            {"rate": 1, "failure_modes": [{"every": 10, "mttr": 30}, {"mttf": 4, "mttr": 6}]},
            60,
            "of the time, regular stops aside: it runs for 4 min",
        ),
        (
            {"machines": [{"rate": 1, **STOPS}, {"name": "Old", "rate": 1, "failure_modes": TWO_MODES}]},
            53,
            "station 'A', machine 'Old' is down",
        ),
        (
            {"machines": [{"rate": 1}, {"rate": 1, "mttf": 1, "mttr": 3}]},
            75,
            "station 'A', machine 2 is down",
        ),
    ],
)
def test_the_figures_that_explain_a_share_of_downtime_make_that_share(station, percent, words, failures):
    (warning,) = warnings(NO_STOPS | station, failures=failures)
    found = re.search(r"down (\d+)%.*runs for (\S+) min and then stops for (\S+) min", warning)
    shown, run, stop = map(float, found.groups())
    assert shown == percent == round(100 * stop / (run + stop))
    assert re.search(words, warning), warning


@pytest.mark.parametrize(
    ("packer", "words"),
    [
        ({"rate": 720, "takes": 24, "makes": 2}, "about 12 times as fast.*should be 60/min"),
        ({"rate": 360, "takes": 24, "count": 2}, "about 24 times as fast.*15/min for each of its 2 machines"),
        ({"machines": rates(480, 240), "takes": 24, **NO_STOPS}, "30/min for all its machines together"),
    ],
)
def test_the_rate_offered_for_a_packer_is_the_one_to_write(packer, words):
    (warning,) = warnings({"rate": 600}, packer)
    assert re.search(words, warning), warning


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_are_not(name):
    assert example(name).source.warnings == ()
