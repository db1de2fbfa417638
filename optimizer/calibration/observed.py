"""Ways to explain a gap between what a line really makes and what its model does.

Missing output may be short stops that nobody logs, which buffers cure, or slow running, which they do not. Output
beyond the model's may be fewer stops than were given, or faster running. Each explanation changes every station
alike, by the amount that makes the installed line's model reproduce the plant.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import network_of
from optimizer.calibration.roots import root
from optimizer.job import Job
from scenarios.model.scaled import scaled_line
from scenarios.model.scenario import Line
from scenarios.model.stations import NO_CREW, FailureMode, Machine, Station
from scenarios.model.values.distributions import EXPONENTIAL_LIFE, EXPONENTIAL_REPAIR
from scenarios.model.values.units import SECONDS

Cause = Literal["stops", "speed"]  # what an explanation changes
CAUSES: tuple[Cause, Cause] = ("stops", "speed")

_PURPOSE = 710  # of the random numbers
_ROUNDS = 2  # of simulation that correct the formula's level; the second leaves less than the noise
_LONGEST_UNLOGGED_SECONDS = 60.0  # Few plants log a stop that is shorter.
_TIMES_SHORTER = 4  # An unlogged stop is also this many times shorter than the usual logged one.
_LARGEST_GAP = 4.0  # A plant that is this many times off its model has a wrong unit, which nothing explains.

# The limits within which each explanation's amount is sought.
_DOWNTIME_RATIOS = (1e-5, 3.0)  # of the unlogged stops: from next to none to the largest gap
_STOP_FREQUENCIES = (1e-3, 1.0)  # as a share of the given frequency: from next to no stops to all
_SPEEDS = (1 / _LARGEST_GAP**2, _LARGEST_GAP**2)  # wider than the gap, since output may follow speed slowly


class GapExplanation(NamedTuple):
    """A change to every station that makes the model agree with the plant.

    It has a `speed`, or a `stop_frequency`, or a `short_stop` with its `short_stop_every`. The rest are None.
    """

    cause: Cause
    speed: float | None = None  # a factor on each rate
    short_stop: float | None = None  # the mean length of the stops that nobody logs
    short_stop_every: float | None = None  # the mean working time between them
    stop_frequency: float | None = None  # a factor on how often each machine stops

    def applied(self, job: Job) -> Job:
        """Return the same job for the changed line."""
        method = job.models.asked
        if method not in ("decomposition", "simulation"):
            method = "auto"  # The other methods may refuse the changed line.
        return Job(self.changed(job.line), job.time_unit, method, job.models.settings, job.workers)

    def changed(self, line: Line) -> Line:
        """Return the line with this change at every station."""
        every_station = range(len(line.stations))
        if self.speed:
            return scaled_line(line, every_station, rate=self.speed)
        if self.stop_frequency:
            return scaled_line(line, every_station, mttf=1 / self.stop_frequency)
        mode = FailureMode.model_construct(
            name="unlogged short stops",
            mttf=self.short_stop_every,
            mttr=self.short_stop,
            repair=EXPONENTIAL_REPAIR,
            life=EXPONENTIAL_LIFE,
            crew=NO_CREW,
        )
        stations = tuple(_with_mode(station, mode) for station in line.stations)
        return line.model_copy(update={"stations": stations})


def explanations(job: Job, modelled: float, observed: float) -> list[GapExplanation]:
    """Explain the gap between these two throughputs by stops and by speed. One that cannot close it is left out."""
    if not 1 / _LARGEST_GAP < observed / modelled < _LARGEST_GAP:
        return []
    length = _unlogged_stop_length(job)

    def more_stops(downtime_ratio: float) -> GapExplanation:
        return GapExplanation("stops", short_stop=length, short_stop_every=length / downtime_ratio)

    def fewer_stops(frequency: float) -> GapExplanation:
        return GapExplanation("stops", stop_frequency=frequency)

    def other_speed(speed: float) -> GapExplanation:
        return GapExplanation("speed", speed=speed)

    if observed < modelled:
        by_stops = _fitted(job, more_stops, _DOWNTIME_RATIOS, modelled, observed)
    else:
        by_stops = _fitted(job, fewer_stops, _STOP_FREQUENCIES, modelled, observed)
    by_speed = _fitted(job, other_speed, _SPEEDS, modelled, observed)
    return [explanation for explanation in (by_stops, by_speed) if explanation]


def _fitted(
    job: Job,
    explain: Callable[[float], GapExplanation],
    limits: tuple[float, float],
    modelled: float,
    observed: float,
) -> GapExplanation | None:
    """Return `explain(amount)` for the amount within `limits` that gives the observed throughput, if any does.

    The formula finds the amount, and a measurement there corrects the formula's level for the next round.
    """
    installed = job.space.installed

    def by_formula(line: Line) -> float:
        return float(Decomposition(line)(installed[None]).throughput[0])

    def closing_amount(correction: float) -> float | None:
        def gap(amount: float) -> float:
            return correction * by_formula(explain(amount).changed(job.line)) - observed

        return root(gap, *limits)

    amount = closing_amount(modelled / by_formula(job.line))
    for _ in range(_ROUNDS):
        if amount is None or job.workers.out_of_time:
            break
        changed = explain(amount).applied(job)
        (measured,) = changed.models.measure(installed, purpose=_PURPOSE)
        amount = closing_amount(measured.performance.throughput / by_formula(changed.line))
    if amount is None:
        return None
    return explain(amount)


def _unlogged_stop_length(job: Job) -> float:
    """Return the length of a stop that this plant would not log, in the scenario's time unit."""
    modes = network_of(job.line).modes
    longest = _LONGEST_UNLOGGED_SECONDS / SECONDS[job.time_unit]
    if not len(modes.mttr):
        return longest
    usual_logged = float(np.average(modes.mttr, weights=1 / modes.mttf))
    return min(longest, usual_logged / _TIMES_SHORTER)


def _with_mode(equipment: Station | Machine, mode: FailureMode) -> Station | Machine:
    """Return the station or machine with one more failure mode on each of its machines."""
    if isinstance(equipment, Station) and equipment.machines:
        machines = tuple(_with_mode(machine, mode) for machine in equipment.machines)
        return equipment.model_copy(update={"machines": machines})
    modes = equipment.failure_modes
    if equipment.mttr:  # Its only mode is written in its own keys, and moves into the list.
        modes = (
            FailureMode.model_construct(mttf=equipment.mttf, every=equipment.every, mttr=equipment.mttr),
        )
    update = {"mttf": None, "every": None, "mttr": None, "failure_modes": (*modes, mode)}
    return equipment.model_copy(update=update)
