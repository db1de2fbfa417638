"""`exact` and `equivalent` refuse by name what they cannot model, and `auto` then simulates."""

import numpy as np
import pytest

from evaluators.models import FORMULAS, Models
from scenarios.errors import InputError
from tests.cases import line

MACHINE = {"rate": 1, "mttf": 40, "mttr": 4}
CREW = {"crew": "Fitter"}
PAIRS = {
    "travel time": ({"buffer": {"size": 5, "travel_time": 1}}, {}, {}),
    "packs or batches": ({}, {"takes": 2}, {}),
    "scrap": ({"scrap": 0.1}, {}, {}),
    "lives that are not exponential": ({"life": {"weibull": 2}}, {}, {}),
    "repair crew": (CREW, CREW, {"crews": {"Fitter": 1}}),
    "pallet loop": ({"buffer": 3}, {}, {"loops": [{"from": "S1", "to": "S2", "pallets": 2}]}),
}
LONE = {
    "repair crew": (CREW | {"count": 2}, {"crews": {"Fitter": 1}}),
    "failures: time": ({"life": "constant"}, {"failures": "time"}),
    "restart": ({"life": "constant", "on_failure": "restart"}, {"flow": "parts"}),
    "pallet loop": ({}, {"loops": [{"from": "S1", "to": "S1", "pallets": 1}]}),
}


@pytest.mark.parametrize("trait", PAIRS)
@pytest.mark.parametrize(
    ("method", "processing"), [("exact", "constant"), ("exact", "exponential"), ("equivalent", "constant")]
)
def test_a_pair_is_refused_by_name(trait, method, processing):
    first, second, keys = PAIRS[trait]
    machine, flow = MACHINE | {"processing": processing}, "fluid" if processing == "constant" else "parts"
    pair = line(machine | first, machine | second, flow=flow, **keys)
    with pytest.raises(InputError, match=rf"{method} method cannot model .*{trait} \(at 'S"):
        FORMULAS[method](pair)
    assert Models(pair).simulated


@pytest.mark.parametrize(("takes", "trait"), [("any", "parallel legs"), ({"S1": 1, "S2": 1}, "assembly")])
def test_the_equivalent_machine_needs_a_row(takes, trait):
    with pytest.raises(InputError, match=rf"{trait} \(at 'S3'\)"):
        FORMULAS["equivalent"](line(MACHINE | {"to": "S3"}, MACHINE, MACHINE | {"takes": takes}))


@pytest.mark.parametrize("trait", LONE)
def test_a_lone_station_is_refused_by_name(trait):
    station, keys = LONE[trait]
    with pytest.raises(InputError, match=trait):
        FORMULAS["exact"](line(MACHINE | station, **keys))
    assert Models(line(MACHINE | station, **keys)).simulated


def test_a_lone_station_with_scrap_batches_and_people_enough_is_exact():
    station = MACHINE | CREW | {"count": 2, "makes": 6, "scrap": 0.1, "life": {"weibull": 3}}
    models = Models(line(station, crews={"Fitter": 2}))
    found = models.formula.performance(np.zeros(0))
    assert models.method == "exact" and not found.warnings
    assert found.throughput == pytest.approx(2 * 0.9 * 40 / 44)
    assert found.crew_utilisation == pytest.approx([4 / 44]) and found.crew_wait == [0]
