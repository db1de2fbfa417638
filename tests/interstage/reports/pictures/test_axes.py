import pytest
from hypothesis import given
from hypothesis import strategies as st

from interstage.presenting.figures import Figure, measured
from interstage.reports.pictures.axes import axis

VALUES = st.floats(1e-9, 1e15) | st.floats(-1e15, -1e-9) | st.just(0.0)


@given(st.lists(VALUES, min_size=1, max_size=3), st.integers(2, 7))
def test_an_axis_spans_its_figures_with_few_distinct_labels(values, most):
    found = axis(list(map(measured, values)), most)
    assert 2 <= len(found.ticks) == len(set(found.labels)) <= most + 1
    assert all(-0.002 <= found.share(value) <= 1.002 for value in values)


@pytest.mark.parametrize(
    ("figures", "labels"),
    [
        ([Figure(0), Figure(1.4e6)], ["0", "0.5M", "1.0M", "1.5M"]),
        ([Figure(0), Figure(2)], ["0", "1", "2"]),
        ([Figure(459.301, 1), Figure(459.304, 1)], ["459.3", "459.4"]),
        ([Figure(0.71, 1, percent=True), Figure(0.76, 1, percent=True)], ["70", "72", "74", "76"]),
    ],
)
def test_ticks_are_round_and_no_finer_than_the_figures(figures, labels):
    assert axis(figures, 4).labels == labels
