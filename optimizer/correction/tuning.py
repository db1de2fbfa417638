"""The tuning values of the corrected search, with the reason for each.

Noise and precision are shares of throughput. Seconds are estimated costs, never read from a clock.
"""

from typing import NamedTuple


class Round(NamedTuple):
    """One correction of the formula's slopes."""

    noise: float  # of the sample that measures them
    trust: float  # how far the design may then move, as a share of its sizes
    seconds: float  # the most for all its probes, on a line of ROUND_BUFFERS or fewer
    repeats: int  # the most times that it is run


class Care(NamedTuple):
    """How much simulation a search is worth."""

    rounds: tuple[Round, ...]
    polish_seconds: float  # for descending on a sample afterwards, where steps or parts are large
    exhaustive_seconds: float  # for simulating every design instead
    run_off: bool  # whether the last designs meet on a fresh sample


ROUGHLY = 0.02  # of a typical size: where a descent ends if the formula is still to be corrected

# Setting the level.
LEVEL_PRECISION = 0.004  # the stretch is fitted to a whole curve, which a finer run would hardly move
KINK_PRECISION, KINK_NEAR = (
    0.001,
    0.02,
)  # within this share of the demand or a target, the level decides the answer
LEVEL_TURNS = 4  # a new level moves the design, and that the level; two turns are usually enough
LEVEL_HOLDS = 0.15  # a design that moves by less than this share of its storage keeps its level

# Correcting the slopes. A short round finds the neighbourhood, and a long one the place in it.
ROUNDS = (Round(0.0035, 0.7, 0.25, 3), Round(0.0015, 0.3, 1.25, 1))
SOLE_ROUND = Round(0.0025, 0.5, 0.3, 3)  # for a point on a curve
UNSETTLED = 0.002  # of the ceiling: a move that misses its promise by more is followed by another round
PROBE = 0.12  # of a size, on one side. At 0.2 the error's own bend cost 0.015% of output on ten stations
PROBE_BOTH_WAYS = 0.2  # a bend needs more room to rise above the noise
SLOPES_HOLD = 0.4  # of a size: the formula's error is so straight that earlier slopes hold this far
# On a real line with more, the noise of one long round cost a tenth of a percent of output.
MANY_VARIABLES = 15
LEAST_EFFORT = 0.1  # with less time than this share, slopes would be mostly noise
ROUND_BUFFERS = 20  # longer lines get more time, in proportion

# Searching on simulation alone.
DIRECT_NOISE, DIRECT_SECONDS = 0.002, 0.05  # of the sample for a grid or a named search, for one design
DIRECT_GRID_SECONDS = 30.0  # a grid that was asked for and takes longer runs on the corrected formula
FEW_DESIGNS = 40  # simulating them all costs no more than correcting the formula would
FEW_STEPS = 6  # in a typical buffer: so few that each one matters and slopes mean little
FEW_PARTS = 12  # in a typical buffer: so few that uneven single parts, which no formula sees, decide
POLISH_NOISE, POLISH_LOOKS = (
    0.002,
    3,
)  # of the sample, and how often its time must allow a look at every variable
POLISH_REACH = 0.1  # the corrected formula's answer is seldom further than this from the best
POLISH_GAIN = 5e-5  # in merit; a smaller gain on that sample is its noise

# The run-off.
RUN_OFF_NOISE = 0.0012  # finer than any round, so that it can tell their designs apart
RUN_OFF_SECONDS = 0.15  # for one design
CLOSE_CALL, CLOSE_CALLS = 0.004, 3  # in merit, about the corrected formula's error; and how many take part
MOST_TOGGLED = 30  # buffers; on longer lines one fixed cost is too small a part of the whole

FULL = Care(ROUNDS, 1.5, 1.0, run_off=True)  # for a recommendation
BRIEF = Care((SOLE_ROUND,), 0.0, 0.1, run_off=False)  # for a point on a curve
