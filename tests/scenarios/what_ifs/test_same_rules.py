"""A what-if is run by the rules of its line, so a negligible one has a negligible effect."""

import random

import pytest

import interstage
from benchmarks.layouts.random_lines import any_layout
from scenarios.reading.load import load
from tests.cases import line, plan, slow_if

RANDOM = {"processing": "exponential"}
UNLIKE_PAIR = (
    RANDOM | {"rate": 1},
    RANDOM | {"machines": [{"rate": 2}, {"rate": 0.2}]},
    RANDOM | {"rate": 1.2, "mttf": 200, "mttr": 2},
)


def any_plain_row(seed):
    """Its rules are left out, and would change with any key of a real line."""
    rng = random.Random(seed)
    processing = rng.choice(["constant", "exponential"])
    stations = []
    for _ in range(rng.randint(2, 4)):
        stops = {"mttf": rng.uniform(10, 40), "mttr": rng.uniform(1, 4)}
        rates = rng.choice([[1.2], [1.5, 0.2], [0.6, 0.6]])
        machines = [{"rate": rate, **stops} for rate in rates]
        stations.append({"machines": machines, "processing": processing, "buffer": rng.randint(1, 4)})
    del stations[-1]["buffer"]
    return plan(*stations)


def negligible_what_ifs(scenario):
    stations = scenario["lines"][0]["stations"]
    first, last = stations[0], stations[-1]
    changes = [
        {"scale": {"*.rate": 1 + 1e-9}},
        {"set": {f"{last['name']}.scrap": last.get("scrap", 0) + 1e-6}},
    ]
    if isinstance(first["buffer"], int) and first["buffer"]:
        changes.append({"set": {f"{first['name']}.buffer.travel_time": 1e-6}})
    return [{"name": f"Change {k}", **change} for k, change in enumerate(changes)]


def assert_no_gain(scenario, precision, assumed_spread=0):
    result = interstage.compare(scenario, precision=precision, effort=0.05, assumed_spread=assumed_spread)
    assert len(result.what_ifs) == len(scenario["what_if"])
    for what_if in result.what_ifs:
        assert abs(what_if.gain) <= 2 * (what_if.gain_ci95 or 0) + 1e-4 * result.throughput, what_if.name
    return result


@pytest.mark.parametrize("seed", [slow_if(seed >= 4, seed) for seed in range(8)])
@pytest.mark.parametrize("kind", [any_plain_row, any_layout])
def test_a_negligible_what_if_has_a_negligible_effect(kind, seed):
    scenario = kind(seed)
    assert_no_gain(scenario | {"what_if": negligible_what_ifs(scenario)}, precision=0.01)


def test_scrapping_one_part_in_a_million_does_not_change_who_gets_a_part():
    what_if = {"name": "Scrap", "set": {"S3.scrap": 1e-6}}
    result = assert_no_gain(plan(*UNLIKE_PAIR, what_if=[what_if]), precision=0.002, assumed_spread=0.3)
    assert "0.0000000" not in result._repr_html_()


def test_a_papers_convention_is_not_set_against_a_simulation():
    pair = RANDOM | {"count": 2, "rate": 1, "mttf": 200, "mttr": 2}
    scenario = plan(pair | {"buffer": 20}, pair, what_if=[{"name": "Scrap", "set": {"S2.scrap": 1e-6}}])
    assert interstage.evaluate(scenario, bottleneck=False).lines[0].method == "exact"
    assert interstage.compare(scenario, precision=0.01).lines[0].method == "simulation"


@pytest.mark.parametrize(("scrap", "warned"), [(0.3, True), (1e-6, False)])
def test_a_what_if_that_stays_a_flow_is_warned_of_where_parts_would_differ(scrap, warned):
    stops = {"mttf": 40, "mttr": 4}
    what_if = {"name": "Scrap", "set": {"S1.scrap": scrap}}
    scenario = plan({"rate": 1, "buffer": 1, **stops}, {"rate": 0.7, **stops}, what_if=[what_if])
    result = interstage.compare(scenario, precision=0.004)
    assert result.lines[0].flow == result.what_ifs[0].lines[0].flow == "fluid"
    assert any("With single parts its gain would be -0.06" in text for text in result.warnings) == warned


def test_a_line_that_states_no_rules_keeps_those_of_its_keys():
    plain = line({"rate": 1}, {"rate": 1})
    real = line({"rate": 1}, {"rate": 1, "scrap": 1e-6})
    assert (plain.flow_rule, plain.dispatch_rule) == ("fluid", "first_listed")
    assert (real.flow_rule, real.dispatch_rule) == ("auto", "longest_waiting")


@pytest.mark.parametrize("scrap", [0, 1e-6])
def test_the_stated_dispatch_holds_whatever_the_keys(scrap):
    # One pallet: a part meets only free machines. It takes the quick one always, or each in turn.
    def throughput(dispatch):
        stations = [
            {"cycle_time": 1},
            {"machines": [{"cycle_time": 1}, {"cycle_time": 5}]},
            {"cycle_time": 1},
        ]
        stations[-1]["scrap"] = scrap
        loops = [{"from": "S1", "to": "S3", "pallets": 1}]
        scenario = plan(*stations, loops=loops, dispatch=dispatch)
        (found,) = interstage.evaluate(scenario, bottleneck=False).lines
        assert found.dispatch == dispatch
        return found.throughput

    assert throughput("first_listed") == pytest.approx(1 / 3, rel=1e-3)
    assert throughput("longest_waiting") == pytest.approx(1 / 5, rel=1e-3)


def test_two_ovens_never_share_a_load():
    # With 4 pallets, 2 in each oven would lock the line up.
    stops = {"mttf": 5, "mttr": 2}
    ovens = {"count": 2, "takes": 4, "makes": 4, "cycle_time": 1, "buffer": 4, **stops}
    loops = [{"from": "S1", "to": "S3", "pallets": 4}]
    scenario = plan({"rate": 1}, ovens, {"rate": 1}, loops=loops, failures="time", dispatch="first_listed")
    assert interstage.evaluate(scenario, bottleneck=False, precision=0.02).lines[0].throughput > 0.3


def test_a_what_if_may_change_the_dispatch_itself():
    what_if = {"name": "In turn", "set": {"Line.dispatch": "longest_waiting"}}
    (changed,) = interstage.compare(plan(*UNLIKE_PAIR, what_if=[what_if]), precision=0.003).what_ifs
    assert changed.gain < -3 * changed.gain_ci95


def test_a_sheet_states_the_dispatch(tmp_path):
    path = tmp_path / "line.csv"
    path.write_text("Station,Rate (pcs/min),Dispatch rule\nA,1,Longest waiting\nB,1,\n")
    assert load(path).lines[0].dispatch == "longest_waiting"


def test_a_sheet_with_a_plants_own_dispatch_rules_is_still_read(tmp_path):
    path = tmp_path / "line.csv"
    path.write_text("Station,Rate (pcs/min),Dispatch rule\nA,1,FIFO\nB,1,SPT\n")
    scenario = load(path)
    assert scenario.lines[0].dispatch is None
    assert any("'Dispatch rule' was ignored" in warning for warning in scenario.source.warnings)
    with pytest.raises(interstage.InputError, match="differs from an earlier row"):
        load(path, columns={"dispatch": "Dispatch rule"})
