import json

import pytest

from scenarios.errors import InputError
from scenarios.reading.documents import parse_json
from scenarios.reading.files import Upload
from scenarios.reading.load import load

DATA = {"lines": [{"name": "Süd", "stations": [{"name": "Saw", "rate": 2, "mttf": 90, "mttr": 1.5}]}]}
JSON = json.dumps(DATA, ensure_ascii=False)
YAML = "lines:\n  - name: Süd\n    stations:\n      - {name: Saw, rate: 2, mttf: 90, mttr: 1.5}\n"


def document(text, name="line.yaml"):
    return Upload(name, text.encode())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("name", "text"), [("a.yml", YAML), ("a.JSON", JSON), ("a", YAML), ("a.txt", JSON)])
def test_any_name_and_usual_encoding(name, text, encoding):
    scenario = load(Upload(name, text.replace("\n", "\r\n").encode(encoding)))
    assert scenario == load(DATA)
    assert bool(scenario.source.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize("name", ["NO", "010", "1.10", "2025-03-14", "true"])
def test_names_stay_as_typed(name):
    assert load(document(YAML.replace("Saw", name))).lines[0].stations[0].name == name


@pytest.mark.parametrize("written", ["090", "9e1", "1:30 h", "1:30:00"])
def test_numbers_are_decimal(written):
    assert load(document(YAML.replace("90", written))) == load(DATA)


def test_anchors_and_merges():
    text = "lines:\n- stations:\n  - &saw {name: A, rate: 2}\n  - {<<: *saw, name: B}\n"
    assert [(s.name, s.rate) for s in load(document(text)).lines[0].stations] == [("A", 2), ("B", 2)]


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (document(YAML.replace("90", "1:30")), "hours or minutes"),
        (document(YAML.replace("1.5", "1,5")), "line 4: a comma splits a number"),
        (document(YAML.replace("mttr", "mttf")), "line 4: the key 'mttf' is given twice"),
        (document(YAML.replace("    stations", "\tstations")), "line 3.*spaces, not tabs"),
        (document(YAML.replace("lines:", "time_unit:\xa0s\nlines:")), "line 1: .*no-break space"),
        (document(YAML.replace("90", "!!python/name:math.pi")), "tag .* is not supported"),
        (document(f"{YAML}---\n{YAML}"), "second document"),
        (document("lines: &a [*a]"), "alias"),
        (document("# nothing"), "empty"),
        (document(JSON.replace("mttr", "mttf"), "a.json"), "'mttf' is given twice in 'Saw'"),
        (document(JSON.replace("90", "NaN"), "a.json"), "NaN is not a finite number"),
        (document(JSON.replace("1.5", "1.5,"), "a.json"), "line 1, column .*not valid JSON"),
        (Upload("a.yaml", bytes(range(256))), "not a text file"),
    ],
)
def test_refusals_name_the_cause(file, message):
    with pytest.raises(InputError, match=message):
        load(file)


def test_paths(tmp_path):
    path = tmp_path / "line.yaml"
    with pytest.raises(InputError, match="no such file"):
        load(path)
    with pytest.raises(InputError, match="folder"):
        load(tmp_path)
    path.write_text(YAML, encoding="utf-8")
    assert load(str(path)).source.files == (path,)


def test_a_scenario_keeps_its_own_time_unit():
    with pytest.raises(InputError, match="--time-unit h differs"):
        load(document(YAML), time_unit="h")


def test_parse_json():
    assert parse_json(JSON.encode()) == DATA
