"""What a design chooses: the size of the buffer after each station but the last, then the pallets of each loop."""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import Flags, Floats
from scenarios.model.layout import layout
from scenarios.model.scenario import Line


class Variables(NamedTuple):
    """One entry for each variable. The sizes that may be chosen are `least`, `least + step`, ... up to `most`."""

    names: tuple[str, ...]  # of the station before the buffer, or of the loop
    is_pallets: Flags
    installed: Floats
    least: Floats
    most: Floats  # infinite where no max is given
    step: Floats
    cost: Floats
    fixed_cost: Floats
    holding_cost: Floats
    weight: Floats  # the finished units that one place counts as, scrap aside; 0 for pallets
    per_metre: Floats  # NaN where there is none
    monotone: Flags  # whether more of it never lowers throughput


def variables(line: Line, monotone: Flags) -> Variables:
    chosen = [*line.buffers, *(loop.pallets for loop in line.loops)]
    no_pallets = [0.0] * len(line.loops)

    def column(key: str) -> Floats:
        return np.array([getattr(each, key) for each in chosen], dtype=float)

    def of_buffers(key: str, of_pallets: float) -> Floats:
        values = [getattr(buffer, key) for buffer in line.buffers] + [of_pallets] * len(line.loops)
        return np.array(values, dtype=float)

    return Variables(
        names=(*(station.name for station in line.stations[:-1]), *(loop.name for loop in line.loops)),
        is_pallets=np.arange(len(chosen)) >= len(line.buffers),
        installed=column("size"),
        least=column("min"),
        most=np.nan_to_num(column("max"), nan=np.inf),
        step=column("step"),
        cost=column("cost"),
        fixed_cost=column("fixed_cost"),
        holding_cost=of_buffers("holding_cost", 0.0),
        weight=np.array(
            [1 / places for places in layout(line).per_finished[: len(line.buffers)]] + no_pallets
        ),
        per_metre=of_buffers("per_metre", np.nan),
        monotone=monotone,
    )
