"""What users stored with any release opens whole. Files in `data/stored` are never changed, only added."""

import json

import pytest

import interstage
from tests.cases import DATA

RESULTS = sorted((DATA / "stored").glob("*/*.result.json"))
SCENARIOS = sorted((DATA / "stored").glob("*/*.yaml"))


def holds(new, old):
    """Whether `new` has all that `old` has."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("path", RESULTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_results(path):
    model = getattr(interstage, path.name.partition(".")[0].capitalize() + "Result")
    stored = json.loads(path.read_text())
    assert holds(model.model_validate(stored).model_dump(mode="json"), stored)


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_scenarios_keep_their_meaning(path):
    understood = json.loads(path.with_suffix(".understood.json").read_text())
    assert holds(interstage.load(path).to_dict(), understood)
