"""How far a flow is from the same line as parts, wherever it is chosen for them: python -m benchmarks.as_flow

The lines are invented: packing lines with ovens, conveyors and crews, and random layouts with every key.
"""

from typing import Any

import numpy as np

from benchmarks.common import print_table
from benchmarks.layouts.random_lines import any_layout
from evaluators.protocol import Performance
from evaluators.simulation.engine_choice import for_measuring
from evaluators.simulation.flow_check import with_ends_of_parts
from evaluators.simulation.performance import performance
from evaluators.simulation.planning import Planner
from evaluators.simulation.replication import Engine, replicate
from evaluators.simulation.settings import Settings
from scenarios.reading.load import load

_LINES = 30  # of each kind
_GRAIN = 200  # about the cycles in a stop of a random layout, so that a flow has a chance
_RUNS = 8


def packing_line(seed: int) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    pack, layer, oven = (int(random.choice(each)) for each in ([4, 6, 12, 24], [1, 1, 5, 20], [1, 1, 1, 12]))
    pace = pack * random.choice([4, 12, 40])

    def station(name: str, rate: float, batches: int = 0, **keys: Any) -> dict[str, Any]:
        mttr = random.uniform(0.7, 3)
        count = int(random.choice([1, 1, 1, 2]))
        travel = random.choice([0, random.uniform(0.1, 1)], p=[0.6, 0.4])
        size = batches * random.uniform(0.8, 2) + rate * (random.choice([0.2, 1, 3]) + 1.25 * travel)
        if batches:
            keys["buffer"] = {"size": int(size) + 1, "travel_time": travel}
        if seed % 3 == 0:
            keys["crew"] = "Operator"
        stops = {"mttf": mttr * random.uniform(8, 30), "mttr": mttr}
        return {"name": name, "rate": rate * random.uniform(1, 1.25) / count, "count": count, **stops, **keys}

    stations = [
        station("Filler", pace, oven),
        station("Oven", pace, oven + pack, takes=oven, makes=oven),
        station("Packer", pace / pack, layer, takes=pack),
        station("Stacker", pace / pack / layer, takes=layer),
    ]
    return {"lines": [{"stations": stations, "crews": {"Operator": 1}}]}


def random_layout(seed: int) -> dict[str, Any]:
    return any_layout(seed, grain=_GRAIN, flow="auto")


def both_ways(scenario: dict[str, Any], seconds: float) -> tuple[Performance, Performance] | None:
    """A line's figures as a flow and as parts, or None if no flow is chosen for it.

    The runs take about `seconds`. They meet the same stops as each other, and others than the check's.
    """
    planner = Planner(load(scenario).lines[0])
    sizes = planner.network.variables.installed
    (choice,) = for_measuring([(planner, sizes)], Settings(), every_figure=True)
    if choice.check is None:
        return None
    length = seconds / (_RUNS * planner.cost(Engine.EVENTS, sizes))

    def figures(engine: Engine) -> Performance:
        run = planner.run(sizes, engine, length / 10, length, 1)
        tally = replicate(run, range(_RUNS))
        time = tally.time.sum()
        return performance(run, tally.made.sum() / time, tally.sums.sum(axis=(0, 1)) / time)

    return with_ends_of_parts(figures(Engine.FLUID), choice.check), figures(Engine.EVENTS)


def errors(flow: Performance, parts: Performance) -> dict[str, float]:
    """The flow's largest error in each kind of figure."""
    ends = np.abs([flow.empty - parts.empty, flow.full - parts.full])
    lead_time = flow.work_in_process / parts.work_in_process
    if parts.lead_time:
        lead_time = flow.lead_time / parts.lead_time
    return {
        "Throughput": abs(flow.throughput / parts.throughput - 1),
        "Work in process": abs(flow.work_in_process / parts.work_in_process - 1),
        "Lead time": abs(lead_time - 1),
        "A station's share of time": np.abs(flow.shares - parts.shares).max(),
        "A buffer's time empty or full": np.nan_to_num(ends).max(),
    }


if __name__ == "__main__":
    scenarios = [kind(seed) for kind in (packing_line, random_layout) for seed in range(_LINES)]
    flows = [pair for pair in (both_ways(scenario, 2.0) for scenario in scenarios) if pair]
    found = [errors(*pair) for pair in flows]
    withheld = np.isnan(np.concatenate([[flow.empty, flow.full] for flow, _ in flows], axis=1)).mean()
    print(
        f"{len(flows)} of {len(scenarios)} lines ran as a flow. Times empty or full not given: {withheld:.1%}."
    )
    rows = []
    for figure in found[0]:
        values = [each[figure] for each in found]
        rows.append((figure, f"{np.mean(values):.2%}", f"{np.max(values):.2%}"))
    print_table(["Error of the flow in", "Mean", "Largest"], rows)
