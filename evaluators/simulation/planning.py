"""Rough figures that decide how a design is simulated: on which engine, from which start, and for how long.

Lengths are amounts of output. Costs are estimates in seconds of one core, computed and never timed, so that the
same input gives the same runs on any computer.
"""

import math
from typing import NamedTuple

import numpy as np

from evaluators.capacity import capacity
from evaluators.decomposition.evaluator import Decomposition
from evaluators.network import Network, network_of
from evaluators.protocol import Floats
from evaluators.simulation.engines.tables import layout
from evaluators.simulation.replication import Engine, Run
from scenarios.errors import InputError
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
    def __init__(self, line: Line | Network) -> None:
        self.network = network = network_of(line)
        self.layout = layout(network)
        self._formula = Decomposition(network)
        self._own = capacity(network).own
        self._jitter = network.stations.processing_cv**2 + (network.stations.end - network.stations.first) - 1
        self.noise = self._noise()

    def _noise(self) -> Noise:
        network, pace = self.network, self._own.min()
        machines, modes = network.machines, network.modes
        weight = machines.rate / np.bincount(machines.station, machines.rate)[machines.station]
        processing = weight * ((network.stations.processing_cv * pace / self._own) ** 2)[machines.station]
        worked = (
            1 / (pace * (1 + network.downtime_ratio)) if network.timed else weight * capacity(network).cycle
        )
        stops = worked[modes.machine] / modes.mttf
        if network.parts and stops.max(initial=0) > _MOST_STOPS_A_PART:
            name = network.stations.names[network.station_of_mode[stops.argmax()]]
            raise InputError(
                f"Line '{network.name}', station '{name}', mttf: it would stop {stops.max():.2g} "
                "times for each part, which cannot be simulated. Check mttf, the rate and on_failure."
            )
        return Noise(stops, stops * modes.mttr * weight[modes.machine] * pace, modes.repair_cv**2, processing)

    def flow_error(self, sizes: Floats) -> Floats:
        """For each design, a bound on the relative error of treating parts as a flow.

        A stop shifts the line by under half a part, and uneven arrivals cost in inverse proportion to the buffer.
        """
        jitter = (self._jitter[:-1] + self._jitter[1:]) / (sizes + 1)
        restarts = self.layout.machines["restart"][self.layout.modes["machine"]]
        return self.noise.stops @ (0.5 + restarts * (1 + self._jitter.max())) + jitter.max(axis=-1, initial=0)

    def engines(self, sizes: Floats, tolerance: float) -> list[Engine]:
        """The quickest engine for each design. Parts run as a flow where that errs by less than `tolerance`."""
        if not self.network.parts:
            return [Engine.FLUID] * len(sizes)
        stations = len(self._own)
        plain = len(self.layout.machines) == stations and not self.layout.timed
        return [
            Engine.FLUID if error < tolerance else Engine.RECURSION if plain and small else Engine.EVENTS
            for error, small in zip(
                self.flow_error(sizes), sizes.max(axis=1, initial=0) * stations < _MOST_HISTORY, strict=True
            )
        ]

    def cost(self, engine: Engine, *, shared: bool = False) -> float:
        """Seconds for each unit of output. With `shared`, many designs run together."""
        stations, stops = len(self._own), float(self.noise.stops.sum())
        machines = len(self.layout.machines)
        if engine is Engine.FLUID:
            return 1e-9 * (stops * (85 * math.sqrt(stations) + 3 * machines) + 1e-12)
        drawing = 30 * np.count_nonzero(self.network.stations.processing_cv) + 40 * stops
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
        parts = 50.0 * len(self.layout.machines) if self.network.parts else 0.0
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
            amounts = np.ceil(amounts / (last := self.layout.stations["up"][-1])) * last
        return Run(self.layout, engine, sizes, levels, amounts)
