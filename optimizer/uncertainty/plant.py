"""A change's returns over all the lines of a plant, draw by draw."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from optimizer.calibration.observed import CAUSES, Cause
from optimizer.studies.returns import Returns, together
from optimizer.uncertainty.line import ExaminedChange, ReturnErrors, deviation, interval
from optimizer.uncertainty.sources import VarianceSource
from optimizer.uncertainty.truths import normal_scores


class ReturnDraws(NamedTuple):
    """What the returns of a change might truly be, in each draw. Money is None without complete economics."""

    returns: Returns  # as measured
    gain: Floats
    profit_gain: Floats | None
    cash_gain: Floats | None

    @property
    def chance_it_pays(self) -> float | None:
        if self.profit_gain is None:
            return None
        return float(np.mean(self.profit_gain > 0))

    @property
    def gain_range(self) -> tuple[float, float]:
        return interval(self.gain, self.returns.gain)

    @property
    def profit_range(self) -> tuple[float, float] | None:
        if self.profit_gain is None or self.returns.profit_gain is None:
            return None
        return interval(self.profit_gain, self.returns.profit_gain)

    @property
    def payback_range(self) -> tuple[float, float | None] | None:
        """The range of years until the capital is repaid.

        It is None if nothing is spent or if it is never repaid. Its upper end is None if it may never be.
        """
        capital = self.returns.capital
        if self.cash_gain is None or self.returns.cash_gain is None or capital <= 0:
            return None
        least_cash, most_cash = interval(self.cash_gain, self.returns.cash_gain)
        if least_cash > 0:
            return capital / most_cash, capital / least_cash
        if most_cash > 0:
            return capital / most_cash, None
        return None


class PlantUncertainty(NamedTuple):
    """How sure the returns of one change are, over the whole plant."""

    drawn: ReturnDraws  # Where there are readings, they are taken as equally likely.
    readings: dict[Cause, ReturnDraws]  # the returns under each explanation of the plant's own throughput
    sources: list[VarianceSource]  # of the uncertainty in cash if that is known, else in throughput
    rest: float  # the variance that is not the failure data's, in the sources' units


def over_plant(lines: Sequence[ExaminedChange]) -> PlantUncertainty:
    """Add up what one change does on each line."""
    modelled = _sum_over_lines([line.modelled for line in lines])
    readings = {}
    for cause in CAUSES:
        if any(cause in line.explained for line in lines):
            readings[cause] = _sum_over_lines([_explained_by(line, cause) for line in lines])

    if readings:
        drawn = _pooled(modelled.returns, list(readings.values()))
        estimates = [reading.returns for reading in readings.values()]
    else:
        drawn = modelled
        estimates = [modelled.returns]

    sources: list[VarianceSource] = []
    if modelled.profit_gain is not None and any(line.of_cash for line in lines):
        for line in lines:
            sources += line.of_cash
        noise = deviation(modelled.returns.profit_gain_ci95)
        between_readings = np.var([estimate.profit_gain or 0 for estimate in estimates])
    else:
        for line in lines:
            sources += line.of_gain
        noise = deviation(modelled.returns.gain_ci95)
        between_readings = np.var([estimate.gain for estimate in estimates])
    return PlantUncertainty(drawn, readings, sources, rest=float(noise**2 + between_readings))


def _explained_by(line: ExaminedChange, cause: Cause) -> ReturnErrors:
    """Return a line's returns under this explanation.

    A line that it cannot explain takes the other one. A line with neither stays as the user described it.
    """
    if cause in line.explained:
        return line.explained[cause]
    return next(iter(line.explained.values()), line.modelled)


def _sum_over_lines(lines: Sequence[ReturnErrors]) -> ReturnDraws:
    """Add the lines' errors, and the simulation's noise, to the sum of their measured returns."""
    total = together([line.returns for line in lines])
    noise = normal_scores(len(lines[0].gain))  # The data's draws are shuffled, so these may stay in order.
    gain = total.gain + sum(line.gain for line in lines) + deviation(total.gain_ci95) * noise
    if total.profit_gain is None or total.cash_gain is None:
        return ReturnDraws(total, gain, None, None)
    cash_errors = sum(line.cash for line in lines) + deviation(total.profit_gain_ci95) * noise
    return ReturnDraws(total, gain, total.profit_gain + cash_errors, total.cash_gain + cash_errors)


def _pooled(returns: Returns, readings: list[ReturnDraws]) -> ReturnDraws:
    """Put the draws of all readings into one set."""
    gain = np.concatenate([reading.gain for reading in readings])
    profit_gains = [reading.profit_gain for reading in readings if reading.profit_gain is not None]
    cash_gains = [reading.cash_gain for reading in readings if reading.cash_gain is not None]
    if returns.profit_gain is None or not profit_gains:
        return ReturnDraws(returns, gain, None, None)
    return ReturnDraws(returns, gain, np.concatenate(profit_gains), np.concatenate(cash_gains))
