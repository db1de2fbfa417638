"""How much simulation the corrected search spends, and on what.

Noise is a share of throughput. Seconds are estimated costs, never read from a clock.
"""

from typing import NamedTuple


class Round(NamedTuple):
    """One correction of the formula's slopes, and the move that follows it."""

    noise: float  # of the sample that measures the slopes
    trust: float  # how far the design may then move, as a share of its sizes
    seconds: float  # the most for all its probes, before the user's effort and the line's length are counted
    repeats: int  # the most times that it is run


class Schedule(NamedTuple):
    """The stages of a corrected search, and the time for each."""

    rounds: tuple[Round, ...]
    extra_rounds: int  # the most times that the last is run again, while its noise costs a part of the gain
    polish_seconds: float  # for descending on a sample afterwards, where steps or parts are large
    exhaustive_seconds: float  # for simulating every design instead
    run_off: bool  # whether the design then meets its rivals on fresh samples


# For a recommendation. A short round finds the neighbourhood, and a long one the place in it.
FULL = Schedule(
    rounds=(
        Round(noise=0.0035, trust=0.7, seconds=0.25, repeats=3),
        Round(noise=0.0015, trust=0.3, seconds=1.25, repeats=1),
    ),
    extra_rounds=2,
    polish_seconds=1.5,
    exhaustive_seconds=1.0,
    run_off=True,
)

# For a point on a curve.
BRIEF = Schedule(
    rounds=(Round(noise=0.0025, trust=0.5, seconds=0.3, repeats=3),),
    extra_rounds=0,
    polish_seconds=0.0,
    exhaustive_seconds=0.1,
    run_off=False,
)

ROUGH_RESOLUTION = 0.02  # of a typical size: where a descent ends if the formula is still to be corrected
