"""The ceiling, the failure-free rate and the lead time on every kind of layout, worked out by hand."""

import pytest

import interstage
from evaluators.capacity import capacity
from evaluators.network import network_of
from tests.cases import line, plan

STOPS = {"mttf": 9, "mttr": 1}


def test_packs_and_scrap_count_in_the_lines_output():
    found = capacity(line({"rate": 100, "scrap": 0.1, **STOPS}, {"rate": 30, "takes": 4, "scrap": 0.5}))
    assert (found.ceiling, found.ceiling_without_stops) == pytest.approx((100 * 0.9 * 0.9 / 8, 100 * 0.9 / 8))
    assert found.limit == "station 'S1'" and found.own_rate == pytest.approx([81, 15])


def test_an_assembly_is_held_by_its_scarcest_part():
    found = capacity(line({"rate": 5, "to": "S3"}, {"rate": 12}, {"rate": 6, "takes": {"S1": 1, "S2": 3}}))
    assert (found.ceiling, found.slowest) == (4, 1)


def test_legs_add_up_and_share_the_work_in_proportion():
    def legs(feed):
        first = {"rate": feed, "to": ["S2", "S4"]}
        return capacity(
            line(first, {"rate": 3}, {"rate": 2, "to": "S5"}, {"rate": 6}, {"rate": 20, "takes": "any"})
        )

    assert legs(10).ceiling == pytest.approx(8) and "legs beside it" in legs(10).limit
    assert legs(4).ceiling == pytest.approx(4) and 0.05 < legs(4).passed[2] < 0.3


def test_a_belt_or_a_crew_can_be_the_limit():
    belt = capacity(line({"rate": 9, "buffer": {"size": 8, "per_metre": 2, "speed": 3}}, {"rate": 9}))
    assert (belt.ceiling, belt.limit) == (pytest.approx(6), "the conveyor after 'S1'")
    mended = {"rate": 1, "mttf": 1, "mttr": 1, "crew": "Fitters"}
    crew = capacity(line(mended, mended, mended, mended, crews={"Fitters": 1}))
    assert (crew.ceiling, crew.limit) == (pytest.approx(1 / 4), "crew 'Fitters'")


def test_lead_time_follows_the_longest_branch():
    """The assembly is the quickest, but the first part is the slowest: it then waits nowhere but on its conveyor."""
    scenario = plan(
        {"cycle_time": 2, "to": "S3", "buffer": {"size": 9, "travel_time": 10}},
        {"cycle_time": 1},
        {"cycle_time": 1, "takes": {"S1": 1, "S2": 1}},
        flow="parts",
    )
    assert interstage.evaluate(scenario, bottleneck=False).lines[0].lead_time == pytest.approx(13, rel=1e-3)


def test_a_line_is_described_once_and_scaled_apart():
    described = line({"rate": 2, **STOPS}, {"rate": 3})
    assert network_of(described) is network_of(described)
    assert capacity(network_of(described).scaled(mttr=9)).ceiling == 1 < capacity(described).ceiling
