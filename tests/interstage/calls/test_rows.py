import pytest

import interstage


def test_rows_give_a_length_in_feet_as_metres_and_say_so():
    belt = {"size": "100 ft", "per_metre": 10}
    stations = [{"name": "A", "rate": 9, "mttf": 50, "mttr": 5, "buffer": belt}, {"name": "B", "rate": 10}]
    row = interstage.evaluate({"lines": [{"stations": stations}]}, bottleneck=False).rows()[0]
    assert {key: row[key] for key in row if "length" in key} == {"buffer_length_m": pytest.approx(30.48)}
