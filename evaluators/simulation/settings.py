"""What the user chooses about a simulation."""

from dataclasses import dataclass

import numpy as np

from evaluators.runner import IN_TURN, Runner
from evaluators.simulation.engines.lanes import LANES

WORK_CAP = 30.0  # estimated seconds of one core for one design, at an effort of 1
ROUND = 2 * LANES  # replications are added in multiples of this, which fill the lanes of two cores

_ROUGH = 0.004  # a precision at which half as many replications will do for a start
_MOST = 640  # replications at an effort of 1, which bounds the memory of their sums


@dataclass(frozen=True)
class Settings:
    """The seed, the precision and the effort of a simulation, and who runs its tasks."""

    seed: int = 0
    precision: float = 0.001  # the half-width of the 95% interval, as a share of throughput
    effort: float = 1.0  # multiplies the cap on work
    runner: Runner = IN_TURN
    enough: float = 0.0  # a coarser precision that will do, if the work runs out

    @property
    def first_round(self) -> int:
        """The fewest replications that an interval rests on."""
        if self.precision >= _ROUGH:
            return ROUND
        return 2 * ROUND

    @property
    def most_replications(self) -> float:
        """The most replications of one measurement. More effort buys both more of them and longer ones."""
        return _MOST * max(self.effort, 1) ** 0.5

    def seeds(self, purpose: int, count: int) -> list[int]:
        """The seeds of the first `count` replications. Each purpose has its own."""
        return np.random.SeedSequence([self.seed, purpose]).generate_state(count, np.uint64).tolist()
