import pytest

import interstage
from scenarios.cautions.buffers import missing_sizes
from scenarios.reading.files import Upload
from scenarios.reading.load import load

QUICK = {"jobs": 1, "precision": 0.01, "effort": 0.1}
STOPS = {"mttf": 40, "mttr": 4}


def plant(first, second, keys=STOPS, **top):
    buffers = (first, second, None)
    stations = [
        {"name": name, "rate": 1, "buffer": each, **keys} for name, each in zip("ABC", buffers, strict=True)
    ]
    return {"lines": [{"stations": stations}], **top}


def sheet(first, second):
    text = f"Station,Rate (pcs/min),MTBF (min),MTTR (min),Buffer\nA,1,40,4,{first}\nB,1,40,4,{second}\nC,1,40,4,\n"
    return Upload("line.csv", text.encode())


def test_a_loop_without_buffers_says_that_they_were_taken_as_0():
    stations = [{"name": f"S{i}", "cycle_time": 2, "processing": "exponential"} for i in range(1, 5)]
    line = {"stations": stations, "loops": [{"from": "S1", "to": "S4", "pallets": 10}]}
    result = interstage.evaluate({"lines": [line]}, bottleneck=False, **QUICK)
    (warning,) = result.warnings
    assert result.lines[0].throughput == pytest.approx(0.2574, rel=0.015)
    assert (
        "all were taken as 0" in warning
        and "however many pallets" in warning
        and "inf for no limit" in warning
    )


@pytest.mark.parametrize(
    ("source", "when_evaluating", "when_sizing"),
    [
        (plant(None, None), "no buffer has a size", None),
        (plant(0, None), "the buffer after 'B' has no size", None),
        (plant(9, None), "the buffer after 'B' has no size", "Gains and capital are counted from there"),
        (plant(9, {"max": 30, "cost": 5}), "the buffer after 'B' has no size", None),
        (sheet(9, ""), "the buffer after 'B' has no size", "the buffer after 'B' has no size"),
        (plant(0, 0), None, None),
        (plant(9, {"max": 0}), None, None),
        (plant(9, None, buffer_defaults={"size": 0}), None, None),
        (plant(None, None, keys={}), None, None),
        (sheet(9, 0), None, None),
        (sheet(9, "-"), None, None),
        (sheet("none", 9), None, None),
    ],
)
def test_a_missing_size_is_named_unless_0_is_plainly_meant(source, when_evaluating, when_sizing):
    for sizing, words in ((False, when_evaluating), (True, when_sizing)):
        warnings = list(missing_sizes(load(source), sizing=sizing))
        if words is None:
            assert warnings == []
        else:
            assert len(warnings) == 1 and words in warnings[0]


def test_each_question_warns_as_fits_it():
    new_line = plant(None, None, what_if=[{"name": "Faster", "scale": {"A.rate": 1.1}}])
    assert "taken as 0" in interstage.compare(new_line, **QUICK).warnings[0]
    assert interstage.size(new_line, total=10, **QUICK).warnings == []


def test_a_sheet_without_the_column_warns_once():
    text = "Station,Rate (pcs/min),MTBF (min),MTTR (min)\nA,1,40,4\nB,1,40,4\n"
    (warning,) = interstage.evaluate(Upload("line.csv", text.encode()), **QUICK).warnings
    assert "taken as 0" in warning and "inf for no limit" in warning
