"""The waits in a plant's log beside those of its model, which was fitted to the stops alone."""

import math
from typing import Literal, NamedTuple

import numpy as np

from evaluators.diagnostics.states import logged_shares, state_log
from evaluators.protocol import BLOCKED, STARVED, Floats, Performance
from optimizer.job import Job
from scenarios.model.fleet import fleet
from scenarios.model.scenario import Line

WaitKind = Literal["starved", "blocked", "waiting"]  # The last is for a log that names no side.

# Two shares of time agree if they differ by no more than the sum of three allowances.
_LEAST_GAP = 0.005  # of all time, which is what two throughputs may differ by
_MODEL_GAP = 0.1  # of the share, for what no model has, like a sensor's delay. Half the room adds 20 to 40%.
_LUCK = 2.5  # of the share, over the root of the number of stops, for which of them happened to meet


class WaitGap(NamedTuple):
    """One share of time, as logged and as modelled. `excess` is above 1 if they disagree."""

    excess: float
    station: str
    kind: WaitKind
    logged: float
    modelled: float

    @property
    def agrees(self) -> bool:
        return self.excess <= 1


class ModelledWaits(NamedTuple):
    """Each station's shares of time, as the plant's log would have them. `worst` is furthest from that log."""

    starved: Floats
    blocked: Floats
    worst: WaitGap


def modelled_waits(job: Job, installed: Performance) -> ModelledWaits | None:
    """Log the installed line as its plant was logged. Return None if that log had no waits."""
    logged = [station.logged_waits for station in job.line.stations if station.logged_waits]
    if not logged:
        return None
    if any(waits.stop_and_go for waits in logged) and installed.shares is not None:
        starved, blocked = installed.shares[:, [STARVED, BLOCKED]].T
    else:
        log = state_log(job.models.planner, job.space.installed, job.models.settings)
        _, _, starved, blocked = logged_shares(job.models.network, log)
    if np.isnan(starved + blocked).any():
        return None
    return ModelledWaits(starved, blocked, max(_gaps(job.line, starved, blocked)))


def _gaps(line: Line, starved: Floats, blocked: Floats) -> list[WaitGap]:
    stops = sum(mode.stops or 0 for station in line.stations for mode in fleet(station)[0].modes)
    relative = _MODEL_GAP + _LUCK / math.sqrt(max(stops, 1))
    gaps = []
    for i, station in enumerate(line.stations):
        waits = station.logged_waits
        if waits is None:
            continue
        pairs: dict[WaitKind, tuple[float, float]] = {"waiting": (waits.total, starved[i] + blocked[i])}
        if waits.starved is not None and waits.blocked is not None:
            pairs = {"starved": (waits.starved, starved[i]), "blocked": (waits.blocked, blocked[i])}
        for kind, (logged, modelled) in pairs.items():
            allowed = _LEAST_GAP + relative * max(logged, modelled)
            gaps.append(
                WaitGap(abs(logged - modelled) / allowed, station.name, kind, logged, float(modelled))
            )
    return gaps
