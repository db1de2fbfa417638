"""What a log of states shows of two stations that make one unit a second, with an invented buffer between them."""

import datetime as dt

import pytest

from scenarios.reading.files import Upload
from scenarios.reading.load import load
from tests.cases import plan

STOP = 1800  # seconds; they alternate between the two machines, one in each hour


def read(delays, starved="Starved", blocked="Blocked", more=(), first=None, **keywords):
    """Each stop reaches the other machine after its delay, in seconds."""
    changes = [(0, "S1", "Running"), (0, "S2", "Running"), *more]
    for hour, delay in enumerate(delays):
        start = 3600 * hour + 7 + hour**2 % 600
        stopped, other, wait = [("S1", "S2", starved), ("S2", "S1", blocked)][hour % 2]
        changes += [(start, stopped, "Fault"), (start + delay, other, wait)]
        changes += [(start + STOP, stopped, "Running"), (start + STOP, other, "Running")]
    rows = [
        f"{dt.datetime(2025, 3, 3) + dt.timedelta(seconds=t)},{who},{state}"
        for t, who, state in sorted(changes)
    ]
    log = Upload("states.csv", "\n".join(["Timestamp,Machine,State", *rows]).encode())
    return load(plan({"rate": 60} | (first or {}), {"rate": 60}), stops=log, shifts="24/7", **keywords)


@pytest.mark.parametrize(
    ("starved", "blocked"),
    [("No material", "Outfeed full"), ("Materialmangel", "Rückstau"), ("缺料", "堵料")],
)
def test_a_buffer_with_no_size_is_offered_the_one_that_its_delays_show(starved, blocked):
    scenario = read([120] * 50, starved, blocked)
    first, second = scenario.lines[0].stations
    assert first.logged_buffer == 120
    assert (first.logged_waits.starved, second.logged_waits.blocked) == (0, 0)
    assert second.logged_waits.starved == pytest.approx((STOP - 120) / 7200, rel=0.02)
    assert "about 120 after 'S1' (no size is given)" in scenario.doubts[-1].question


def test_waits_that_name_no_side_still_show_the_size():
    first, _ = read([120] * 50, "Idle", "Idle", buffer_sizes="logged").lines[0].stations
    assert (first.logged_waits.starved, first.buffer.size) == (None, 120)


def test_delays_that_thin_out_show_no_size():
    scenario = read([round(5 * 1.12**k) for k in range(50)], buffer_sizes="logged")
    assert scenario.lines[0].stations[0].logged_buffer is None
    assert any("does not show what is held after 'S1'" in warning for warning in scenario.source.warnings)


def test_the_part_in_the_machine_is_not_in_the_buffer():
    assert read([8] * 50).lines[0].stations[0].logged_buffer == 7


def test_waits_during_a_planned_stop_count_only_if_the_model_has_regular_stops():
    more = []
    for start in range(2600, 3600 * 50, 3600):
        more += [(start, "S1", "Changeover"), (start, "S2", "Starved")]
        more += [(start + 900, "S1", "Running"), (start + 900, "S2", "Running")]
    without, regular = (
        read([120] * 50, more=more, first=first).lines[0].stations[1].logged_waits.starved
        for first in (None, {"every": 45, "mttr": 15})
    )
    assert without == pytest.approx((STOP - 120) / (7200 - 1800), rel=0.02)
    assert regular == pytest.approx((STOP - 120 + 1800) / 7200, rel=0.02)


def test_machines_that_keep_pace_by_waiting_are_not_taken_as_slowed():
    pauses = [(3600 * hour + 2500 + 100 * k, "S1") for hour in range(20) for k in range(5)]
    more = [change for t, who in pauses for change in ((t, who, "Blocked"), (t + 20, who, "Running"))]
    paced, stop_and_go = (read([120] * 20, more=rows).lines[0].stations[0] for rows in ((), more))
    assert (paced.mttf_basis, stop_and_go.mttf_basis) == ("paced", "running")
