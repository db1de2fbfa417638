"""A program written against a release keeps working. Files in `data/released` are never changed, only added."""

import runpy

import pytest

from tests.cases import DATA
from tests.released.surface import surface


@pytest.mark.parametrize("path", sorted((DATA / "released").glob("*.txt")), ids=lambda path: path.stem)
def test_its_names_keywords_fields_commands_flags_and_routes_are_all_there(path):
    assert sorted(set(path.read_text(encoding="utf-8").splitlines()) - set(surface())) == []


@pytest.mark.parametrize("path", sorted((DATA / "released").glob("*.py")), ids=lambda path: path.stem)
def test_the_examples_that_showed_how_to_add_an_evaluator_and_a_search_run(path):
    names = runpy.run_path(str(path))
    assert names["Endless"](names["line"]).performance(None).throughput == pytest.approx(1 / 1.3)
