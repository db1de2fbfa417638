"""Sets of stretches of time."""

from typing import NamedTuple

import numpy as np

from scenarios.reading.sheets.dates.stamps import Floats

_TOUCHING = 1e-4  # seconds; above the rounding of start + length


class Periods(NamedTuple):
    start: Floats
    end: Floats

    @property
    def lengths(self) -> Floats:
        return self.end - self.start

    def union(self, *others: "Periods") -> "Periods":
        """These and `others` as disjoint periods in order. Those that overlap or touch become one."""
        start, end = (np.concatenate(values) for values in zip(self, *others, strict=True))
        if not start.size:
            return Periods(start, end)
        order = np.argsort(start, kind="stable")
        start = start[order]
        reach = np.maximum.accumulate(end[order])
        fresh = np.append(True, start[1:] > reach[:-1] + _TOUCHING)
        return Periods(start[fresh], reach[np.append(fresh[1:], True)])

    def distinct(self) -> "Periods":
        """These in order, without exact repeats."""
        pairs = np.unique(self.start + 1j * self.end)
        return Periods(pairs.real, pairs.imag)

    def within(self, frame: "Periods") -> Floats:
        """How much of each period lies in `frame`, which is disjoint and in order."""
        return frame.elapsed(self.end) - frame.elapsed(self.start)

    def elapsed(self, moments: Floats) -> Floats:
        """How much of these periods, which are disjoint and in order, has gone by at each moment."""
        if not self.start.size:
            return np.zeros_like(moments)
        total = np.cumsum(self.lengths)
        covered = np.column_stack([total - self.lengths, total]).ravel()
        return np.interp(moments, np.column_stack(self).ravel(), covered)
