"""Reference cases and small builders that the tests share."""

import json
from pathlib import Path

import pytest

from scenarios.reading.load import load

DATA = Path(__file__).parent / "data"


def cases(file, prefix=""):
    """The cases of a reference file whose id starts with `prefix`."""
    return [case for case in json.loads((DATA / f"{file}.json").read_text()) if case["id"].startswith(prefix)]


def slow_if(is_slow, *values):
    """One case of a parametrized test, which the README's command leaves to CI if `is_slow`."""
    if is_slow:
        return pytest.param(*values, marks=pytest.mark.slow)
    return pytest.param(*values)


def with_the_longest_slow(chosen):
    """As parameters, with those marked as slow that have over twelve stations, or over six and single parts."""
    parameters = []
    for case in chosen:
        (described,) = case["scenario"]["lines"]
        most = 6 if case["id"].startswith("parts") else 12
        parameters.append(slow_if(len(described["stations"]) > most, case))
    return parameters


def case_id(case):
    return case["id"]


def line_of(case):
    return load(case["scenario"]).lines[0]


def plan(*stations, **keys):
    """A one-line scenario as plain data. Stations are named S1, S2, ... unless they have names."""
    top = {
        key: keys.pop(key) for key in ("economics", "buffer_defaults", "what_if", "time_unit") if key in keys
    }
    named = [{"name": f"S{i + 1}", **station} for i, station in enumerate(stations)]
    return {**top, "lines": [{"stations": named, **keys}]}


def line(*stations, **keys):
    return load(plan(*stations, **keys)).lines[0]
