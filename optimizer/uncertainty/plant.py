"""A change's returns over all lines, draw by draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from optimizer.calibration.observed import CAUSES, Cause
from optimizer.studies.returns import Returns, together
from optimizer.uncertainty.line import Case, Changed, deviation, interval
from optimizer.uncertainty.sources import Source
from optimizer.uncertainty.truths import scores


class Drawn(NamedTuple):
    """What the returns might truly be. Money is None without complete economics."""

    returns: Returns  # as measured
    gain: Floats
    profit_gain: Floats | None
    cash_gain: Floats | None

    @property
    def chance_it_pays(self) -> float | None:
        return None if self.profit_gain is None else float(np.mean(self.profit_gain > 0))

    @property
    def gain_range(self) -> tuple[float, float]:
        return interval(self.gain, self.returns.gain)

    @property
    def profit_range(self) -> tuple[float, float] | None:
        estimate = self.returns.profit_gain
        return None if self.profit_gain is None or estimate is None else interval(self.profit_gain, estimate)

    @property
    def payback_range(self) -> tuple[float, float | None] | None:
        """None if nothing is spent or it never pays back. The upper end is None if it may never."""
        capital, estimate = self.returns.capital, self.returns.cash_gain
        if self.cash_gain is None or estimate is None or capital <= 0:
            return None
        least, most = interval(self.cash_gain, estimate)
        return (capital / most, capital / least if least > 0 else None) if most > 0 else None


class Summed(NamedTuple):
    drawn: Drawn  # where there are readings, they are taken as equally likely
    readings: dict[Cause, Drawn]
    sources: list[Source]
    rest: float  # the variance that is not the failure data's, in the sources' units


def summed(lines: Sequence[Changed]) -> Summed:
    modelled = _drawn([line.modelled for line in lines])
    readings = {
        cause: _drawn([_case(line, cause) for line in lines])
        for cause in CAUSES
        if any(cause in line.readings for line in lines)
    }
    of_cash = (
        [source for line in lines for source in line.of_cash] if modelled.profit_gain is not None else []
    )
    cases = [each.returns for each in readings.values()] or [modelled.returns]
    if of_cash:
        rest = deviation(modelled.returns.profit_gain_ci95) ** 2 + np.var([c.profit_gain or 0 for c in cases])
    else:
        rest = deviation(modelled.returns.gain_ci95) ** 2 + np.var([case.gain for case in cases])
    drawn = _pooled(modelled.returns, list(readings.values())) if readings else modelled
    return Summed(
        drawn, readings, of_cash or [source for line in lines for source in line.of_gain], float(rest)
    )


def _case(line: Changed, cause: Cause) -> Case:
    """A line that this cause cannot explain has the other, and one that agrees with its plant needs none."""
    return line.readings.get(cause) or next(iter(line.readings.values()), line.modelled)


def _drawn(cases: Sequence[Case]) -> Drawn:
    """The draws of the data are in shuffled order, so the noise's may be in any."""
    total, noise = together([case.returns for case in cases]), scores(len(cases[0].gain))
    gain = total.gain + sum(case.gain for case in cases) + deviation(total.gain_ci95) * noise
    if total.profit_gain is None or total.cash_gain is None:
        return Drawn(total, gain, None, None)
    cash = sum(case.cash for case in cases) + deviation(total.profit_gain_ci95) * noise
    return Drawn(total, gain, total.profit_gain + cash, total.cash_gain + cash)


def _pooled(returns: Returns, readings: list[Drawn]) -> Drawn:
    def joined(arrays: list[Floats | None]) -> Floats | None:
        known = [array for array in arrays if array is not None]
        return np.concatenate(known) if known and returns.profit_gain is not None else None

    return Drawn(
        returns,
        np.concatenate([each.gain for each in readings]),
        joined([each.profit_gain for each in readings]),
        joined([each.cash_gain for each in readings]),
    )
