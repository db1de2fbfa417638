"""Axes with round ticks."""

import math
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from interstage.presenting.figures import Figure

_MULTIPLES = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))


class Axis(NamedTuple):
    ticks: list[float]
    labels: list[str]

    def share(self, value: float) -> float:
        """How far along the axis `value` lies, from 0 to 1."""
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


def span(figure: Figure) -> tuple[float, float, float]:
    """The low end of its range or interval, its value, and the high end."""
    assert figure.value is not None
    if figure.range:
        return min(figure.range[0], figure.value), figure.value, max(figure.range[1], figure.value)
    return figure.value - (figure.ci95 or 0), figure.value, figure.value + (figure.ci95 or 0)


def axis(figures: Sequence[Figure], most: int) -> Axis:
    """It spans the figures and their intervals in at most `most` steps, none finer than their last digit."""
    ends = [end for figure in figures for end in span(figure)]
    low, high = min(ends), max(ends)
    least = max((high - low) / most, min(figure.resolution for figure in figures), 1e-12 * max(high, -low))
    steps = (digit * 10.0**power for power in count(math.floor(math.log10(least))) for digit in (1, 2, 5))
    for step in steps:
        first, last = math.floor(low / step + 1e-3), math.ceil(high / step - 1e-3)
        if step >= least * (1 - 1e-9) and last - first <= most:
            break
    if first == last:
        first, last = first - (first != 0), last + 1
    ticks = [k * step for k in range(first, last + 1)]
    return Axis(ticks, [_label(tick, step, ticks, figures[0].percent) for tick in ticks])


def _label(tick: float, step: float, ticks: list[float], percent: bool) -> str:
    reach = max(ticks[-1], -ticks[0])
    fitting = (each for each in _MULTIPLES if reach >= max(each[0], 1e4) and step >= each[0] / 10)
    multiple, letter = (0.01, "") if percent else next(fitting, (1.0, ""))
    decimals = -math.floor(math.log10(step / multiple) + 1e-9)
    return f"{Figure(tick / multiple, decimals)}{letter}" if tick else "0"
