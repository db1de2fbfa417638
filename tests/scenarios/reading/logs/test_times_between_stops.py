"""Bursts, a plant that changed, and ranges of days. Each log is of a machine whose stops last a minute."""

import datetime as dt

import numpy as np
import pytest

from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from tests.cases import plan

MONDAY = dt.datetime(2025, 3, 3)


def log_of(lives, day=24 * 60):
    """The plant works for the first `day` minutes of each day."""
    worked = np.cumsum(np.asarray(lives) + 1)
    starts = worked // day * 24 * 60 + worked % day
    rows = [f"S1,{MONDAY + dt.timedelta(seconds=round(60 * start))},1" for start in starts]
    return Upload("stops.csv", "\n".join(["Machine,Start,Downtime (min)", *rows]).encode())


def test_bursts_become_the_life_and_widen_the_interval():
    random = np.random.default_rng(0)
    lives = 0.1 + random.exponential(np.where(random.random(400) < 0.2, 120, 5))
    cv = lives.std() / lives.mean()
    (machine,) = fit(log_of(lives), shifts="24/7").machines
    assert machine.life_cv == pytest.approx(cv, rel=0.01)
    low, high = machine.mttf_interval
    assert np.log(high / low) == pytest.approx(2 * 1.96 * cv / 20, rel=0.07)
    (line,) = load(plan({"rate": 60}), stops=log_of(lives), shifts="24/7").lines
    assert line.stations[0].life.samples == pytest.approx(np.sort(lives[1:]), abs=0.02)
    assert line.flow_rule == "fluid"


@pytest.mark.parametrize("lives", [np.random.default_rng(1).exponential(30, 400) + 0.1, np.full(400, 29.3)])
def test_neither_nights_nor_a_timetable_give_a_life(lives):
    result = fit(log_of(lives, day=8 * 60), shifts="00:00-08:00")
    assert result.machines[0].life_cv is None
    assert not any("change" in doubt.question for doubt in result.doubts)


def test_a_rate_that_changed_is_a_doubt_whose_answers_keep_either_part():
    random = np.random.default_rng(2)
    before = random.exponential(90, 160)
    log = log_of(np.append(before, random.exponential(30, 400)) + 0.1)
    (doubt,) = fit(log, shifts="24/7").doubts
    since, until, whole = (fit(log, shifts="24/7", **answer.keywords) for answer in doubt.answers)
    changed = MONDAY + dt.timedelta(minutes=(before + 1.1).sum())
    assert abs(dt.datetime.fromisoformat(doubt.answers[0].keywords["since"]) - changed) < dt.timedelta(1)
    assert [since.machines[0].mttf, until.machines[0].mttf] == pytest.approx([30, 90], rel=0.15)
    assert since.machines[0].stops + until.machines[0].stops == whole.machines[0].stops == 560
    assert since.left_out.outside_dates == until.machines[0].stops
    assert not (since.doubts or until.doubts or whole.doubts)


def test_a_state_is_cut_to_the_days_that_are_kept():
    rows = ["03 00:00,Running", "04 06:00,Fault", "04 07:00,Running", "06 12:00,Fault", "06 13:00,Running"]
    text = "\n".join(["Machine,Timestamp,State", *(f"Saw,2025-03-{row}" for row in rows)])
    day = dt.date(2025, 3, 4)
    (saw,) = fit(Upload("states.csv", text.encode()), since=day, until=str(day), time_unit="h").machines
    assert (saw.stops, saw.run_time) == (1, 23)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [({"since": "14.3.2025"}, "Write it as 2025-03-14"), ({"until": "2024-01-01"}, "run from 2025-03-03 to")],
)
def test_days_that_cannot_be_kept_are_refused(keywords, words):
    with pytest.raises(InputError, match=words):
        fit(log_of([10, 20, 30]), **keywords)
