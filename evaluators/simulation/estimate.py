"""From the sums of independent replications to estimates, with control variates.

Each failure mode's count of stops and its repair times, and each machine's processing times and scrap, have known
means. Regressing a batch's sums on how far these fell from their means removes most of the luck of the draw. The
coefficients for a replication are fitted on other replications, so the corrected values stay unbiased and their
scatter is an honest measure of error.
"""

from typing import Any, NamedTuple

import numpy as np

from evaluators.protocol import Floats
from evaluators.simulation.engines.tally import Tally
from evaluators.simulation.noise import Noise
from scenarios.errors import InputError

_FOLDS = 6  # each fit then has five sixths of the data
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
    useful = np.flatnonzero(weight * (tally.controls.std(axis=(0, 1)) > 0))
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
    unseen = noise.loss[rare] * np.sqrt((1 + noise.repair_scv[rare]) / np.maximum(expected[rare], 1))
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
    spread = inputs.std(axis=(0, 1))
    inputs = inputs / np.where(spread > 1e-6 * abs(inputs.mean(axis=(0, 1))), spread, np.inf)
    folds = [slice(fold, None, _FOLDS) for fold in range(min(_FOLDS, count))]
    xs = [inputs[fold].reshape(-1, inputs.shape[2]) for fold in folds]
    ys = [outputs[fold].reshape(-1, outputs.shape[2]) for fold in folds]
    moments = [(x.T @ x, x.T @ y, x.sum(axis=0), y.sum(axis=0), len(x)) for x, y in zip(xs, ys, strict=True)]
    totals: list[Any] = [sum(column) for column in zip(*moments, strict=True)]

    luck = np.empty((count, outputs.shape[2]))
    for fold, own in zip(folds, moments, strict=True):
        xx, xy, x, y, rows = (total - part for total, part in zip(totals, own, strict=True))
        ridge = _RIDGE * len(x) * np.eye(len(x))
        slopes = np.linalg.solve(xx - np.outer(x, x) / rows + ridge, xy - np.outer(x, y) / rows)
        luck[fold] = inputs[fold, :, :used].mean(axis=1) @ slopes[:used]
    return luck


def _trimmed(value: float) -> float:
    """Without the last digits, which depend on how the linear algebra library spreads its work."""
    return float(f"{value:.11g}")
