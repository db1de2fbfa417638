import pickle
import random

import numpy as np
import pytest

from scenarios.errors import InputError
from scenarios.model.lockups import Lockups
from scenarios.model.scenario import Line
from scenarios.model.validation import checked
from tests.scenarios.model.lockups.every_state import can_lock_up


def row(n=4, **keys):
    return [{"name": name, "rate": 1} | keys.get(name, {}) for name in "ABCDEFG"[:n]]


def loop(start, to, pallets=1, back=None, name="Pallets"):
    return {"name": name, "from": start, "to": to, "pallets": pallets, "return": {"size": back}}


def refusal(stations, *loops, **keys):
    with pytest.raises(InputError) as caught:
        checked({"lines": [{"stations": stations, "loops": list(loops), **keys}]})
    return caught.value.problems[0].place[2:], str(caught.value)


def random_line(rng, batches):
    n = rng.randint(2, 5)
    stations = row(n)
    for station in stations:
        station["count"] = rng.choice([1, 1, 1, 2])
    for station in rng.sample(stations, min(batches, n)):
        station["takes"] = station["makes"] = rng.choice([2, 3])
    ends = [sorted(rng.choices("ABCDE"[:n], k=2)) for _ in range(rng.choice([1, 2, 2, 3]))]
    loops = [loop(a, b, back=rng.choice([0, 1, 1, None]), name=k) for k, (a, b) in enumerate(ends)]
    try:
        return Line.model_validate({"stations": stations, "loops": loops})
    except ValueError:
        return random_line(rng, batches)


@pytest.mark.parametrize("batches", [0, 1, 3])
def test_designs_at_the_limits_agree_with_playing_out_the_rules(batches):
    rng, outcomes = random.Random(batches), []
    while len(outcomes) < 60:
        line = random_line(rng, batches)
        lockups, n, k = Lockups(line), len(line.buffers), rng.randrange(len(line.loops))
        design = [rng.choice([0, 0, 1]) for _ in range(n)] + [rng.randint(1, 4) for _ in line.loops]
        fewest, most = (limit[k] for limit in lockups.pallet_range(design))
        if 1 <= (pallets := rng.choice([fewest - 1, fewest, most, most + 1])) < 9:
            design[n + k] = int(pallets)
            said, true = bool(lockups(design)), can_lock_up(line, design)
            assert said >= true, (line, design)
            assert said == true or batches > 1 or len(line.loops) > 1, (line, design)
            outcomes.append((said, true))
    assert 15 < sum(true for _, true in outcomes) < 45 and sum(said != true for said, true in outcomes) <= 3


def test_legs_inside_a_loop_all_hold_pallets():
    stations = row(A={"to": ["B", "C"]}, B={"to": "D"}, D={"takes": "any"})
    line = Line.model_validate({"stations": stations, "loops": [loop("A", "D", back=0)]})
    for pallets in (3, 4):
        assert Lockups(line)([0, 0, 0, pallets]) == can_lock_up(line, [0, 0, 0, pallets]) == (pallets == 4)


@pytest.mark.parametrize("ratio", [1, 2])
def test_legs_that_are_assembled_again_draw_what_they_need_and_never_lock_up(ratio):
    stations = row(A={"to": ["B", "C"]}, B={"to": "D"}, D={"takes": {"B": 1, "C": ratio}})
    line = checked({"lines": [{"stations": stations}]}).lines[0]
    assert not Lockups(line)([0, 0, 0]) and not can_lock_up(line, [0, 0, 0])


def test_a_batch_of_designs():
    stations = row(A={"buffer": {"size": 3, "travel_time": 1}}, B={"buffer": {"per_metre": 2, "speed": 5}})
    line = checked({"lines": [{"stations": stations, "loops": [loop("B", "D", back=2)]}]}).lines[0]
    designs = {
        (3, 0, 0, 4): False,  # three machines and two places on the return, less one to move into
        (3, 0, 0, 5): True,
        (3, 0.9, 1, 5): True,
        (3, 1.9, 0, 5): False,
        (3, 1.9, 0, 6): True,
        (0, 4, 4, 4): True,
        (3, 4, 4, 0): True,
    }
    lockups = pickle.loads(pickle.dumps(Lockups(line)))
    assert lockups(np.array(list(designs))).tolist() == list(designs.values())
    flow = Lockups(line.model_copy(update={"flow": "fluid"}))
    assert flow([[3, 1.5, 0, 3.5], [3, 1.5, 0, 3.6], [3, 1.5, 0, 0]]).tolist() == [False, True, True]


LEGS = {"A": {"to": ["B", "C"]}, "B": {"to": "D"}, "D": {"takes": "any"}}
OVEN = {"takes": 8, "makes": 8}


@pytest.mark.parametrize(
    ("stations", "loops", "place", "mend"),
    [
        (row(B={"buffer": 2}), [loop("B", "C", 7, 3)], ("loops", 0, "pallets"), "at most 6"),
        (row(B=OVEN), [loop("A", "D", 7)], ("loops", 0, "pallets"), "at least 8"),
        (row(B=OVEN, C=OVEN), [loop("A", "D", 7)], ("loops", 0, "pallets"), "at least 8"),
        (row(C={"takes": 2}), [loop("A", "D", 9)], ("loops", 0), "lose pallets"),
        (row(B={"makes": 2}), [loop("A", "D", 9)], ("loops", 0), "make pallets"),
        (row(A={"scrap": "1%"}), [loop("A", "D")], ("stations", 0, "scrap"), "Put the scrap at 'D'"),
        (row(**LEGS), [loop("A", "B")], ("stations", 0, "to"), "the leg to 'C' leaves"),
        (row(**LEGS), [loop("B", "D")], ("loops", 0), "the leg from 'C' enters"),
        (row(**LEGS), [loop("B", "C")], ("loops", 0, "to"), "no unit goes"),
        (row(**LEGS | {"C": {"makes": 2}}), [loop("A", "D")], ("loops", 0), "same takes and makes"),
        (row(**LEGS | {"D": {"takes": {"B": 1, "C": 2}}}), [loop("A", "D")], ("loops", 0), "right ratio"),
        (row(), [loop("A", "C"), loop("B", "D", name="Nests")], ("loops", 1), "crosses loop 'Pallets'"),
        (row(), [loop("C", "A")], ("loops", 0, "to"), "Swap them"),
        (row(), [loop("A", "E")], ("loops", 0, "to"), "no station 'E'"),
    ],
)
def test_a_loop_that_cannot_run_is_refused_with_its_place_and_mend(stations, loops, place, mend):
    found, message = refusal(stations, *loops)
    assert found == place and mend in message


@pytest.mark.parametrize(
    ("stations", "loops"),
    [
        (row(D={"scrap": 0.1}), [loop("A", "D")]),
        (row(A={"takes": 6, "makes": 4}, D={"takes": 4}), [loop("A", "D")]),
        (row(**LEGS), [loop("A", "D", 3), loop("B", "B", name="Fixture")]),
        (row(), [loop("A", "B"), loop("B", "D", name="Next")]),
        (row(A={"to": "C"}, C={"takes": {"A": 1, "B": 2}}), [loop("A", "D"), loop("C", "C", name="Nest")]),
        (row(A={"to": "C"}, C={"takes": {"A": 1, "B": 1}}), [loop("A", "D"), loop("B", "C", name="Trays")]),
    ],
)
def test_nested_touching_and_branch_loops_run(stations, loops):
    line = checked({"lines": [{"stations": stations, "loops": loops}]}).lines[0]
    assert not can_lock_up(line, [int(size) for size in line.installed_design])
