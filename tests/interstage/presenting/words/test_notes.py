"""What the small print says about the rules by which a line was run."""

import pytest

import interstage
from interstage.presenting.words.notes import provenance
from interstage.results.base import replaced
from tests.cases import plan

PAIR = plan({"rate": 2, "mttf": 40, "mttr": 3, "buffer": 5}, {"rate": 2, "mttf": 50, "mttr": 4})


def notes_with(result, **line_fields):
    return " ".join(provenance(replaced(result, lines=[replaced(result.lines[0], **line_fields)])))


@pytest.mark.parametrize(("precision", "tolerance"), [(0.001, "0.5%"), (0.01, "0.5%"), (0.05, "2.5%")])
def test_a_flow_is_called_no_closer_to_parts_than_it_was_checked_to_be(precision, tolerance):
    result = interstage.evaluate(PAIR, precision=precision)
    assert f"changes throughput by less than {tolerance}." in notes_with(result, as_flow=True)


def test_a_trade_off_names_its_dispatch_rule():
    result = interstage.tradeoff(PAIR, total=10, points=2)
    assert "the first one listed" in notes_with(result, dispatch="first_listed")
