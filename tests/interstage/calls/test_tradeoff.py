"""The ranges and the verdicts along a trade-off."""

from functools import cache

import pytest

import interstage
from interstage.presenting.words.sentences import answer
from interstage.presenting.words.topics import topics
from interstage.reports.formats import render
from tests.interstage.calls.test_uncertainty import QUICK, pair


@cache
def curve(**keys):
    return interstage.tradeoff(pair(**keys), points=3, jobs=1)


def assert_same_ranges(found, expected):
    assert found.verdict == expected.verdict
    for field in ("gain", "profit_gain", "payback", "chance_it_pays"):
        assert getattr(found.uncertainty, field) == pytest.approx(getattr(expected.uncertainty, field))
    assert found.lines[0].throughput_range == pytest.approx(expected.lines[0].throughput_range)


def test_the_best_point_has_the_ranges_and_the_words_of_sizing_for_profit():
    result = curve()
    sized = interstage.size(pair(), **QUICK)
    assert result.best.lines[0].sizes == sized.lines[0].design
    assert_same_ranges(result.best, sized)
    assert_same_ranges(result, sized)
    assert result.best in result.points
    assert result.baseline.lines[0].throughput_range == pytest.approx(
        sized.baseline.lines[0].throughput_range
    )
    words = " ".join(answer(sized)[:3]).replace("recommended change", "most profitable design")
    assert " ".join(answer(result)[:3]) == words


def test_the_last_point_has_the_ranges_of_sizing_for_its_total():
    last = curve().points[-1]
    assert_same_ranges(last, interstage.size(pair(), total=last.total, **QUICK))


def test_a_best_design_beyond_the_end_has_its_ranges_and_is_no_point():
    result = interstage.tradeoff(pair(), budget=1200, points=2, jobs=1)
    assert [point.capital for point in result.points] == [0, 1200]
    assert_same_ranges(result.best, curve().best)


def test_ranges_hold_their_estimates_and_the_installed_point_is_kept():
    result = curve()
    for point in result.points:
        for (low, high), estimate in (
            (point.uncertainty.gain, point.gain),
            (point.uncertainty.profit_gain, point.profit_gain),
            (point.lines[0].throughput_range, point.throughput),
        ):
            assert low <= estimate <= high
        assert (point.verdict == "keep") == (point.capital == 0)
    assert result.installed.verdict == "keep"
    assert result.installed.uncertainty.profit_gain == (0, 0)


def test_with_no_assumed_spread_an_exact_model_leaves_no_range():
    result = interstage.tradeoff(pair(), points=2, assumed_spread="0%", jobs=1)
    assert result.uncertainty.gain == pytest.approx((result.best.gain, result.best.gain))
    assert result.settings.assumed_spread == 0


def test_without_economics_there_are_ranges_and_no_verdict():
    result = curve(economics=None)
    last = result.points[-1]
    assert result.verdict is None and result.uncertainty is None and last.verdict is None
    assert last.uncertainty.gain[0] < last.gain < last.uncertainty.gain[1]
    (how_sure,) = topics(result)
    assert any("nine times in ten" in sentence for sentence in how_sure.sentences)


@pytest.mark.slow
def test_a_plant_that_makes_less_than_its_model_is_read_as_by_sizing():
    result = interstage.tradeoff(pair(observed=420), points=2, precision=0.003, jobs=1)
    sized = interstage.size(pair(observed=420), precision=0.003, **QUICK)
    assert result.baseline.lines[0].observed.agrees is False
    assert result.warnings[0] == sized.warnings[0]
    assert answer(result)[:2] == answer(sized)[:2]
    for found, expected in zip(result.uncertainty.readings, sized.uncertainty.readings, strict=True):
        assert found.gain == pytest.approx(expected.gain, rel=0.05)
    assert [reading.cause for reading in result.points[-1].uncertainty.readings] == ["stops", "speed"]


def test_the_rows_and_the_page_hold_the_ranges():
    result = curve()
    row = result.rows()[-1]
    last = result.points[-1]
    assert (row["profit_gain_range_low"], row["profit_gain_range_high"]) == last.uncertainty.profit_gain
    assert (row["throughput_range_low"], row["throughput_range_high"]) == last.lines[0].throughput_range
    assert row["verdict"] == last.verdict
    assert render(result, result.scenario, "html", None).count(b'class="band"') == 2
    assert interstage.TradeoffResult.model_validate_json(result.model_dump_json()) == result
