"""Exports of every kind are read right or fairly asked about, and each question has an answer that reads them."""

import csv
import io
import json
import re
import shlex
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from interstage.cli.app import app
from scenarios import reading
from scenarios.errors import InputError
from scenarios.reading.files import Upload
from scenarios.reading.fit import fit
from scenarios.reading.load import load
from scenarios.reading.logs.table.fields import VOCABULARY
from scenarios.reading.tables.vocabulary import VOCABULARY as TABLE_VOCABULARY
from tests.scenarios.plant_files import INPUTS
from tests.scenarios.reading.logs.exports import EXPORTS
from tests.scenarios.reading.settling import settled_doubts, told

FOLDER = INPUTS.parent / "exports"
STORED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
ASKED = {"unknown_language", "flag_unknown", "flag_of_oee", "end_beside_hours"}
ASKED |= {"sap_order_types", "totals_hash", "mtconnect", "maximo_downtime", "machine_position"}


def is_right(result, right):
    found = {m.name: (m.stops, m.mttr, m.mttf) for m in result.machines if m.stops}
    return found.keys() == right.keys() and all(
        found[name][: len(own)] == pytest.approx(own, rel=1e-3) for name, own in right.items()
    )


def stations(file):
    return [(s.name, s.rate, s.mttf, s.mttr, s.buffer.size) for s in load(file).lines[0].stations]


@pytest.mark.parametrize("name", STORED)
def test_stored_exports(name):
    expected, read = STORED[name], stations if "same_as" in STORED[name] else fit
    if "refused" in expected or name == "uncalculated.xlsx":
        with pytest.raises(InputError, match="|".join(expected.get("refused") or expected["or_refused"])):
            read(FOLDER / name)
    elif "same_as" in expected:
        assert read(FOLDER / name) == list(map(pytest.approx, read(FOLDER / expected["same_as"])))
    else:
        right = {machine: tuple(figures.values()) for machine, figures in expected["machines"].items()}
        assert is_right(read(FOLDER / name), right)


@pytest.mark.parametrize("name", EXPORTS)
def test_other_words_and_layouts(name):
    file, right, asks = EXPORTS[name]()
    if name == "unknown_language_planned":
        assert "--planned Planerat" in told(fit(file).doubts) and is_right(fit(file, planned=[asks]), right)
        return
    if right and name not in ASKED:
        assert is_right(fit(file), right)
        return
    with pytest.raises(InputError, match=re.escape(asks)) as refusal:
        fit(file)
    if right and len(refusal.value.questions) == 1:
        answers = refusal.value.questions[0].answers
        assert any(is_right(fit(file, **answer.keywords), right) for answer in answers)


def test_clean_logs_seldom_raise_a_doubt():
    logs = [name for name, expected in STORED.items() if "machines" in expected]
    assert [name for name in logs if told(fit(FOLDER / name).doubts)] == ["end_column_ignored.csv"]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXPORTS if name not in ASKED and EXPORTS[name]().right])
def test_every_doubt_can_be_settled_and_the_events_read_back(name):
    file = EXPORTS[name]().file
    settled_doubts(fit, file)
    result = fit(file)
    stream = io.StringIO()
    csv.writer(stream).writerows([result.events.headers, *result.events.rows()])
    again = fit(Upload("events.csv", stream.getvalue().encode()))
    for one, other in zip(again.machines, result.machines, strict=True):
        figures = {"name", "stops", "mttr", "mttf"}
        assert one.model_dump(include=figures) == pytest.approx(other.model_dump(include=figures))
    assert [row[:-1] for row in again.events.rows()] == [row[:-1] for row in result.events.rows()]


def test_codes_are_read_once_they_are_named():
    file = FOLDER / "state_codes.csv"
    with pytest.raises(InputError, match=r"nothing says what they mean.*'470'"):
        fit(file, running=["210"], failure=["340"])
    result = fit(file, running=["210"], failure=["340"], waiting=["470"], planned=["560"])
    assert sum(machine.stops for machine in result.machines) == file.read_text().count(",340,")
    file, right, _ = EXPORTS["sap_order_types"]()
    assert is_right(fit(file, failure=["PM01"], planned=["PM02"]), right)


@pytest.mark.parametrize(
    ("name", "beside_a_table"),
    [
        *((name, False) for name in ("flag_unknown", "state_colours")),
        *((name, True) for name in ("unknown_language", "end_beside_hours", "totals_hash")),
    ],
)
def test_each_recommended_flag_is_accepted_and_changes_the_message(name, beside_a_table, tmp_path):
    log, table = tmp_path / "log.csv", tmp_path / "line.csv"
    log.write_bytes(EXPORTS[name]().file.content)
    table.write_text("Station,Cycle time (s)\nFiller,4\n")
    command = ["convert", str(table), "--stops", str(log)] if beside_a_table else ["fit", str(log)]

    def told(*flags):
        return " ".join(CliRunner().invoke(app, [*command, *flags], catch_exceptions=False).stderr.split())

    before = told()
    recommended = re.findall(r"(?:Give|, or) (--(?!shifts)[^()]*?(?:\"[^\"]*\")?[^()\"]*?) \(", before)
    assert recommended
    for flags in recommended:
        after = told(*shlex.split(flags))
        assert after != before and not re.search(
            "is not a field|no column is headed|not understood|No such", after
        )


def test_no_message_names_a_flag_or_field_that_does_not_exist():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(reading.__file__).parent.rglob("*.py"))
    flags = {flag for option in get_command(app).commands["convert"].params for flag in option.opts}
    assert set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", source)) <= flags
    fields = {*VOCABULARY.fields, *TABLE_VOCABULARY.fields, "ignore"}
    assert set(re.findall(r"--column \"?([a-z_]+)=", source)) <= fields


def test_an_empty_header_turns_a_field_off(tmp_path):
    log = str(FOLDER / "label_variants.csv")
    printed = CliRunner().invoke(app, ["fit", log, "--column", "reason=", "--json"]).stdout
    assert sum(machine["stops"] for machine in json.loads(printed)["machines"]) == 94
