"""The tuning values of the corrected search, with the reason for each.

Noise and precision are shares of throughput. Seconds are estimated costs, never read from a clock.
"""

from typing import NamedTuple


class Sample(NamedTuple):
    """A short simulation that every design meets alike."""

    noise: float  # what one typical station may add to a score
    seconds: float  # the most for a look at every variable both ways


class Round(NamedTuple):
    """One correction of the formula's slopes."""

    noise: float  # of the sample that measures them
    trust: float  # how far the design may then move, as a share of its sizes
    seconds: float  # the most for all its probes, on a line of ROUND_BUFFERS or fewer


class Care(NamedTuple):
    """How much simulation a search is worth."""

    rounds: tuple[Round, ...]
    polishes: tuple[Sample, ...]
    exhaustive_seconds: float  # for simulating every design instead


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
ROUNDS = (Round(0.0035, 0.7, 0.5), Round(0.0015, 0.3, 2.0))
SOLE_ROUND = Round(0.0025, 0.4, 2.0)  # for a point on a curve
MOST_REPEATS = 3  # of the short round, while each ends at the edge of what it trusts
PROBE = 0.2  # of a size: wide enough to rise above the noise, narrow enough to be a slope
SLOPES_HOLD = 0.4  # of a size: the formula's error is so straight that earlier slopes hold this far
ROUND_BUFFERS = 20  # longer lines get more time, in proportion

# Searching on simulation alone.
DIRECT_NOISE, DIRECT_SECONDS = 0.002, 0.05  # of the sample for a grid or a named search, for one design
DIRECT_GRID_SECONDS = 30.0  # a grid that was asked for and takes longer runs on the corrected formula
FEW_DESIGNS = 40  # simulating them all costs no more than correcting the formula would
FEW_STEPS = 6  # in a typical buffer: so few that each one matters and slopes mean little
FEW_PARTS = 12  # in a typical buffer: so few that uneven single parts, which no formula sees, decide
POLISHES = (Sample(0.004, 0.4), Sample(0.0015, 1.6))  # a short sample for the way, a long one for the end
POLISH_REACH = 0.2  # the formula's answer is seldom further than this from the best
POLISH_SECONDS = 8.0  # for each polish

# The run-off.
RUN_OFF_NOISE = 0.001  # finer than any round, so that it can tell their designs apart
RUN_OFF_SECONDS = 0.5  # for one design
CLOSE_CALL, CLOSE_CALLS = 0.004, 3  # in merit, about the corrected formula's error; and how many take part
MOST_TOGGLED = 30  # buffers; on longer lines one fixed cost is too small a part of the whole

FULL = Care(ROUNDS, POLISHES, 5.0)  # for a recommendation
BRIEF = Care((SOLE_ROUND,), POLISHES[:1], 0.5)  # for a point on a curve
