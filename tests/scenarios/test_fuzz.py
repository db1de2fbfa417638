"""The start of the run that `python -m benchmarks.fuzz` makes."""

import json
import math

import pytest

import interstage
from benchmarks.fuzz.trials import Trials, answered
from scenarios.reading.files import Upload


@pytest.mark.slow
def test_damaged_tables_logs_and_scenarios_are_answered_or_refused_and_nothing_else():
    trials = Trials()
    outcomes = [answered(trials.prepared(number)) for number in range(200)]
    assert 20 < sum(outcomes) < 180


def test_a_log_whose_first_row_cannot_be_read():
    with pytest.raises(interstage.InputError, match="columns"):
        interstage.fit(Upload("log.csv", b"a,;\t|" * 2000))


@pytest.mark.parametrize(
    "change",
    [
        {"set": {"Lathe.mttr": math.inf}},
        {"sweep": {"field": "Lathe.mttr", "values": [math.inf]}},
        {"sweep": {"field": "Lathe.mttr", "from": math.nan, "to": 3}},
    ],
)
def test_a_what_if_that_is_not_finite_can_be_saved_as_json_and_is_refused_when_asked(change):
    data = interstage.example("two-machines").to_dict() | {"what_if": [{"name": "Odd", **change}]}
    saved = json.dumps(interstage.load(data).to_dict(), allow_nan=False)
    with pytest.raises(interstage.InputError, match="not a finite number"):
        interstage.compare(json.loads(saved))
