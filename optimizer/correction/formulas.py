"""Cost functions brought into line with simulation."""

from dataclasses import dataclass

import numpy as np

from evaluators.protocol import CostFunction, Floats, Performance, Scores

_FACTORS = np.geomspace(1 / 8, 8, 49)  # 9% apart; heavy-tailed repairs need about a third
_PULL = 4  # towards 1: a factor of e must explain a miss of two half-widths


@dataclass(frozen=True)
class Stretched:
    """A formula for which each unit of storage counts as `factor` units.

    A formula's error is mostly that it overrates storage. One factor mends that along the whole curve, and leaves
    the ends right: no buffers, and endless ones.
    """

    formula: CostFunction
    factor: float

    @classmethod
    def fitted(cls, formula: CostFunction, sizes: Floats, truth: Performance) -> "Stretched":
        """The factor nearest 1 that brings the formula within the truth's interval."""
        misses = abs(formula(_FACTORS[:, None] * sizes).throughput - truth.throughput) / (truth.ci95 or 1e-12)
        return cls(formula, float(_FACTORS[np.argmin(misses**2 + _PULL * np.log(_FACTORS) ** 2)]))

    def __call__(self, sizes: Floats) -> Scores:
        scores = self.formula(sizes * self.factor)
        return Scores(scores.throughput, scores.mean_level / self.factor)


@dataclass(frozen=True)
class Tilted:
    """A cost function plus an error that is linear within `reach` of `centre`, and constant beyond."""

    score: CostFunction
    centre: Floats
    reach: Floats
    slopes: Floats  # (buffers, throughput and each mean level)

    def __call__(self, sizes: Floats) -> Scores:
        scores = self.score(sizes)
        error = np.einsum("cb,bk->ck", np.clip(sizes - self.centre, -self.reach, self.reach), self.slopes)
        return Scores(scores.throughput + error[:, 0], scores.mean_level + error[:, 1:])


@dataclass(frozen=True)
class Levelled:
    """A cost function shifted to agree with the truth at one design."""

    score: CostFunction
    shift: float
    level_shift: Floats

    @classmethod
    def at(cls, score: CostFunction, sizes: Floats, truth: Performance) -> "Levelled":
        score = score.score if isinstance(score, Levelled) else score
        own = score(sizes[None])
        return cls(score, truth.throughput - own.throughput[0], truth.mean_level - own.mean_level[0])

    def __call__(self, sizes: Floats) -> Scores:
        scores = self.score(sizes)
        return Scores(scores.throughput + self.shift, np.clip(scores.mean_level + self.level_shift, 0, sizes))
