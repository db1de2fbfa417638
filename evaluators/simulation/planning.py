"""Rough figures that decide how a design is simulated: on which engine, from which start, and for how long.

Lengths are amounts of output. Costs are estimates in seconds of one core, computed and never timed, so that the
same input gives the same runs on any computer.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.capacity import nominal_rate, own_rate, working_time
from evaluators.decomposition.evaluator import Decomposition
from evaluators.protocol import Floats
from evaluators.simulation.engines.tables import layout
from evaluators.simulation.replication import Engine, Run
from scenarios.errors import InputError
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line

_MOST_STOPS_A_PART = 1e4
_MOST_HISTORY = 2**19  # departure times that the recursion may keep for one design


class Noise(NamedTuple):
    """The sources of randomness, for each unit of output."""

    stops: Floats  # for each failure mode: how often it strikes
    loss: Floats  # for each failure mode: the share of the line's time that its repairs could take
    repair_scv: Floats  # for each failure mode
    processing: Floats  # for each machine: the relative variance that its processing times add

    @property
    def by_mode(self) -> Floats:
        return self.loss**2 * (1 + self.repair_scv) / self.stops

    @property
    def total(self) -> float:
        """A run of length X without buffers would give throughput a relative variance of about this / X."""
        return float(self.by_mode.sum() + self.processing.sum())


class Planner:
    def __init__(self, line: Line) -> None:
        self.line = line
        self.layout = layout(line)
        self._formula = Decomposition(line)
        self._own = np.array([own_rate(line, station) for station in line.stations])
        self._jitter = np.array([s.processing.cv**2 + len(fleet(s)) - 1 for s in line.stations])
        self.noise = self._noise()

    def _noise(self) -> Noise:
        line, pace = self.line, self._own.min()
        modes, processing = [], []
        for station, own in zip(line.stations, self._own, strict=True):
            for unit in fleet(station):
                weight = unit.rate / nominal_rate(station)
                processing.append(weight * (station.processing.cv * pace / own) ** 2)
                worked = weight * working_time(line, station, unit)
                if line.failures == "time":
                    worked = 1 / (pace * (1 + unit.downtime_ratio))
                for mode in unit.modes:
                    stops = worked / mode.mttf
                    if line.flow == "parts" and stops > _MOST_STOPS_A_PART:
                        raise InputError(
                            f"Line '{line.name}', station '{station.name}', mttf: it would stop {stops:.2g} "
                            "times for each part, which cannot be simulated. Check mttf, the rate and on_failure."
                        )
                    modes.append((stops, stops * mode.mttr * weight * pace, mode.repair.cv**2))
        stops_by_mode, loss, scv = np.array(modes).reshape(-1, 3).T
        return Noise(stops_by_mode, loss, scv, np.array(processing))

    def flow_error(self, sizes: Floats) -> Floats:
        """For each design, a bound on the relative error of treating parts as a flow.

        A stop shifts the line by under half a part, and uneven arrivals cost in inverse proportion to the buffer.
        """
        jitter = (self._jitter[:-1] + self._jitter[1:]) / (sizes + 1)
        restarts = self.layout.machines["restart"][self.layout.modes["machine"]]
        return self.noise.stops @ (0.5 + restarts * (1 + self._jitter.max())) + jitter.max(axis=-1, initial=0)

    def engines(self, sizes: Floats, tolerance: float) -> list[Engine]:
        """The quickest engine for each design. Parts run as a flow where that errs by less than `tolerance`."""
        if self.line.flow == "fluid":
            return [Engine.FLUID] * len(sizes)
        stations = len(self.line.stations)
        plain = len(self.layout.machines) == stations and not self.layout.timed
        return [
            Engine.FLUID if error < tolerance else Engine.RECURSION if plain and small else Engine.EVENTS
            for error, small in zip(
                self.flow_error(sizes), sizes.max(axis=1, initial=0) * stations < _MOST_HISTORY, strict=True
            )
        ]

    def cost(self, engine: Engine, *, shared: bool = False) -> float:
        """Seconds for each unit of output. With `shared`, many designs run together."""
        stations, stops = len(self.line.stations), float(self.noise.stops.sum())
        machines = len(self.layout.machines)
        if engine is Engine.FLUID:
            return 1e-9 * (stops * (85 * math.sqrt(stations) + 3 * machines) + 1e-12)
        drawing = 30 * sum(not s.processing.constant for s in self.line.stations) + 40 * stops
        if engine is Engine.EVENTS:
            return 1e-9 * (drawing + stations * (45 + 1.5 * machines))
        return 1e-9 * (drawing / 16 + stations if shared else drawing + 2.5 * stations)

    def settling(self, sizes: Floats) -> float:
        """About how much output it takes for the line to forget how it started.

        Levels wander like a diffusion across the buffers, or as far as a gap in net rates lets them.
        """
        memory = self._typical_gap()
        if not self.noise.total:
            return 100.0 + 4 * len(self.layout.machines) + 2 * float(np.minimum(sizes, 1e4).sum())
        variance = 2 * self.noise.total / len(self._own)
        reach = np.minimum(sizes, 4 * variance / (np.abs(self._drift()) + 1e-12)).sum()
        parts = 50.0 * len(self.layout.machines) if self.line.flow == "parts" else 0.0
        return 15 * memory + reach**2 / (10 * variance) + 3 * reach + parts

    def _typical_gap(self) -> float:
        """Output between two stops of a mode, or during a long one, weighted by the noise that the mode makes."""
        noise = self.noise
        if not len(noise.stops):
            return 0.0
        gaps = (1 + noise.loss * (1 + noise.repair_scv)) / noise.stops
        return float(noise.by_mode @ gaps / noise.total)

    def _drift(self) -> Floats:
        """For each buffer, how much more its supply could make than its demand, as a share of throughput."""
        supply, demand = np.minimum.accumulate(self._own), np.minimum.accumulate(self._own[::-1])[::-1]
        return (supply[:-1] - demand[1:]) / self._own.min()

    def run(self, sizes: Floats, engine: Engine, warm_up: float, length: float, batches: int) -> Run:
        """A run that starts from the decomposition's mean levels, which leaves the warm-up little to do."""
        levels = np.clip(self._formula(sizes[None]).mean_level[0], 0, sizes)
        amounts = np.array([warm_up, *[length / batches] * batches])
        if engine is not Engine.FLUID:
            levels = levels.round()
            amounts[0] += levels.sum() * (engine is Engine.RECURSION)
            # Whole rounds of the last station's machines, which may finish in step.
            amounts = np.ceil(amounts / (last := len(fleet(self.line.stations[-1])))) * last
        return Run(self.layout, engine, sizes, levels, amounts)
