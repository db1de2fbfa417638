"""The checks of Van Oudheusden and Janssens: is a line's output really like one exponential machine's?"""

from typing import NamedTuple

import numpy as np

from evaluators import traits
from evaluators.models import Models
from evaluators.protocol import Flags, Floats
from evaluators.simulation.engines.flow.engine import TRACED_STATIONS, trace
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.estimate import half_width
from evaluators.simulation.replication import Engine, starts
from scenarios.errors import InputError
from scenarios.exponentiality import cox_oakes

_PURPOSE = 3
_EVENTS = 125_000  # in each lane
_GROUPS = 20  # of consecutive spells, whose means are as good as independent
_FEWEST = 100  # spells that a test can rest on

# Their appendix 3 in order: machines down (0) or up (1), then buffers between (-), empty (e) or full (f). It
# prints states 29 and 30 alike; 29 is taken to have machine 2 down.
_PAPER_STATES = (
    "000-- 001-- 010-- 011-- 100-- 101-- 110-- 111-- 010e- 011e- 110e- 111e- 001-e 011-e 101-e 111-e "
    "100f- 101f- 110f- 111f- 010-f 011-f 110-f 111-f 011ee 111ee 010ef 110ef 100ff 110ff 101fe 111fe"
)
_LEVELS = {"-": "between", "e": "empty", "f": "full"}


class Spells(NamedTuple):
    observed: int
    mean: float
    ci95: float
    cv: float
    cox_oakes: float
    p_value: float


class StateTime(NamedTuple):
    number: int | None  # in the paper's appendix 3, which leaves out some states that do occur
    machines: tuple[str, ...]
    buffers: tuple[str, ...]
    share: float


class Checks(NamedTuple):
    """The spells are None if the output stops too seldom, and the states unless there are three machines."""

    up: Spells | None
    down: Spells | None
    states: list[StateTime] | None


def checks(models: Models, sizes: Floats) -> Checks:
    """From a few runs of the line as a flow, less their first tenths."""
    network = models.network
    for trait in traits.found(network, traits.RANDOM_PROCESSING):
        raise InputError(
            f"Line '{network.name}': output has no up and down spells with {trait}. Leave out --checks.",
            field="checks",
        )
    if not len(network.modes.mttf):
        return Checks(None, None, None)
    run = models.planner.run(sizes, Engine.FLUID, 1, 1, 1)
    traced = trace(network, starts(run, models.settings.seeds(_PURPOSE, LANES)), _EVENTS)[_EVENTS // 10 :]
    lengths, running, states, spans = map(np.concatenate, zip(*map(_one_run, traced.T), strict=True))
    three = len(network.machines.rate) == network.buffers + 1 == TRACED_STATIONS and network.is_row
    return Checks(
        _spells(lengths[running]), _spells(lengths[~running]), _states(states, spans) if three else None
    )


def _one_run(traced: Floats) -> tuple[Floats, Flags, Floats, Floats]:
    """The length of each spell and whether it is an up one; then each state and its length."""
    time, flow, state = traced
    spans = np.diff(time)
    lasting = spans > 1e-14 * time[-1]
    begins, up = time[:-1][lasting], flow[:-1][lasting] > 0
    turns = np.flatnonzero(up[1:] != up[:-1]) + 1
    return np.diff(begins[turns]), up[turns[:-1]], state[:-1][lasting], spans[lasting]


def _spells(lengths: Floats) -> Spells | None:
    if len(lengths) < _FEWEST:
        return None
    groups = np.array([group.mean() for group in np.array_split(lengths, _GROUPS)])
    mean = float(lengths.mean())
    return Spells(len(lengths), mean, half_width(groups), float(lengths.std() / mean), *cox_oakes(lengths))


def _states(codes: Floats, spans: Floats) -> list[StateTime]:
    shares = dict.fromkeys(_PAPER_STATES.split(), 0.0)
    numbers = {name: number for number, name in enumerate(shares, 1)}
    times = np.bincount(codes.astype(int), spans) / spans.sum()
    for code in np.flatnonzero(times):
        digits = [code // 36, code // 6 % 6, code % 6]
        name = "".join([*(str(digit // 3) for digit in digits), *("-ef"[digit % 3] for digit in digits[:2])])
        shares[name] = shares.get(name, 0.0) + float(times[code])
    return [
        StateTime(
            numbers.get(name),
            tuple("up" if machine == "1" else "down" for machine in name[:3]),
            tuple(_LEVELS[level] for level in name[3:]),
            share,
        )
        for name, share in shares.items()
    ]
