"""The start of the run that `python -m benchmarks.fuzz` makes."""

from benchmarks.fuzz.trials import Trials, answered


def test_damaged_tables_logs_and_scenarios_are_answered_or_refused_and_nothing_else():
    trials = Trials()
    outcomes = [answered(trials.prepared(number)) for number in range(200)]
    assert 20 < sum(outcomes) < 180
