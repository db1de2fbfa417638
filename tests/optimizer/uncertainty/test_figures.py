import pytest

from optimizer.uncertainty.figures import CERTAIN, FailureFigures, stated_by
from scenarios.reading.load import load
from scenarios.what_ifs.variants import comparable
from tests.cases import plan

MODES = [{"name": "jam", "mttf": 20, "mttr": 1}, {"name": "drive", "mttf": 300, "mttr": 30}]
STATIONS = {"rate": 1, "mttf": 50, "mttr": 5, "buffer": 3}, {"rate": 1, "failure_modes": MODES}
OWN, JAM, DRIVE = [0, 0], [1, 1], [2, 2]


@pytest.mark.parametrize(
    ("change", "behind"),
    [
        ({"scale": {"*.mttr": 0.5}}, [OWN, JAM, DRIVE]),
        ({"set": {"S1.mttr": 2}}, [[0, CERTAIN], JAM, DRIVE]),
        ({"set": {"S1.mttr": 5, "S1.rate": 2}}, [OWN, JAM, DRIVE]),
        ({"sweep": {"field": "S1.mttf", "values": [80]}}, [[CERTAIN, 0], JAM, DRIVE]),
        ({"set": {"S2.jam.mttr": 0.5}, "scale": {"S2.drive.mttr": 0.5}}, [OWN, [1, CERTAIN], DRIVE]),
        ({"set": {"S2.failure_modes": MODES[1:]}}, [OWN, DRIVE]),
        ({"set": {"S2.failure_modes": [{"mttf": 9, "mttr": 1}]}}, [OWN, [CERTAIN, CERTAIN]]),
        ({"add_machine": "S1"}, [OWN, OWN, JAM, DRIVE]),
    ],
)
def test_a_scaled_or_copied_figure_stays_uncertain_and_a_promised_one_is_certain(change, behind):
    base, (variant,) = comparable(load(plan(*STATIONS, what_if=[{"name": "Change", **change}])))
    found = FailureFigures(base.lines[0]).behind(variant.scenario.lines[0], stated_by(variant, base))
    assert found.tolist() == behind


def test_alike_machines_share_one_figure_and_its_count():
    alike, other = {"rate": 1, "mttf": 50, "mttr": 5}, {"name": "Old", "rate": 1, "mttf": 25, "mttr": 5}
    stations = {**alike, "count": 3, "stops": 30}, {"machines": [alike, alike, other], "stops": 40}
    listed = FailureFigures(load(plan(*stations)).lines[0]).listed
    assert [(each.label, each.machines, round(each.stops)) for each in listed] == [
        (None, 3, 30),
        ("machine 1", 2, 20),
        ("Old", 1, 20),
    ]
