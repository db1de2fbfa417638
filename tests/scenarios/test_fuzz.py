"""The start of the run that `python -m benchmarks.fuzz` makes."""

import pytest

import interstage
from benchmarks.fuzz.trials import Trials, answered
from scenarios.reading.files import Upload


def test_damaged_tables_logs_and_scenarios_are_answered_or_refused_and_nothing_else():
    trials = Trials()
    outcomes = [answered(trials.prepared(number)) for number in range(200)]
    assert 20 < sum(outcomes) < 180


def test_a_log_whose_first_row_cannot_be_read():
    with pytest.raises(interstage.InputError, match="columns"):
        interstage.fit(Upload("log.csv", b"a,;\t|" * 2000))
