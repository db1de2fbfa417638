"""Every goal and search on loops, legs, packs and conveyors, against trying every design."""

import itertools
from functools import cache

import numpy as np
import pytest

import interstage
from evaluators.decomposition.evaluator import Decomposition
from evaluators.simulation.evaluator import Simulation
from evaluators.simulation.measuring import Settings
from interstage import InfeasibleError, InputError
from optimizer import searches
from tests.cases import plan

A, B, C = ({"rate": rate, "mttf": mttf, "mttr": 4} for rate, mttf in ((1.1, 30), (1, 45), (1.05, 35)))
MONEY = {"margin": 0.05, "hours_per_year": 2000, "years": 4}
VALUE, QUICK = 0.05 * 2000 * 60, {"bottleneck": False, "sensitivity": False, "jobs": 1}
PLACES = {"size": 2, "max": 12, "cost": 50}
BELT = {
    "size": "4 m",
    "min": "1 m",
    "max": "12 m",
    "step": "1 m",
    "per_metre": 2,
    "speed": 0.8,
    "cost": "60/m",
}


def loop(pallets, **back):
    return [{"from": "S1", "to": "S3", "pallets": pallets, "return": back}]


LINES = {
    "pallets that can jam": plan(
        A | {"buffer": PLACES},
        B | {"buffer": PLACES},
        C,
        loops=loop({"size": 4, "max": 24, "cost": 30}, size=3, travel_time=1),
    ),
    "conveyors in a loop": plan(A | {"buffer": BELT}, B | {"buffer": BELT}, C, loops=loop(9)),
    "legs": plan(
        A | {"buffer": PLACES | {"max": 7}, "to": ["S2", "S3"]},
        B | {"rate": 0.8, "buffer": PLACES | {"max": 7}, "to": "S4"},
        C | {"rate": 0.3, "buffer": PLACES | {"max": 7}},
        A | {"takes": "any"},
    ),
    "packs": plan(
        A | {"rate": 4.4, "buffer": {"size": 8, "max": 48, "step": 2, "cost": 12}},
        B | {"takes": 4, "buffer": PLACES},
        C,
    ),
}
WEIGHTS = {
    "pallets that can jam": [1, 1, 0],
    "conveyors in a loop": [1, 1, 0],
    "legs": [1] * 3,
    "packs": [1 / 4, 1],
}


@cache
def every_design(name, simulated=False):
    """The scenario, and for each design that runs: its sizes, throughput, capital and storage."""
    scenario = interstage.load(LINES[name] | {"economics": MONEY})
    (line,) = scenario.lines
    chosen = [*line.buffers, *(each.pallets for each in line.loops)]
    sizes = np.array(
        list(itertools.product(*(np.arange(c.min, c.max + 1e-9, c.step) for c in chosen))), dtype=float
    )
    if simulated:
        sizes = sizes[sizes @ WEIGHTS[name] == 10]
    model = Simulation(line, Settings(77), noise=0.001, seconds=0.0015) if simulated else Decomposition(line)
    made = model(sizes).throughput
    capital = np.maximum(sizes - [c.size for c in chosen], 0) @ [c.cost for c in chosen]
    return scenario, *(column[made > 0] for column in (sizes, made, capital, sizes @ WEIGHTS[name]))


def row_of(sizes, line):
    design = [*(buffer.size for buffer in line.buffers), *(each.pallets for each in line.loops)]
    (row,) = np.flatnonzero((sizes == design).all(axis=1))
    return row


def gets_the_gain(worth, row, allowed, installed):
    """Whether the design in `row` has 98% of the best allowed design's gain over the installed one."""
    best = worth[allowed].max()
    return best - worth[row] <= 0.02 * abs(best - worth[installed])


@pytest.mark.parametrize(
    "search",
    [
        "local",
        "grid",
        pytest.param("marginal", marks=pytest.mark.slow),
        pytest.param("optuna", marks=pytest.mark.slow),
    ],
)
@pytest.mark.parametrize("name", LINES)
def test_every_goal(name, search, monkeypatch):
    monkeypatch.setattr(searches, "EXHAUSTIVE_BY_FORMULA", 0)
    scenario, sizes, made, capital, storage = every_design(name)

    def found(**goal):
        how = {"method": "decomposition", "search": "auto" if search == "local" else search, "trials": 8}
        return row_of(sizes, interstage.size(scenario, **goal, **how, **QUICK).lines[0])

    installed = row_of(
        sizes, interstage.evaluate(scenario, method="decomposition", bottleneck=False).lines[0]
    )
    total = found(total=10)
    assert gets_the_gain(made, total, storage == 10, installed)
    assert storage[total] == 10 and made[total] >= 0.998 * made[storage == 10].max()
    profit = VALUE * made - capital / 4
    best = found(profit=True)
    assert profit[best] >= 0.998 * profit.max() and gets_the_gain(profit, best, capital >= 0, installed)
    budget = found(budget=400)
    assert gets_the_gain(made, budget, capital <= 400, installed)
    assert capital[budget] <= 400 and made[budget] >= 0.998 * made[capital <= 400].max()
    target = 0.97 * made.max()
    cheapest = found(target=target)
    assert made[cheapest] >= target and capital[cheapest] <= capital[made >= 1.002 * target].min()


@pytest.mark.slow
def test_a_simulated_loop_gets_its_split_and_its_pallets():
    scenario, sizes, made, *_ = every_design("pallets that can jam", simulated=True)
    result = interstage.size(scenario, total=10, precision=0.004, effort=0.3, **QUICK)
    assert made[row_of(sizes, result.lines[0])] >= 0.998 * made.max()


def test_a_conveyor_in_a_loop_is_shortened_where_pallets_are_short():
    scenario = plan(*[A | {"buffer": BELT | {"size": "12 m"}}] * 2, C, loops=loop(9), economics=MONEY)
    (line,) = interstage.size(scenario, method="decomposition", **QUICK).lines
    assert line.gain > 0.3 and all(buffer.length < 6 for buffer in line.buffers)


def test_a_total_may_be_a_length_and_leaves_other_buffers_alone():
    belt = BELT | {"step": "0.5 m", "speed": 5}
    scenario = plan(A | {"buffer": belt}, B | {"buffer": belt | {"per_metre": 3}}, C | {"buffer": 5}, A)
    for total, metres in (("15 m", 15), ("50 ft", 15)):
        result = interstage.size(scenario, total=total, method="decomposition", **QUICK)
        first, second, other = result.lines[0].buffers
        assert (first.length + second.length, other.size) == (metres, 5)
        assert f"{result.amount:g} {result.total_unit}" == total and any(
            "no per_metre" in text for text in result.warnings
        )
    with pytest.raises(InputError, match="no buffer has per_metre"):
        interstage.size(plan(A, B), total="15 m")


def test_amounts_that_lock_up_are_refused_or_left_off_the_curve():
    scenario = plan(A | {"buffer": 6}, B | {"buffer": 6}, C, loops=loop(12, size=2))
    with pytest.raises(InfeasibleError, match="locks up"):
        interstage.size(scenario, total=3)
    curve = interstage.tradeoff(scenario, total=20, points=5, method="decomposition")
    assert [point.total for point in curve.points] == [10, 15, 20] and curve.rows()[0][
        "pallets of Pallets"
    ] == 12


@pytest.mark.parametrize("goal", [{"total": 16}, {"budget": 500}])
def test_a_plant_shares_among_real_lines(goal):
    names = ("pallets that can jam", "packs")
    plant = {"lines": [LINES[name]["lines"][0] | {"name": name} for name in names], "economics": MONEY}
    result = interstage.size(plant, method="decomposition", **goal, **QUICK)
    fronts = []
    for _, _, made, capital, storage in map(every_design, names):
        load = storage if "total" in goal else capital
        fronts.append([(at, made[load == at].max()) for at in np.unique(load)])
    best = max(
        one[1] + other[1] for one, other in itertools.product(*fronts) if one[0] + other[0] <= result.amount
    )
    assert sum(line.throughput for line in result.lines) >= 0.998 * best
    assert sum(line.storage if "total" in goal else line.capital for line in result.lines) <= result.amount


def test_what_ifs_resize_pallets_and_name_what_has_no_price():
    what_ifs = [{"name": "Anew", "resize": True}, {"name": "Quicker", "scale": {"*.mttr": 0.8}}]
    what_ifs.append(what_ifs[1] | {"name": "Free", "capital": 0})
    scenario, sizes, made, capital, _ = every_design("pallets that can jam")
    result = interstage.compare(scenario, what_if=what_ifs, method="decomposition", jobs=1)
    best = (VALUE * made - capital / 4).argmax()
    assert row_of(sizes, result.what_ifs[0].lines[0]) == best and result.what_ifs[0].capital == capital[best]
    assert [each.unpriced for each in result.what_ifs] == [[], ["the what-if 'Quicker'"], []]
    assert any("No price is given for the what-if 'Quicker'." in text for text in result.warnings)
