"""What a sizing says. Two stations are solved exactly, so each case is quick and free of noise."""

import json
import re
from functools import cache

import pytest

import interstage
from interstage.presenting.tables.answers import tables
from interstage.presenting.words.headlines import headlines
from interstage.presenting.words.notes import provenance
from interstage.presenting.words.sentences import answer
from interstage.presenting.words.topics import topics
from interstage.reports.formats import body
from tests.cases import DATA, plan

ECONOMICS = {"margin": 0.05, "hours_per_year": 4000, "years": 7, "discount_rate": 0.1}


def bottling(buffer, stops=None, economics=ECONOMICS, **keys):
    filler = {"name": "Filler", "rate": 200, "mttf": 42, "mttr": 4.5, "stops": stops, "buffer": buffer}
    packer = {"name": "Packer", "rate": 240, "mttf": 35, "mttr": 4, "stops": stops}
    return plan(filler, packer, unit="bottles", economics=economics, **keys) | {"currency": "EUR"}


def sized(scenario, **goal):
    return interstage.size(scenario, jobs=1, **goal)


@cache
def paying():
    return sized(bottling({"size": 120, "cost": 60, "step": 10}, stops=200))


def said(result):
    return " ".join(answer(result))


def asked(result, question):
    return " ".join(next(topic for topic in topics(result) if topic.question == question).sentences)


def numbers(text):
    return [float(found.replace(",", "")) for found in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


def test_the_verdict_leads_and_the_range_comes_before_the_noise():
    result = paying()
    assert answer(result)[0] == "It pays."
    gain, *ends = numbers(re.search(r"adds (.*?\))", said(result))[1])
    assert [gain, *ends] == pytest.approx([result.profit_gain, *result.uncertainty.profit_gain], abs=500)
    assert "EUR of profit a year" in said(result) and "bottles/min" in said(result)
    assert "If the failure data were exact" in " ".join(provenance(result))


def test_the_payback_can_be_checked_by_eye():
    units, hours, margin, cash, capital, months = numbers(asked(paying(), "What do I get?"))[:6]
    assert (hours, margin, capital) == (4000, 0.05, paying().capital)
    assert units == pytest.approx(paying().gain * 60 * 4000, rel=0.05)
    assert cash == pytest.approx(units * margin, rel=0.05)
    assert months == pytest.approx(12 * capital / cash, rel=0.05)


def test_the_uncertainty_is_traced_to_its_source():
    told, first = asked(paying(), "How sure is it?"), paying().uncertainty.sources[0]
    assert first.station in told and "200 logged stops" in told and "halve the range" in told
    assert "within 30%" in asked(sized(bottling({"size": 120, "cost": 60})), "How sure is it?")


def test_a_design_that_loses_is_never_called_recommended():
    result = sized(bottling({"size": 120, "cost": 6000}), budget=500_000)
    assert answer(result)[0] == "This does not pay." and "loses" in answer(result)[1]
    assert "most profitable point" in said(result)
    page = body(result, result.scenario, None)
    assert "recommended" not in page.casefold() and "Approved by" not in page


def test_a_budget_past_the_most_profitable_point_names_it():
    result = sized(bottling({"size": 120, "cost": 60, "step": 10}, stops=200), budget=200_000)
    assert f"most profitable point, which takes {paying().capital:,.0f} EUR" in said(result)


def test_keeping_what_is_installed_leads():
    result = sized(bottling({"size": paying().lines[0].buffers[0].size, "cost": 60, "step": 10}))
    assert answer(result)[0] == "Keep what is installed."


def test_a_buffer_that_a_limit_shrinks_says_so():
    told = said(sized(bottling({"size": 500, "max": 300, "cost": 60})))
    assert re.search(r"shrink the buffer after Filler from 500 to 300 \(1.8 minutes of flow, its max\)", told)


def test_what_has_no_price_is_not_free():
    what_ifs = [{"name": "Second filler", "add_machine": "Filler"}, {"name": "Best", "resize": True}]
    compared = interstage.compare(
        bottling({"size": 120, "cost": 60}, what_if=what_ifs), precision=0.02, jobs=1
    )
    for result in (sized(bottling({"size": 120, "max": 2000})), compared):
        assert "no price" in said(result) and "no capital" not in said(result)
    assert 'The best with a full price is "Best"' in said(compared)


def test_a_demand_that_limits_the_gain_is_on_the_first_page():
    assert "assumes that all the extra bottles are sold" in asked(paying(), "Can we sell it?")
    limited = bottling({"size": 120, "cost": 60}, economics=ECONOMICS | {"demand": 41e6})
    assert "just meets the demand" in asked(sized(limited), "Can we sell it?")
    assert "the demand of 41,000,000 a year takes only" in asked(
        sized(limited, target=176), "Can we sell it?"
    )


def test_cheaper_ways_are_listed_before_the_recommendation():
    table = next(table for table in tables(paying()) if table.title == "Cheaper ways")
    assert [row[1].value for row in table.rows] == [*(o.capital for o in paying().options), paying().capital]


def test_a_model_that_does_not_reproduce_the_plant_leads():
    result = sized(bottling({"size": 120, "cost": 60}, stops=2000, observed=140))
    assert answer(result)[0].startswith("The model does not reproduce the plant: Line makes 140 bottles/min")
    assert "short stops that were not logged" in said(result) and "slow running" in said(result)


def test_a_shift_and_its_quota_are_told_for_both_designs():
    result = sized(bottling({"size": 120, "cost": 60}), shift="8 h", quota=84_000, effort=0.05)
    chances = [f"{each.lines[0].shift.chance_of_quota:.0%}" for each in (result.baseline, result)]
    told = asked(result, "What will a shift make?")
    assert "quota of 84,000 is {} as installed and {} as recommended".format(*chances) in told


@pytest.mark.parametrize(
    "path", sorted((DATA / "stored").glob("*/[!f]*.result.json")), ids=lambda path: path.stem
)
def test_every_stored_result_is_still_told_and_drawn(path):
    stored = json.loads(path.read_text("utf-8"))
    result = getattr(interstage, f"{stored['kind'].title()}Result").model_validate(stored)
    assert answer(result) and headlines(result) and tables(result)
    page = result._repr_html_()
    assert "<svg" in page and "None" not in page


def test_a_sum_that_no_data_can_change_has_no_false_digits():
    result = sized(
        bottling({"size": 120, "cost": 7}, economics=ECONOMICS | {"margin": 0, "discount_rate": 0}),
        budget=140,
    )
    assert "loses 20 EUR of profit a year, after" in said(result)
