"""The tuning values of the corrected search, with the reason for each.

Noise and precision are shares of throughput. Seconds are estimated costs, never read from a clock.
"""

from typing import NamedTuple


class Sample(NamedTuple):
    """A short simulation that every design meets alike."""

    noise: float  # what one typical station may add to a score
    share: float  # of the time that a round allows one design


class Round(NamedTuple):
    """One correction of the formula's slopes."""

    noise: float  # of the sample that measures them
    trust: float  # how far the design may then move, as a share of its sizes


# Setting the level.
LEVEL_PRECISION = 0.002  # the stretch is fitted to a whole curve, which a finer run would hardly move
LEVEL_TURNS = 4  # a new level moves the design, and that the level; two turns are usually enough
LEVEL_HOLDS = 0.15  # a design that moves by less than this share of its storage keeps its level

# Correcting the slopes. Each round halves the noise, since the one before has halved the distance to go.
ROUNDS = (Round(0.005, 0.7), Round(0.0025, 0.4), Round(0.0013, 0.25))
SOLE_ROUND = ROUNDS[1]  # before a search that the user named
PROBE = 0.2  # of a typical size: wide enough to rise above the noise, narrow enough to be a slope
ROUND_SECONDS, ROUND_BUFFERS = 4.0, 20  # the most for a round on so many buffers; more for more

# Searching on simulation alone.
DIRECT_NOISE, DIRECT_SECONDS = 0.002, 0.05  # of the sample for a grid or a named search, for one design
DIRECT_GRID_SECONDS = 30.0  # a grid that was asked for and takes longer runs on the corrected formula
FEW_STEPS = 6  # in a typical buffer: so few that each one matters and slopes mean little
FEW_PARTS = 12  # in a typical buffer: so few that uneven single parts, which no formula sees, decide
POLISHES = (Sample(0.004, 0.1), Sample(0.0015, 0.4))  # a short sample for the way, a long one for the end
POLISH_REACH = 0.2  # the formula's answer is seldom further than this from the best
POLISH_ROUNDS = 2  # rounds' worth of time for each polish

# The run-off.
RUN_OFF_NOISE = 0.001  # finer than any round, so that it can tell their designs apart
RUN_OFF_DESIGNS = 8  # that share one round's time
LATEST = 2  # earlier designs that take part, in case the last rounds followed noise
CLOSE_CALL, CLOSE_CALLS = 0.004, 3  # in merit, about the corrected formula's error; and how many take part
MOST_TOGGLED = 30  # buffers; on longer lines one fixed cost is too small a part of the whole
