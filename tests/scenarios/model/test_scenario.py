import pytest

from scenarios.errors import InputError
from scenarios.examples import EXAMPLES, example
from scenarios.reading.load import load
from tests.cases import cases, line, plan

GOOD = {"name": "Filler", "rate": 5, "mttf": 60, "mttr": 4}
NEXT = {"name": "Packer", "rate": 6}


def test_units_are_resolved_into_the_scenarios_own():
    written = (
        {"rate": "30000/h", "mtbf": "2 h", "mttr": "90 s"},
        {"cycle_time": "0.12 s", "availability": "96%", "mttr": 4},
    )
    first, second = load(plan(*written)).lines[0].stations
    assert (first.rate, first.mttf, first.mttr) == (500, 120, 1.5)
    assert (second.rate, second.mttf) == pytest.approx((500, 96))


def test_random_processing_makes_a_line_of_parts():
    assert (line(GOOD, NEXT).flow, line(GOOD | {"processing": {"erlang": 2}}, NEXT).flow) == (
        "fluid",
        "parts",
    )


def test_a_buffer_and_a_line_override_the_defaults_field_by_field():
    data = plan(
        GOOD | {"buffer": {"cost": 14}},
        NEXT,
        buffer_defaults={"cost": 10, "step": 5},
        economics={"margin": 1, "years": 5},
    )
    data["lines"][0]["economics"] = {"margin": 2}
    (found,) = load(data).lines
    assert (found.buffers[0].cost, found.buffers[0].step, found.economics.margin, found.economics.years) == (
        14,
        5,
        2,
        5,
    )


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_survive_being_written_out(name):
    assert load(example(name).to_dict()) == example(name)


def test_the_published_examples_are_the_reference_cases():
    assert (
        example("plant-line-c").lines[0].stations
        == load(cases("published", "plant line C")[0]["scenario"]).lines[0].stations
    )
    paper = load(cases("papers", "Van Oudheusden-Janssens section 4.3")[0]["scenario"]).lines[0].stations
    assert [(s.mttf, s.mttr) for s in example("three-machines").lines[0].stations] == [
        (s.mttf, s.mttr) for s in paper
    ]


@pytest.mark.parametrize(
    ("stations", "message"),
    [
        ([GOOD | {"mttr": -4}], "station 'Filler', mttr: must be above 0"),
        ([GOOD | {"mttr": None}], "station 'Filler', mttr: is missing"),
        ([GOOD | {"mttf": float("nan")}], "station 'Filler', mttf: nan is not a finite number"),
        ([GOOD | {"rate": None}], "station 'Filler', rate: is missing"),
        ([GOOD | {"rate": True}], "station 'Filler', rate: True is not a finite number"),
        ([GOOD | {"mttr": "4 weeks"}], "station 'Filler', mttr: 'weeks' is an unknown unit"),
        ([GOOD | {"mttr": "1,5"}], "mttr: '1,5' can be read in two ways"),
        ([GOOD | {"mtrr": 4}], "station 'Filler', mtrr: unknown key. Did you mean 'mttr'"),
        ([GOOD | {"cycle_time": 1}], "cycle_time: rate is given too"),
        ([GOOD | {"mttf": None, "availability": 96}], "For a percentage write '96%'"),
        ([GOOD | {"repair": "lognormal"}], "repair.*lognormal: cv"),
        ([GOOD | {"buffer": 5}], "station 'Filler', buffer: the last station has no buffer"),
        ([GOOD, GOOD], "station 'Filler', name: 'Filler' is used twice"),
        ([GOOD | {"buffer": {"min": 5, "max": 2}}, NEXT], "buffer.max: 2 is below min 5"),
        (
            [GOOD | {"buffer": 2.5, "processing": "exponential"}, NEXT],
            "buffer.size: a line of parts needs a whole",
        ),
        ([], "stations: is empty"),
    ],
)
def test_wrong_input_names_the_station_the_field_and_the_mend(stations, message):
    with pytest.raises(InputError, match=message):
        load(plan(*stations))


def test_a_later_format_is_refused_as_such():
    with pytest.raises(InputError, match="later Interstage"):
        load(plan(GOOD) | {"version": 2, "news": 1})


def test_stops_of_a_cycle_or_two_question_the_default_flow():
    slow = plan({"cycle_time": 25, "mttf": 300, "mttr": 5}, {"cycle_time": 30})
    assert "--flow parts" in load(slow).source.warnings[0]
    assert load(slow, flow="parts").lines[0].flow == "parts"
    assert not load(slow, flow="fluid").source.warnings and not load(plan(GOOD, NEXT)).source.warnings
