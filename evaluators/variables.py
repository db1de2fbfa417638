"""What a design chooses: the size of the buffer after each station but the last, then the pallets of each loop."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Flags, Floats
from scenarios.model.buffers import Buffer
from scenarios.model.layout import layout
from scenarios.model.scenario import Line


class Variables(NamedTuple):
    """The variables of a design, with one entry for each in every field.

    The sizes that may be chosen are `least`, `least + step`, ... up to `most`.
    """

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
    unlimited: Flags  # such a buffer keeps its size and costs nothing; see `evaluators.unlimited`


def variables(line: Line, monotone: Flags) -> Variables:
    """Collect the variables of a line. `monotone` depends on its routing, so the network works that out."""
    buffers = [_as_sized(buffer) for buffer in line.buffers]
    pallets = [loop.pallets for loop in line.loops]
    names = [station.name for station in line.stations[:-1]] + [loop.name for loop in line.loops]
    places_per_finished = layout(line).per_finished[: len(buffers)]

    def of_all(key: str) -> Floats:
        """Read a key that buffers and pallets both have. None becomes NaN."""
        return np.array([getattr(variable, key) for variable in [*buffers, *pallets]], dtype=float)

    def of_buffers(values: Sequence[float | None], for_pallets: float) -> Floats:
        """Extend the buffers' `values` by one value that stands for every loop. None becomes NaN."""
        return np.append(np.array(values, dtype=float), np.full(len(pallets), for_pallets))

    return Variables(
        names=tuple(names),
        is_pallets=np.arange(len(names)) >= len(buffers),
        installed=of_all("size"),
        least=of_all("min"),
        most=np.nan_to_num(of_all("max"), nan=np.inf),
        step=of_all("step"),
        cost=of_all("cost"),
        fixed_cost=of_all("fixed_cost"),
        holding_cost=of_buffers([buffer.holding_cost for buffer in buffers], for_pallets=0.0),
        weight=of_buffers([1 / places for places in places_per_finished], for_pallets=0.0),
        per_metre=of_buffers([buffer.per_metre for buffer in buffers], for_pallets=np.nan),
        monotone=monotone,
        unlimited=of_buffers([buffer.unlimited for buffer in buffers], for_pallets=False).astype(bool),
    )


def _as_sized(buffer: Buffer) -> Buffer:
    """Return the buffer as a search must see it: an unlimited one is fixed, whatever limits and costs it states."""
    if buffer.unlimited:
        return Buffer(size=buffer.size, min=buffer.size, max=buffer.size)
    return buffer
