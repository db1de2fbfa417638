"""The checks of Van Oudheusden and Janssens: is a line's output really like one exponential machine's?

A *spell* is an unbroken time in which the line puts something out (up) or nothing (down).
"""

from typing import NamedTuple

import numpy as np

from evaluators import traits
from evaluators.diagnostics.states import StateRun, state_runs
from evaluators.models import Models
from evaluators.protocol import Flags, Floats
from evaluators.simulation.engines.flow.tracing import EMPTY, FULL
from evaluators.simulation.engines.lanes import LANES
from evaluators.simulation.estimate import half_width
from scenarios.errors import InputError
from scenarios.exponentiality import cox_oakes
from scenarios.model.traits import ROUTING, Trait

_PURPOSE = 3  # gives these runs random numbers of their own
_EVENTS = 125_000  # in each run
_GROUPS = 20  # of consecutive spells, whose means are as good as independent
_FEWEST_SPELLS = 100  # that a test can rest on
_PAPER_STATIONS = 3  # in the row whose states the paper lists

# Their appendix 3 in order: machines down (0) or up (1), then buffers between (-), empty (e) or full (f). It
# prints states 29 and 30 alike; 29 is taken to have machine 2 down.
_PAPER_STATES = (
    "000-- 001-- 010-- 011-- 100-- 101-- 110-- 111-- 010e- 011e- 110e- 111e- 001-e 011-e 101-e 111-e "
    "100f- 101f- 110f- 111f- 010-f 011-f 110-f 111-f 011ee 111ee 010ef 110ef 100ff 110ff 101fe 111fe"
)
_MACHINE_WORDS = {"0": "down", "1": "up"}
_BUFFER_WORDS = {"-": "between", "e": "empty", "f": "full"}


class SpellStatistics(NamedTuple):
    """The lengths of the up spells or of the down spells, with the test of whether they are exponential."""

    observed: int
    mean: float
    ci95: float
    cv: float
    cox_oakes: float
    p_value: float


class StateShare(NamedTuple):
    """The share of time that a line of three machines spends in one state."""

    number: int | None  # in the paper's appendix 3, which leaves out some states that do occur
    machines: tuple[str, ...]
    buffers: tuple[str, ...]
    share: float


class OutputChecks(NamedTuple):
    """The results of the paper's checks on one design."""

    up: SpellStatistics | None  # None if the output stops too seldom
    down: SpellStatistics | None
    states: list[StateShare] | None  # None unless the line is a row of three machines


class _Spells(NamedTuple):
    """The whole spells of one run."""

    lengths: Floats
    is_up: Flags


def checks(models: Models, sizes: Floats) -> OutputChecks:
    """Make the paper's checks on the design `sizes`, from a few runs of the line as a flow."""
    network = models.network
    random_processing = traits.found(network, Trait.RANDOM_PROCESSING)
    if random_processing:
        raise InputError(
            f"Line '{network.name}': output has no up and down spells with {random_processing[0]}. "
            "Leave out --checks.",
            field="checks",
        )
    if len(network.modes.mttf) == 0:
        return OutputChecks(None, None, None)

    followed = np.arange(len(network.stations.names))
    is_the_papers_row = len(followed) == _PAPER_STATIONS and not network.has(*ROUTING, Trait.PARALLEL)
    if not is_the_papers_row:
        followed = followed[-1:]
    runs = state_runs(models.planner, sizes, models.settings.seeds(_PURPOSE, LANES), _EVENTS, followed)

    spells = [_output_spells(run) for run in runs]
    lengths = np.concatenate([each.lengths for each in spells])
    is_up = np.concatenate([each.is_up for each in spells])
    states = None
    if is_the_papers_row:
        states = _state_shares(runs)
    return OutputChecks(_statistics(lengths[is_up]), _statistics(lengths[~is_up]), states)


def _output_spells(run: StateRun) -> _Spells:
    is_up = run.paces[-1] > 0
    spell_starts = np.flatnonzero(is_up[1:] != is_up[:-1]) + 1
    return _Spells(np.diff(np.cumsum(run.lengths)[spell_starts - 1]), is_up[spell_starts[:-1]])


def _statistics(lengths: Floats) -> SpellStatistics | None:
    if len(lengths) < _FEWEST_SPELLS:
        return None
    group_means = np.array([group.mean() for group in np.array_split(lengths, _GROUPS)])
    mean = float(lengths.mean())
    statistic, p_value = cox_oakes(lengths)
    return SpellStatistics(
        observed=len(lengths),
        mean=mean,
        ci95=half_width(group_means),
        cv=float(lengths.std() / mean),
        cox_oakes=statistic,
        p_value=p_value,
    )


def _state_shares(runs: list[StateRun]) -> list[StateShare]:
    """Return the share of time in each of the paper's states, followed by the other states that occurred."""
    digits = np.concatenate([3 * run.machines_up + (run.codes & (EMPTY | FULL)) for run in runs], axis=1)
    codes = 6 ** np.arange(_PAPER_STATIONS)[::-1] @ digits
    lengths = np.concatenate([run.lengths for run in runs])
    share_of_code = np.bincount(codes, lengths) / lengths.sum()

    numbers = {name: number for number, name in enumerate(_PAPER_STATES.split(), 1)}
    shares = dict.fromkeys(numbers, 0.0)
    for code in np.flatnonzero(share_of_code).tolist():
        name = _state_name(code)
        shares[name] = shares.get(name, 0.0) + float(share_of_code[code])

    states = []
    for name, share in shares.items():
        machines = tuple(_MACHINE_WORDS[letter] for letter in name[:_PAPER_STATIONS])
        buffers = tuple(_BUFFER_WORDS[letter] for letter in name[_PAPER_STATIONS:])
        states.append(StateShare(numbers.get(name), machines, buffers, share))
    return states


def _state_name(code: int) -> str:
    """Spell the code of a state as in `_PAPER_STATES`.

    The code has a base-6 digit for each station: 3 if it is up, plus 1 if its buffer is empty or 2 if full.
    """
    machines = ""
    buffers = ""
    for digit in np.base_repr(code, 6).zfill(_PAPER_STATIONS):
        up, level = divmod(int(digit), 3)
        machines += str(up)
        buffers += "-ef"[level]
    return machines + buffers[:-1]  # the last station has no buffer
