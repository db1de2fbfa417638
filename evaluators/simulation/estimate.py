"""From the sums of independent replications to estimates, with control variates.

Each failure mode's count of stops and its repair times, and each machine's processing times and scrap, have known
means. Regressing a batch's sums on how far these fell from their means removes most of the luck of the draw. The
coefficients for a replication are fitted on other replications, so the corrected values stay unbiased and their
scatter is an honest measure of error.
"""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.engines.tally import Tally
from evaluators.simulation.noise import Noise
from scenarios.errors import InputError

_FOLDS = 8  # each fit then has seven eighths of the data; the replications are a multiple of this
_MOST_CONTROLS = 400  # bounds the cost of the fit
_ROWS_A_CONTROL = 3  # with fewer batches for each control, the fit adds more noise than it takes away
_CLIPPED_WEIGHT = 0.1  # a mode's clipped repairs explain much less than its stops and its repairs
_RIDGE = 0.1  # for each scaled input; it steadies the fit where controls are nearly alike
_FEW_STOPS = 60  # in all replications together: too few to regress on, or to trust the scatter of


class Estimate(NamedTuple):
    throughput: float
    replications: Floats  # each one's throughput, linearised about the estimate
    unseen: float  # the standard deviation owed to stops too rare for the run to have met enough of them
    sums: Floats  # for `Sums.of`, in each unit of time

    @property
    def ci95(self) -> float:
        return half_width(self.replications, self.unseen)


def half_width(values: Floats, unseen: float = 0.0) -> float:
    """Of Student's 95% interval on the mean of `values`."""
    return float(np.hypot(_student(len(values) - 1) * values.std(ddof=1) / len(values) ** 0.5, 1.96 * unseen))


def _student(degrees: int) -> float:
    """The 97.5% point by Fisher's expansion, good to three digits from five degrees of freedom."""
    return 1.959964 + 2.372272 / degrees + 2.822499 / degrees**2 + 2.555850 / degrees**3


def estimate(tally: Tally, batch: float, noise: Noise) -> Estimate:
    """`batch` is the output of one batch."""
    count, batches = tally.time.shape
    expected = noise.stops * batch * batches * count
    rare = expected < _FEW_STOPS
    outputs = np.concatenate([tally.time[..., None], tally.sums], axis=2)
    means = outputs.mean(axis=1)
    by_mode = (noise.by_mode * ~rare)[:, None] * [1, 1, _CLIPPED_WEIGHT]
    weight = np.concatenate([by_mode.ravel(), noise.by_machine.ravel()])
    useful = np.flatnonzero(weight * tally.controls.any(axis=(0, 1)))
    most = min(_MOST_CONTROLS, count * batches // _ROWS_A_CONTROL)
    chosen = useful[np.argsort(-weight[useful], kind="stable")[:most]]
    if len(chosen):
        means -= _luck(tally.controls[:, :, chosen], tally.drift[:, :, : most // 2], outputs)

    time = means[:, 0].mean()
    if not time > 0:  # The clock has run so far that a batch no longer moves it.
        raise InputError(
            "The line's times differ too much to be simulated. Check mttf, mttr and their units."
        )
    throughput = batch / time
    unseen = noise.loss[rare] * np.sqrt(noise.scv[rare] / np.maximum(expected[rare], 1))
    return Estimate(
        _trimmed(throughput),
        throughput * (2 - means[:, 0] / time),
        throughput * float(np.linalg.norm(unseen)),
        means[:, 1:].mean(axis=0) / time,
    )


def _luck(controls: Floats, drift: Floats, outputs: Floats) -> Floats:
    """For each replication, the part of its mean outputs that its controls explain.

    Changes in the buffers' contents carry a stop's effect from one batch into the next. They take part in the fit,
    which sharpens it, but not in the correction, since their mean is zero only once the line has settled.
    """
    count, _, used = controls.shape
    inputs = np.concatenate([controls, drift], axis=2)
    mean = inputs.mean(axis=(0, 1))
    spread = np.sqrt(np.square(inputs - mean).mean(axis=(0, 1)))
    inputs /= np.where(spread > 1e-6 * abs(mean), spread, np.inf)

    x, y = (each.reshape(_FOLDS, -1, each.shape[2]) for each in (inputs, outputs))  # (fold, row, column)
    moments = x.mT @ x, x.mT @ y, x.sum(axis=1, keepdims=True), y.sum(axis=1, keepdims=True)
    xx, xy, sum_x, sum_y = (moment.sum(axis=0) - moment for moment in moments)  # of all the other folds
    rows, ridge = (_FOLDS - 1) * x.shape[1], _RIDGE * x.shape[2] * np.eye(x.shape[2])
    slopes = np.linalg.solve(xx - sum_x.mT * sum_x / rows + ridge, xy - sum_x.mT * sum_y / rows)
    return (inputs[:, :, :used].mean(axis=1).reshape(_FOLDS, -1, used) @ slopes[:, :used]).reshape(count, -1)


def _trimmed(value: float) -> float:
    """Without the last digits, which depend on how the linear algebra library spreads its work."""
    return float(f"{value:.11g}")
