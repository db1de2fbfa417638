import json

import pytest
from typer.testing import CliRunner

from interstage.cli.app import app
from scenarios.errors import InputError
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from tests.scenarios.plant_files import csv

HEAD = "Ref,Start,Taken,Why|"
MARCH = (
    HEAD
    + "F1,13/03/2025 08:03,5,E1|F1,13/03/2025 09:10,40,C7|F1,14/03/2025 10:20,9,C8|X2,14/03/2025 11:31,2,E1"
)
APRIL = HEAD + "F1,01/04/2025 08:03,7,E1|F1,02/04/2025 09:10,40,C7|F1,02/04/2025 11:17,3,E2"


def test_next_month_needs_no_flags(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in (
        ("march.csv", MARCH),
        ("april.csv", APRIL),
        ("line.csv", "Station,Speed|Filler,60"),
    ):
        (tmp_path / name).write_bytes(csv(content).content)
    flags = [
        "--column",
        "machine=Ref",
        "--column",
        "duration=Taken [min]",
        "--column",
        "rate=Speed [pcs/min]",
    ]
    flags += [
        "--planned",
        "C7",
        "--planned",
        "C8",
        "--machine",
        "F1=Filler",
        "--machine",
        "X2=",
        "--shifts",
        "6-14",
    ]
    first = CliRunner().invoke(
        app, ["convert", "line.csv", "--stops", "march.csv", *flags, "--save-choices", "our.json"]
    )
    assert first.exit_code == 0, first.stderr
    second = CliRunner().invoke(
        app, ["convert", "line.csv", "--stops", "april.csv", "--choices", "our.json", "--json"]
    )
    (station,) = json.loads(second.stdout)["lines"][0]["stations"]
    assert (station["rate"], station["mttr"], station["mttf"]) == (60, 5, (960 - 50) / 2)
    assert fit("april.csv", choices="our.json").machines[0].mttr == 5
    assert load("line.csv", stops="april.csv", choices="our.json").source.choices == json.loads(
        (tmp_path / "our.json").read_text()
    )


def test_what_is_given_now_wins_and_a_month_s_running_time_is_not_kept():
    columns = {"machine": "Ref", "duration": "Taken [min]"}
    choices = fit(csv(MARCH), columns=columns, planned=["C7"], run_time="90 h").choices
    assert choices == {"version": 1, "log": {"columns": columns, "date_order": "dmy", "planned": ["C7"]}}
    result = fit(
        csv(APRIL), choices=choices, failure=["c7"], columns={"duration": "Taken [s]"}, time_unit="s"
    )
    assert result.machines[0].downtime == 50


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"log": {"planed": []}}, "log.planed: .*Did you mean 'planned'"),
        ({"lines": []}, "lines: unknown key"),
        (csv("[1]"), "--save-choices"),
    ],
)
def test_other_content_is_refused(choices, message):
    with pytest.raises(InputError, match=message):
        fit(csv(MARCH), choices=choices)
