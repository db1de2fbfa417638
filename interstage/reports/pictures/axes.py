"""Axes with round ticks."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from interstage.presenting.figures import Figure

_MULTIPLES = {"T": 1e12, "G": 1e9, "M": 1e6, "k": 1e3}
_ABBREVIATED_FROM = 1e4  # Shorter axes have their labels written in full.
_FINEST_STEP = 1e-12  # of the largest value; floating point could not tell finer ticks apart
_OVERHANG = 1e-3  # of a step, by which a value may pass the last tick before another is added
_ROUNDING = 1e-9


class Axis(NamedTuple):
    ticks: list[float]
    labels: list[str]

    def share(self, value: float) -> float:
        """How far along the axis `value` lies, from 0 to 1."""
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def labelled_ticks(self) -> Iterator[tuple[float, str]]:
        return zip(self.ticks, self.labels, strict=True)


class Span(NamedTuple):
    """A figure's value, between the ends of its whisker."""

    low: float
    value: float
    high: float


def span(figure: Figure) -> Span:
    """The room that a figure takes on an axis, with its range or else its interval."""
    value = figure.value
    assert value is not None
    if figure.range:
        low, high = figure.range
        return Span(min(low, value), value, max(high, value))
    half_width = figure.ci95 or 0
    return Span(value - half_width, value, value + half_width)


def axis(figures: Sequence[Figure], most_steps: int) -> Axis:
    """Make an axis that spans the figures and their whiskers, in steps no finer than their last digit."""
    low = min(span(figure).low for figure in figures)
    high = max(span(figure).high for figure in figures)
    last_digit = min(figure.resolution for figure in figures)
    least_step = max((high - low) / most_steps, last_digit, _FINEST_STEP * max(high, -low))
    for step in _round_steps(least_step):
        first = math.floor(low / step + _OVERHANG)
        last = math.ceil(high / step - _OVERHANG)
        if last - first <= most_steps:
            break
    if first == last:  # All lie on one tick. Add one on each side, but do not go below a tick at 0.
        last += 1
        if first != 0:
            first -= 1
    ticks = [k * step for k in range(first, last + 1)]
    return Axis(ticks, _labels(ticks, step, figures[0].percent))


def _round_steps(least: float) -> Iterator[float]:
    """The numbers 1, 2 and 5 times a power of ten, from `least` upwards without end."""
    for power in count(math.floor(math.log10(least))):
        for digit in (1, 2, 5):
            step = digit * 10.0**power
            if step >= least * (1 - _ROUNDING):
                yield step


def _labels(ticks: list[float], step: float, percent: bool) -> list[str]:
    multiple, suffix = _multiple(max(ticks[-1], -ticks[0]), step, percent)
    decimals = -math.floor(math.log10(step / multiple) + _ROUNDING)
    labels = []
    for tick in ticks:
        if tick:
            labels.append(f"{Figure(tick / multiple, decimals)}{suffix}")
        else:
            labels.append("0")
    return labels


def _multiple(largest: float, step: float, percent: bool) -> tuple[float, str]:
    """What the labels count in, and its letter: the largest multiple that leaves them at most one decimal."""
    if percent:
        return 0.01, ""
    for letter, multiple in _MULTIPLES.items():
        if largest >= max(multiple, _ABBREVIATED_FROM) and step >= multiple / 10:
            return multiple, letter
    return 1.0, ""
