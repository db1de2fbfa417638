"""Faster convergence, by extrapolating to where the last three sweeps are heading (Aitken's method).

If each step is s times the one before, the rest add up to s / (1 - s) times the last. That also holds for a negative
s, where the sweeps swing about their answer: the extrapolation then goes back to between the last two. One s is
fitted to all the hindrances, whose steps are measured as shares of the pseudo-machine that they are part of.

Throughout, `states` is one design's (ports,) of `pseudo_machines.PORT_STATE`.
"""

from evaluators.compiled import Table, inlined
from evaluators.decomposition.stations import FIGURES, VARIANCE

_EXTRAPOLATE_EVERY = 5  # sweeps: two for the last extrapolation to settle, and three to show the next
_EXTRAPOLATE_UNTIL = 1000  # sweeps. If they have not settled by then, plain steps have their turn
_DAMP_AFTER = 100  # sweeps. A design that needs more may be swinging too widely, so its steps are shortened
_LEAST_STEP_RATIO = 0.3  # steps that shrink faster than this from sweep to sweep need no extrapolation
_MOST_STEP_RATIO = 0.995  # so that an extrapolation stands for at most 200 sweeps
_LONGEST_MOVE = 0.3  # as a share of any one figure; further out the steps are not linear
_NEGLIGIBLE = 1e-9  # of a typical figure, which is 1: smaller ones do not hold an extrapolation back


@inlined
def accelerate(states: Table, sweeps: int) -> None:
    """Prepare a design's hindrances for its next sweep, after so many `sweeps`."""
    until_extrapolation = -sweeps % _EXTRAPOLATE_EVERY
    if sweeps > _DAMP_AFTER:
        _damp(states, sweeps)
    if until_extrapolation == 0 and sweeps < _EXTRAPOLATE_UNTIL:
        _extrapolate(states)

    # Keep the hindrances only where a later call will read them.
    if sweeps >= _DAMP_AFTER:
        for state in states:
            for k in range(FIGURES):
                state.before_sweep[k] = state.hindrance[k]
    if 1 <= until_extrapolation <= 2:
        for state in states:
            for k in range(FIGURES):
                state.history[until_extrapolation - 1, k] = state.hindrance[k]


@inlined
def _damp(states: Table, sweeps: int) -> None:
    """Take back part of the last step: a half at first, then two thirds, and so on."""
    taken_back = 1 - 1 / (1 + sweeps // _DAMP_AFTER)
    for state in states:
        for k in range(FIGURES):
            state.hindrance[k] += (state.before_sweep[k] - state.hindrance[k]) * taken_back


@inlined
def _extrapolate(states: Table) -> None:
    """Fit s by least squares, as (last step . previous step) / |previous step|^2, and move the hindrances on.

    The VARIANCE of a hindrance can have either sign. It is moved with the rest, but has no part in the fit.
    """
    dot = 0.0
    squared_length = 0.0
    longest_step = 0.0
    for state in states:
        for k in range(VARIANCE):
            scale = 1 / (state.own[k] + state.hindrance[k] + _NEGLIGIBLE)
            last_step = (state.hindrance[k] - state.history[0, k]) * scale
            previous_step = (state.history[0, k] - state.history[1, k]) * scale
            dot += last_step * previous_step
            squared_length += previous_step * previous_step
            longest_step = max(longest_step, abs(last_step))

    if squared_length > 0 and abs(dot) > _LEAST_STEP_RATIO * squared_length:
        step_ratio = min(dot / squared_length, _MOST_STEP_RATIO)
        steps_ahead = min(step_ratio / (1 - step_ratio), _LONGEST_MOVE / longest_step)
        for state in states:
            for k in range(FIGURES):
                moved = state.hindrance[k] + steps_ahead * (state.hindrance[k] - state.history[0, k])
                if k != VARIANCE:
                    moved = max(moved, 0.0)
                state.hindrance[k] = moved
