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


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_are_not(name):
    assert example(name).source.warnings == ()
