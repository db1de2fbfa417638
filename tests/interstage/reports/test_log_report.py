"""The report of a stop log. The logs are invented."""

import re
from datetime import datetime
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest

import interstage
from interstage.reports.charts.log_charts import state_charts
from interstage.reports.charts.time_scales import TimeScale
from interstage.reports.formats import render_log
from interstage.reports.pictures.states import state_lane_svg
from scenarios.reading.files import Upload
from scenarios.reading.logs.clock.periods import Periods
from scenarios.reading.logs.event_table import Timeline
from tests.interstage.reports.documents import Page, book_of, rows_of

DAY = 86400
MONDAY = (datetime(2026, 3, 2) - datetime(1970, 1, 1)).total_seconds()
SHIFTS = "Mon-Fri 06:00-22:00"
LOG = """Machine,Start,End,Reason
<b>Filler</b>,2026-03-02 07:10,2026-03-02 07:25,<i>Jam</i>
<b>Filler</b>,2026-03-03 12:00,2026-03-03 12:40,Changeover
<b>Filler</b>,2026-03-04 09:00,2026-03-04 09:05,<i>Jam</i>
=Capper,2026-03-05 15:30,2026-03-05 15:38,Sensor fault
=Capper,2026-03-06 08:00,2026-03-06 08:03,Starved
"""


def fitted(text=LOG, **keywords):
    return interstage.fit(Upload("stops.csv", text.encode()), **(keywords or {"shifts": SHIFTS}))


def periods(*pairs):
    return Periods(*(MONDAY + np.array(pairs, dtype=float).reshape(-1, 2)).T)


def charts_of(*machines, working=None):
    timelines = [Timeline(f"M{k}", states) for k, states in enumerate(machines)]
    return state_charts(SimpleNamespace(timelines=timelines, working=working))


def test_a_lane_agrees_with_counting_second_by_second():
    random = np.random.default_rng(0)
    seconds = {}
    states = {}
    for name in ("failure", "waiting", "planned", "running", "working"):
        pairs = np.sort(random.choice(7200, 16, replace=False)).reshape(-1, 2)
        states[name] = periods(*pairs)
        seconds[name] = np.zeros(7200, dtype=bool)
        for start, end in pairs:
            seconds[name][start:end] = True
    working = states.pop("working")
    (chart,) = charts_of(states, working=working)

    failure, waiting, planned, running, at_work = seconds.values()
    expected = {
        "failure": failure & at_work,
        "waiting": waiting & ~failure & at_work,
        "planned": planned & ~waiting & ~failure & at_work,
        "running": running & ~planned & ~waiting & ~failure & at_work,
        "unlogged": ~(failure | waiting | planned | running) & at_work,
        "failure_outside": failure & ~at_work,
        "other_outside": (waiting | planned | running) & ~failure & ~at_work,
    }
    logged = np.flatnonzero(failure | waiting | planned | running) // 60
    for state, is_in in expected.items():
        by_minute = is_in.reshape(-1, 60).mean(axis=1)[logged[0] : logged[-1] + 1]
        assert chart.lanes[0].shares[state] == pytest.approx(by_minute, abs=1e-7), state


def test_the_typical_day_is_the_median_of_those_with_failures():
    minutes_by_day = {0: 50, 1: 5, 4: 20, 8: 300, 9: 10}
    stops = [(day * DAY, day * DAY + 60 * minutes) for day, minutes in minutes_by_day.items()]
    whole, day = charts_of({"failure": periods(*stops)})
    assert whole.title == "Monday 2 March 2026 to Wednesday 11 March 2026"
    assert day.title == "A typical day: Friday 6 March 2026"
    assert day.lanes[0].shares["failure"] == pytest.approx([1] * 20 + [0] * 1420)


def test_a_stop_of_a_second_leaves_a_mark_in_a_year():
    whole, _ = charts_of({"failure": periods((0, 1)), "running": periods((1, 365 * DAY))})
    assert '<path class="failure" d="M0 24V23h1V24z">' in state_lane_svg(whole.lanes[0], whole)


def test_of_very_many_machines_those_with_the_most_downtime_get_lanes():
    (chart,) = charts_of(*({"failure": periods((0, 1 + k))} for k in range(83)))
    assert [lane.name for lane in chart.lanes] == [f"M{k}" for k in range(3, 83)]
    assert "Of 83 machines" in chart.note


@pytest.mark.parametrize(
    ("start", "days", "labels"),
    [
        (MONDAY, 1, ["Mon 2 Mar", "03:00"]),
        (MONDAY + DAY, 30, ["Mon 9 Mar", "Mon 16 Mar"]),
        (MONDAY, 365, ["May 2026", "Jul 2026"]),
        (MONDAY, 30 * 365, ["Jan 2030", "Jan 2034"]),
        (-400 * DAY, 365, ["Jan 1969", "Mar 1969"]),
    ],
)
def test_ticks_stand_at_round_times(start, days, labels):
    scale = TimeScale.over(start, start + days * DAY, 400)
    places, names = zip(*scale.ticks(), strict=True)
    assert list(names[:2]) == labels
    assert scale.start <= start and start + days * DAY <= scale.end
    assert all(later - earlier > 0.1 for earlier, later in pairwise(places))


def test_labels_have_the_colour_of_how_they_were_counted_and_stay_text():
    html = render_log(fitted(), "html").decode()
    bars = re.findall(r'<span class="name">([^<]*)</span><svg class="bar".*?<rect class="(\w+)"', html)
    assert bars == [
        ("Changeover", "planned"),
        ("&lt;i&gt;Jam&lt;/i&gt;", "failure"),
        ("Sensor fault", "failure"),
        ("Starved", "waiting"),
    ]
    page = Page(html)
    assert ["<i>Jam</i>", "Failure", "2", "20.0"] in page.rows
    assert "<b>Filler</b>" in page.texts and "<b>Filler" not in html
    assert html.count('<svg class="lane"') == 4


def test_doubts_come_first():
    result = fitted(LOG.replace("Changeover", "Zork"))
    prose = Page(render_log(result, "html")).prose
    assert prose.index(result.doubts[0].question) < prose.index("Provisional: The log was read as 4 failures")


@pytest.mark.parametrize(
    "log",
    [
        "Machine,Date,Downtime (min)\nSaw,2026-03-02,4\nSaw,2026-03-03,6\nSaw,2026-03-03,20\n",
        "Machine,Failures,Total downtime (min)\nSaw,3,30\nMill,2,8\n",
    ],
)
def test_a_log_without_times_of_day_gets_bars(log):
    html = render_log(fitted(log, run_time="10 h"), "html").decode()
    assert "or times of day" in html and "<title>Time 30.0</title>" in html and 'class="lane"' not in html


def test_a_result_from_json_has_all_but_the_lanes(tmp_path):
    result = fitted()
    copy = interstage.FitResult.model_validate_json(result.model_dump_json())
    page = Page(interstage.report(copy, tmp_path / "log.html").read_bytes())
    assert page.rows == Page(render_log(result, "html")).rows
    assert "holds no events" in page.prose


def test_the_workbook_and_the_csv_have_each_machines_figures():
    result = fitted()
    rows = rows_of(render_log(result, "csv"))
    assert {row["machine"]: float(row["mttr"]) for row in rows} == {"<b>Filler</b>": 10, "'=Capper": 8}
    data = book_of(render_log(result, "xlsx"))["Data"]
    assert {row[0].value: (row[0].data_type, row[2].value) for row in data.iter_rows(min_row=2)} == {
        "<b>Filler</b>": ("s", 10),
        "=Capper": ("s", 8),
    }


def test_a_report_names_no_folder_and_never_replaces_its_log(tmp_path):
    log = tmp_path / "stops.csv"
    log.write_text(LOG)
    result = interstage.fit(log, shifts=SHIFTS)
    html = interstage.report(result, tmp_path / "log.html").read_text("utf-8")
    assert "Stop log: stops.csv" in html and str(tmp_path) not in html
    with pytest.raises(interstage.InputError, match="it is an input"):
        interstage.report(result, log)


def test_a_notebook_shows_the_report():
    assert "The machines through time" in Page(fitted()._repr_html_()).prose
