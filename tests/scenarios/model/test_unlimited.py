"""The ways to write an unlimited buffer, and to save it again."""

import json
import math

import numpy as np
import pytest

from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.load import load
from scenarios.what_ifs.variants import comparable, variants
from scenarios.writing import to_yaml

CONVEYOR = {"size": "9 m", "max": "20 m", "per_metre": 10, "cost": "900/m"}


def plant(buffer, **keys):
    stations = [{"name": "A", "rate": 1, "buffer": buffer}, {"name": "B", "rate": 2}]
    return {"lines": [{"stations": stations}], **keys}


def buffer_of(scenario):
    return scenario.lines[0].buffers[0]


@pytest.mark.parametrize(
    "size", ["inf", ".inf", "Infinite", "unlimited", "∞", math.inf, np.float32("inf"), 1e12]
)
def test_each_spelling_is_saved_as_one_word(size):
    scenario = load(plant(size))
    data = json.loads(json.dumps(scenario.to_dict(), allow_nan=False))
    assert buffer_of(scenario).unlimited
    assert data["lines"][0]["stations"][0]["buffer"] == {"size": "unlimited"}
    assert load(data) == load(Upload("saved.yaml", to_yaml(scenario).encode())) == scenario


@pytest.mark.parametrize("word", ["inf", ".inf", "infinite", "unlimited", "∞"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("line.yaml", "lines: [{stations: [{name: A, rate: 1, buffer: SIZE}, {name: B, rate: 2}]}]"),
        ("after.csv", "Station,Rate (pcs/min),Buffer after\nA,1,SIZE\nB,2,\n"),
        ("before.csv", "Station,Rate (pcs/min),Input buffer\nA,1,SIZE\nB,2,SIZE\n"),
        ("row.csv", "Station,Rate (pcs/min),Buffer\nA,1,\nBuffer 1,,SIZE\nB,2,\n"),
        ("length.csv", "Station,Rate (pcs/min),Conveyor length (m),Units per metre\nA,1,SIZE,10\nB,2,,\n"),
    ],
)
def test_files_take_each_spelling(name, text, word):
    assert buffer_of(load(Upload(name, text.replace("SIZE", word).encode()))).unlimited


@pytest.mark.parametrize(
    ("buffer", "words"),
    [
        ({"size": "inf", "per_metre": 10, "speed": 5}, "station 'A', buffer.size: .*belt speed.*travel_time"),
        ({"min": "inf"}, "buffer.min: cannot be unlimited"),
        ({"max": math.inf}, "buffer.max: cannot be unlimited. Leave it out"),
        (-math.inf, "not a finite number"),
        (math.nan, "not a finite number"),
    ],
)
def test_what_cannot_be_meant_is_refused(buffer, words):
    with pytest.raises(InputError, match=words):
        load(plant(buffer))


def test_a_what_if_lifts_the_limit_and_says_that_nothing_is_priced():
    what_ifs = [
        {"name": "Endless", "set": {"A.buffer": math.inf}},
        {"name": "Sizes", "sweep": {"field": "A.buffer", "values": [10, math.inf]}},
    ]
    base, (endless, small, swept) = comparable(load(plant(CONVEYOR, what_if=what_ifs)))
    assert [buffer_of(each.scenario).unlimited for each in (endless, small, swept)] == [True, False, True]
    assert (endless.changes, swept.value) == (("A.buffer = unlimited",), "unlimited")
    assert "'Endless' leaves unlimited room after 'A'" in base.source.warnings[0]
    json.dumps(base.to_dict(), allow_nan=False)


def test_a_what_if_can_set_a_limit_again_but_not_scale_none():
    unlimited = CONVEYOR | {"size": "inf"}
    (variant,) = variants(load(plant(unlimited, what_if=[{"name": "Real", "set": {"A.buffer": "5 m"}}])))
    assert (buffer_of(variant.scenario).size, buffer_of(variant.scenario).max) == (50, 200)
    with pytest.raises(InputError, match="no number to scale"):
        variants(load(plant(unlimited, what_if=[{"name": "Half", "scale": {"A.buffer": 0.5}}])))


def test_a_holding_cost_is_not_dropped_in_silence():
    (warning,) = load(plant({"size": "inf", "holding_cost": 3})).source.warnings
    assert "no holding cost is counted after 'A'" in warning
