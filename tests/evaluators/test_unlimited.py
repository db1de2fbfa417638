"""Unlimited buffers against queueing theory, and the figures that they leave without an end."""

import pytest

import interstage

RANDOM = {"processing": "exponential"}
STOPS = {"mttf": 100, "mttr": 10}
QUICK = {"jobs": 1, "bottleneck": False, "precision": 0.005, "effort": 0.2}


def line(stations, **keys):
    named = [{"name": name} | station for name, station in zip("ABCD", stations, strict=False)]
    return {"lines": [{"stations": named, **keys}], "buffer_defaults": {"size": "inf"}}


def rates(numbers, keys):
    return [{"rate": number, **keys} for number in numbers]


def evaluated(stations, keys=None, **options):
    result = interstage.evaluate(line(stations, **keys or {}), **QUICK | options)
    return result.lines[0], result.warnings


def levels(found):
    return [buffer.mean_level for buffer in found.buffers]


def test_queues_in_tandem_have_the_levels_and_the_lead_time_of_theory():
    """M/M/1 queues: u^2 / (1 - u) wait at each, and a part stays 1 + 0.7 / 0.3 + 0.9 / 0.1."""
    stations = [{"cycle_time": time, **RANDOM} for time in (1, 0.7, 0.9)]
    found, warnings = evaluated(stations, {"flow": "parts"}, precision=0.001, effort=1)
    assert found.throughput == pytest.approx(1, rel=0.002)
    assert levels(found) == pytest.approx([0.49 / 0.3, 8.1], rel=0.05)
    assert found.lead_time == pytest.approx(12.333, rel=0.04)
    assert warnings == []


def test_one_queue_is_solved_exactly():
    found, _ = evaluated([{"cycle_time": time, **RANDOM} for time in (1, 0.9)])
    assert (found.method, *levels(found), found.lead_time) == ("exact", pytest.approx(8.1), pytest.approx(10))


def test_a_loop_makes_what_a_closed_network_does():
    loop = {"loops": [{"from": "A", "to": "D", "pallets": 10, "return": "inf"}]}
    found, warnings = evaluated(rates([0.5] * 4, RANDOM), loop)
    assert found.throughput == pytest.approx(10 / 13 * 0.5, rel=0.005)
    assert levels(found) == pytest.approx([2.5 - 10 / 13] * 3, rel=0.05)
    assert warnings == []


def test_units_on_their_way_count_towards_the_level():
    found, _ = evaluated([{"rate": 1, "buffer": {"travel_time": 5}, **RANDOM}, {"rate": 2, **RANDOM}])
    assert found.lead_time == pytest.approx(1 + 5 + 1, rel=0.01)


ASSEMBLY = [{"rate": 1, "to": "C"}, {"rate": 0.8}, {"rate": 1.2, "takes": {"A": 1, "B": 1}}]
COUPLED = [{"rate": 1, "buffer": 0, **RANDOM}, {"rate": 1, **RANDOM}]  # Together they make 2 / 3.


@pytest.mark.parametrize(
    ("stations", "throughput", "grows", "words"),
    [
        (rates([1.2, 1], RANDOM), 1, [True], "after 'A' outrun"),
        (rates([1.2, 1, 1.5], STOPS), 1 / 1.1, [True, False], "after 'A' outrun"),
        (rates([1.1, 2, 1], RANDOM), 1, [False, True], "after 'B' outrun"),
        (rates([1.01, 1, 1], {}), 1, [True, False], "after 'A' outrun"),
        (rates([1, 1, 1], RANDOM), 1, [True, True], "after 'A', 'B' keep pace"),
        (rates([1, 1, 1], STOPS), 1 / 1.1, [True, True], "after 'A', 'B' keep pace"),
        ([{"rate": 0.75, **RANDOM}, *COUPLED], 2 / 3, [True, False], "after 'A' outrun"),
        ([station | RANDOM for station in ASSEMBLY], 0.8, [True, False], "after 'A' outrun"),
    ],
)
def test_what_grows_without_end_is_said_and_has_no_figure(stations, throughput, grows, words):
    found, (warning,) = evaluated(stations)
    assert found.throughput == pytest.approx(throughput, rel=0.006)
    assert [level is None for level in levels(found)] == grows
    assert found.work_in_process is None and found.lead_time is None
    assert found.stations[0].blocked == pytest.approx(0, abs=1e-9)
    assert words in warning and "without end" in warning


def test_a_slow_gain_between_steady_machines_is_seen():
    found, _ = evaluated(rates([1.0005, 1, 1], {}), {"flow": "parts"})
    assert [level is None for level in levels(found)] == [True, False]


def test_a_queue_before_one_that_grows_keeps_its_own_level():
    found, _ = evaluated(rates([1.1, 2, 1], RANDOM))
    assert found.buffers[0].mean_level == pytest.approx(0.55**2 / 0.45, rel=0.05)


@pytest.mark.parametrize(
    ("stations", "keys"),
    [
        (rates([1, 1, 1], {}), {}),
        (rates([1, 1, 1], {}), {"flow": "parts"}),
        ([{"rate": 1}, {"rate": 1}, {"rate": 1.5, **STOPS}], {}),
        ([{"rate": 0.5, **RANDOM}, *COUPLED], {}),
    ],
)
def test_what_does_not_grow_keeps_its_figures(stations, keys):
    found, warnings = evaluated(stations, keys)
    assert None not in [*levels(found), found.lead_time] and warnings == []


@pytest.mark.parametrize(("method", "numbers"), [("decomposition", [1.1, 1.2, 1]), ("exact", [1, 1])])
def test_a_formula_that_fills_the_buffer_gives_throughput_alone(method, numbers):
    found, warnings = evaluated(rates(numbers, STOPS), method=method)
    assert found.throughput == pytest.approx(1 / 1.1)
    assert {*levels(found), found.work_in_process, found.lead_time, found.stations[0].blocked} == {None}
    assert "without end" in warnings[-1]
