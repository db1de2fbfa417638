from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from interstage.reports.pictures.lanes import lanes


@st.composite
def layouts(draw, forks=True):
    """Each station but the last feeds one or two later ones."""
    count = draw(st.integers(1, 12))
    fed = [st.sets(st.integers(k + 1, count - 1), min_size=1, max_size=1 + forks) for k in range(count - 1)]
    return count, [(source, target) for source, targets in enumerate(fed) for target in sorted(draw(targets))]


@settings(max_examples=60)
@given(layouts())
def test_every_link_is_an_unbroken_way_to_the_right_and_nothing_shares_a_place(layout):
    found = lanes(*layout)
    assert len({(slot.column, lane) for slot, lane in found.lane.items()}) == len(found.lane)
    assert all(end.column == start.column + 1 and start in found.lane for start, end in found.hops)
    arrivals = [(start.station, end.station) for start, end in found.hops if end.holds_station]
    assert sorted(arrivals) == sorted(layout[1])


@settings(max_examples=60)
@given(layouts(forks=False))
def test_the_branches_of_an_assembly_never_cross(layout):
    found = lanes(*layout)
    for (a, b), (c, d) in combinations(found.hops, 2):
        if a.column == c.column:
            assert (found.lane[a] - found.lane[c]) * (found.lane[b] - found.lane[d]) >= 0


def test_the_main_row_follows_the_pallets_rather_than_the_longest_branch():
    links = [(0, 1), (1, 3), (2, 3)]
    rows = [
        [found.lane[slot] for slot in found.stations] for found in (lanes(4, links), lanes(4, links, {2, 3}))
    ]
    assert rows == [[0, 0, 1, 0], [1, 1, 0, 0]]
