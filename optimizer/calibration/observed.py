"""Ways to explain a gap between what a line really makes and what its model does.

Missing output may be short stops that nobody logs, which buffers cure, or slow running, which they do not. Output
beyond the model's may be fewer stops than were given, or faster running. Each explanation changes every station
alike, by the amount that makes the installed line's model reproduce the plant.
"""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import network_of
from evaluators.protocol import Floats
from optimizer.calibration.roots import root
from optimizer.job import Job
from scenarios.model.scaled import scaled_line
from scenarios.model.scenario import Line
from scenarios.model.stations import NO_CREW, FailureMode, Machine, Station
from scenarios.model.values.distributions import EXPONENTIAL_LIFE, EXPONENTIAL_REPAIR
from scenarios.model.values.units import SECONDS

Cause = Literal["stops", "speed"]
CAUSES: tuple[Cause, Cause] = ("stops", "speed")

_PURPOSE = 710
_ROUNDS = 2  # of simulation that correct the formula's level; the second leaves less than the noise
_LONGEST_UNLOGGED = 60.0  # seconds. Few plants log a stop that is shorter
_SHORTER = 4  # an unlogged stop is also this many times shorter than the usual logged one
_FURTHEST = 4.0  # a plant this many times off its model has a wrong unit, not a reading
_DOWNTIME_RATIOS = (1e-5, 3.0)
_RAREST = 1e-3  # as a share of the given frequency: next to no stops


class Explanation(NamedTuple):
    """Only the fields of its kind are set."""

    cause: Cause
    speed: float | None = None
    short_stop: float | None = None
    short_stop_every: float | None = None
    stop_frequency: float | None = None

    def applied(self, job: Job) -> Job:
        """An exact model may not take the changed line, so the method is then chosen anew."""
        method = job.models.asked if job.models.asked in ("decomposition", "simulation") else "auto"
        return Job(self.changed(job.line), job.time_unit, method, job.models.settings, job.workers)

    def changed(self, line: Line) -> Line:
        everywhere = range(len(line.stations))
        if self.speed:
            return scaled_line(line, everywhere, rate=self.speed)
        if self.stop_frequency:
            return scaled_line(line, everywhere, mttf=1 / self.stop_frequency)
        mode = FailureMode.model_construct(
            name="unlogged short stops",
            mttf=self.short_stop_every,
            mttr=self.short_stop,
            repair=EXPONENTIAL_REPAIR,
            life=EXPONENTIAL_LIFE,
            crew=NO_CREW,
        )
        return line.model_copy(update={"stations": tuple(_with_mode(each, mode) for each in line.stations)})


def explanations(job: Job, modelled: float, observed: float) -> list[Explanation]:
    """Those of the two that can close the gap."""
    if not 1 / _FURTHEST < observed / modelled < _FURTHEST:
        return []
    short = _short_stop(job)
    kinds: list[tuple[Callable[[float], Explanation], tuple[float, float]]] = [
        (
            lambda ratio: Explanation("stops", short_stop=short, short_stop_every=short / ratio),
            _DOWNTIME_RATIOS,
        )
        if observed < modelled
        else (lambda share: Explanation("stops", stop_frequency=share), (_RAREST, 1.0)),
        (lambda speed: Explanation("speed", speed=speed), (1 / _FURTHEST**2, _FURTHEST**2)),
    ]
    found = (_fitted(job, explain, limits, modelled, observed) for explain, limits in kinds)
    return [each for each in found if each]


def _fitted(
    job: Job,
    explain: Callable[[float], Explanation],
    limits: tuple[float, float],
    modelled: float,
    observed: float,
) -> Explanation | None:
    """The formula finds the amount, and a measurement there corrects the formula's level for the next round."""
    sizes: Floats = job.space.installed

    def formula(line: Line) -> float:
        return float(Decomposition(line)(sizes[None]).throughput[0])

    def amount(level: float) -> float | None:
        return root(lambda x: level * formula(explain(x).changed(job.line)) - observed, *limits)

    found = amount(modelled / formula(job.line))
    for _ in range(_ROUNDS):
        if found is None or job.workers.out_of_time:
            break
        changed = explain(found).applied(job)
        (measured,) = changed.models.measure(sizes, purpose=_PURPOSE)
        found = amount(measured.performance.throughput / formula(changed.line))
    return None if found is None else explain(found)


def _short_stop(job: Job) -> float:
    modes, longest = network_of(job.line).modes, _LONGEST_UNLOGGED / SECONDS[job.time_unit]
    usual = float(np.average(modes.mttr, weights=1 / modes.mttf)) if len(modes.mttr) else math.inf
    return min(longest, usual / _SHORTER)


def _with_mode(part: Station | Machine, mode: FailureMode) -> Station | Machine:
    """With one more way to stop on each of its machines."""
    if machines := getattr(part, "machines", ()):
        return part.model_copy(update={"machines": tuple(_with_mode(each, mode) for each in machines)})
    own = {key: getattr(part, key) for key in ("mttf", "every", "mttr")}
    modes = (FailureMode.model_construct(**own),) if part.mttr else part.failure_modes
    return part.model_copy(update=dict.fromkeys(own) | {"failure_modes": (*modes, mode)})
