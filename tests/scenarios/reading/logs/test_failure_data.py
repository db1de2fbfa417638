import pytest

from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from tests.cases import plan
from tests.scenarios.plant_files import csv

# In 1,000 minutes: 12 jams of 2, 2 drive faults of 30, and one stop each of 4 and 6.
LENGTHS = [("Label jam", 2)] * 11 + [("LABEL JAM", 2), ("Drive", 30), ("Drive", 30), ("Door", 4), ("", 6)]
DOWN = 94


def log(machine="Filler", *more):
    rows = [
        f"{machine},2025-03-14 {i + 1:02}:{i + 1:02},{d},{reason}" for i, (reason, d) in enumerate(LENGTHS)
    ]
    return csv("|".join(["Machine,Start,Duration (min),Reason", *rows, *more]))


def filled(file, station=(), **keywords):
    line = {"time_unit": "min", "lines": [{"stations": [{"name": "Filler", "rate": 1, **dict(station)}]}]}
    return load(line, stops=file, **keywords)


def test_the_largest_reasons_become_modes_and_the_rest_are_pooled():
    (station,) = filled(log(), run_time=1000, modes=2).lines[0].stations
    expected = [("Drive", 2, 500, 30), ("Label jam", 12, 1000 / 12, 2), ("Other", 2, 500, 5)]
    for modes in (station.failure_modes, fit(log(), run_time=1000, modes=2).machines[0].modes):
        assert [(m.name, m.stops, m.mttf, m.mttr) for m in modes] == expected
    assert len(station.failure_modes[1].repair.samples) == 12


@pytest.mark.parametrize(
    ("more", "keywords", "basis", "share"),
    [
        ((), {"scheduled_time": 1000}, "scheduled", DOWN / 1000),
        (["Filler,2025-03-14 20:00,60,Lunch"], {"scheduled_time": 1000}, "scheduled", DOWN / 940),
        (["Filler,2025-03-14 20:00,60,Starved"], {"scheduled_time": 1000}, "paced", DOWN / 1000),
        ((), {"run_time": 1000}, "running", None),
    ],
)
def test_a_station_says_what_its_figures_rest_on(more, keywords, basis, share):
    (station,) = filled(log("Filler", *more), **keywords).lines[0].stations
    assert (station.stops, station.mttf_basis, station.logged_downtime) == (16, basis, pytest.approx(share))


def test_regular_stops_are_kept_beside_the_logged_ones():
    modes = [{"name": "Reel", "every": 40, "mttr": 2}, {"name": "Guess", "mttf": 9, "mttr": 1}]
    (station,) = filled(log(), {"failure_modes": modes}, run_time=1600).lines[0].stations
    assert [(m.name, m.mttf, m.every) for m in station.failure_modes] == [
        ("Logged stops", 100, None),
        ("Reel", None, 40),
    ]


def test_totals_fill_a_line():
    totals = csv(
        "Month,Machine,Failures,Operating hours,Downtime (h)|1,Filler,4,90,1|2,Filler,6,110,2|Total,,10,200,3"
    )
    (station,) = filled(totals).lines[0].stations
    assert (station.stops, station.mttf, station.mttr) == (10, 1200, 18)


def test_machines_are_matched_to_stations_as_told():
    file = log("FIL-1", "FIL-1 rinser,2025-03-14 20:00,6,Jam", "Crane,2025-03-14 21:00,9,Jam")
    with pytest.raises(InputError, match="--machine MACHINE=STATION") as refusal:
        filled(file, scheduled_time=1000)
    assert refusal.value.questions[1].answers[0].keywords == {"machines": {"FIL-1": "Filler"}}
    scenario = filled(
        file, scheduled_time=1000, machines={"fil-1": "filler", "FIL-1 rinser": "Filler", "Crane": ""}
    )
    assert scenario.lines[0].stations[0].mttf == pytest.approx(
        (1000 - DOWN - 6) / 17
    )  # as parts of one machine
    assert scenario.source.matched == {"FIL-1": "Filler", "FIL-1 rinser": "Filler"}
    assert not any("Crane" in warning for warning in scenario.source.warnings)
    for machines, message in (
        ({"FIL-2": "Filler"}, "no machine 'FIL-2'"),
        ({"FIL-1": "Filer"}, "Did you mean 'Filler'"),
    ):
        with pytest.raises(InputError, match=message):
            filled(file, scheduled_time=1000, machines=machines)


def test_the_doubts_of_an_earlier_log_stay_while_a_station_has_its_figures():
    def stops_of(*rows):
        return Upload("stops.csv", "\n".join(["Machine,Duration (min),Reason", *rows]).encode())

    first = stops_of("S1,5,Jam", "S1,6,Jam", "S2,5,Jam", "S2,50,E17")
    doubted = load(plan({"rate": 1}, {"rate": 1}), stops=first, run_time="9 h", rows="stops")
    assert (
        load(doubted, stops=stops_of("S1,4,Jam"), run_time="9 h", rows="stops").doubts == doubted.doubts != ()
    )
    assert not load(doubted, stops=stops_of("S1,4,Jam", "S2,4,Jam"), run_time="9 h", rows="stops").doubts
    assert "Accepted as taken" in load(doubted, accept=True).source.reading[-1]
