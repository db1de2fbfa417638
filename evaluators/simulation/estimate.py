"""From the sums of independent replications to estimates, with control variates.

Each failure mode's count of stops and its repair times, and each machine's processing times and scrap, have known
means. Regressing a batch's sums on how far these fell from their means removes most of the luck of the draw. The
coefficients for a replication are fitted on other replications, so the corrected values stay unbiased and their
scatter is an honest measure of error.
"""

from typing import NamedTuple

import numpy as np

from evaluators.protocol import Floats, Integers
from evaluators.simulation.engines.tally import Tally
from evaluators.simulation.noise import Noise
from scenarios.errors import InputError

_FOLDS = 8  # each fit then has seven eighths of the data; the replications are a multiple of this
_MOST_CONTROLS = 400  # bounds the cost of the fit
_ROWS_A_CONTROL = 3  # with fewer batches for each control, the fit adds more noise than it takes away
_CLIPPED_WEIGHT = 0.1  # a mode's clipped repairs explain much less than its stops and its repairs
_RIDGE = 0.1  # for each scaled input; it steadies the fit where controls are nearly alike
_FEW = 60  # stops or scrapped cycles in all replications together: too few to regress on, or to trust the scatter of
_CONSTANT = 1e-6  # an input whose spread is under this share of its mean varies only by rounding


class Estimate(NamedTuple):
    """What the replications of one design say, once the luck of their draws is taken out."""

    throughput: float
    replications: Floats  # each one's throughput, linearised about the estimate
    unseen: float  # the standard deviation owed to stops too rare for the run to have met enough of them
    sums: Floats  # for `Sums.of`, in each unit of time
    sums_by_replication: Floats  # the same, with a leading axis

    @property
    def ci95(self) -> float:
        """The half-width of the throughput's 95% interval."""
        return half_width(self.replications, self.unseen)


def half_width(values: Floats, unseen: float = 0.0) -> float:
    """The half-width of Student's 95% interval on the mean of `values`, widened by a standard deviation `unseen`."""
    seen = _student(len(values) - 1) * values.std(ddof=1) / len(values) ** 0.5
    return float(np.hypot(seen, 1.96 * unseen))


def _student(degrees: int) -> float:
    """The 97.5% point by Fisher's expansion, good to three digits from five degrees of freedom."""
    return 1.959964 + 2.372272 / degrees + 2.822499 / degrees**2 + 2.555850 / degrees**3


def estimate(tally: Tally, batch_output: float, noise: Noise) -> Estimate:
    """Estimate one design's figures from batches that each made `batch_output`."""
    replications, batches = tally.time.shape
    expected_stops = noise.stops * batch_output * batches * replications
    rare = expected_stops < _FEW
    outputs = np.concatenate([tally.time[..., None], tally.sums], axis=2)
    means = outputs.mean(axis=1)
    most = min(_MOST_CONTROLS, replications * batches // _ROWS_A_CONTROL)
    chosen = _ranked_controls(tally, noise, batch_output * batches * replications)[:most]
    if len(chosen):
        means -= _luck(tally.controls[:, :, chosen], tally.drift[:, :, : most // 2], outputs)

    time = means[:, 0].mean()
    if not time > 0:  # The clock has run so far that a batch no longer moves it.
        raise InputError(
            "The line's times differ too much to be simulated. Check mttf, mttr and their units."
        )
    throughput = batch_output / time
    unseen = noise.loss[rare] * np.sqrt(noise.scv[rare] / np.maximum(expected_stops[rare], 1))
    return Estimate(
        throughput=_trimmed(throughput),
        replications=throughput * (2 - means[:, 0] / time),
        unseen=throughput * float(np.linalg.norm(unseen)),
        sums=means[:, 1:].mean(axis=0) / time,
        sums_by_replication=means[:, 1:] / means[:, :1],
    )


def _ranked_controls(tally: Tally, noise: Noise, output: float) -> Integers:
    """The columns of `tally.controls` that are of any use, those that should explain most first.

    A control for what is rare in this much `output` is of none: its mean is zero only over runs that meet it.
    """
    by_mode = noise.by_mode[:, None] * [1, 1, _CLIPPED_WEIGHT]
    by_mode[noise.stops * output < _FEW] = 0
    by_machine = noise.by_machine.copy()
    by_machine[noise.scrapped * output < _FEW, 1] = 0
    weight = np.concatenate([by_mode.ravel(), by_machine.ravel()])
    varies = tally.controls.any(axis=(0, 1))
    useful = np.flatnonzero((weight != 0) & varies)
    return useful[np.argsort(-weight[useful], kind="stable")]


def _luck(controls: Floats, drift: Floats, outputs: Floats) -> Floats:
    """For each replication, the part of its mean outputs that its controls explain.

    The arguments are (replication, batch, column). The slopes b solve the ridge regression (X'X + r I) b = X'Y, with
    X and Y centred, for each fold of the replications on the batches of all the other folds.

    Changes in the buffers' contents (`drift`) carry a stop's effect from one batch into the next. They take part in
    the fit, which sharpens it, but not in the correction, since their mean is zero only once the line has settled.
    """
    replications, _, used = controls.shape
    inputs = np.concatenate([controls, drift], axis=2)
    mean = inputs.mean(axis=(0, 1))
    spread = np.sqrt(np.square(inputs - mean).mean(axis=(0, 1)))
    inputs /= np.where(spread > _CONSTANT * abs(mean), spread, np.inf)

    x = inputs.reshape(_FOLDS, -1, inputs.shape[2])  # (fold, row, column)
    y = outputs.reshape(_FOLDS, -1, outputs.shape[2])
    xx = _of_other_folds(x.mT @ x)
    xy = _of_other_folds(x.mT @ y)
    sum_x = _of_other_folds(x.sum(axis=1, keepdims=True))
    sum_y = _of_other_folds(y.sum(axis=1, keepdims=True))
    rows = (_FOLDS - 1) * x.shape[1]
    ridge = _RIDGE * x.shape[2] * np.eye(x.shape[2])
    slopes = np.linalg.solve(xx - sum_x.mT * sum_x / rows + ridge, xy - sum_x.mT * sum_y / rows)

    mean_controls = inputs[:, :, :used].mean(axis=1).reshape(_FOLDS, -1, used)
    return (mean_controls @ slopes[:, :used]).reshape(replications, -1)


def _of_other_folds(moment: Floats) -> Floats:
    """For each fold, the sum of `moment` over all the others."""
    return moment.sum(axis=0) - moment


def _trimmed(value: float) -> float:
    """`value` without its last digits, which depend on how the linear algebra library spreads its work."""
    return float(f"{value:.11g}")
