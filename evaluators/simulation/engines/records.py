"""The records that every engine keeps for each run: what is drawn at random, and what is summed.

A kernel cannot make objects, so its state is held in tables: numpy arrays of records, whose fields it reads as
attributes. A record names a range of another table's rows by a `first` and an `end`, as in a slice.
"""

import numpy as np

from evaluators.protocol import Integers
from evaluators.simulation.engines.lanes import CACHE_LINE, LANES

NEVER = 1e300  # a time that no run reaches, and an amount that nothing limits
TINY = 1e-300  # guards a divisor that may be 0, and is too small to change any other

# Numba tests a signed index in case it counts from the end. Hot loops write `table[unsigned(i)]` to save that test.
unsigned = np.uint64

# The types of a record's fields. A flag is an `INTEGER` that is 0 or 1.
FLOAT = np.dtype(np.float64)
INTEGER = np.dtype(np.int64)
FLOAT_LANES = np.dtype((np.float64, LANES))
INTEGER_LANES = np.dtype((np.int64, LANES))


def record(**fields: np.dtype) -> np.dtype:
    """Make the type of a record with these fields, in this order."""
    return np.dtype(list(fields.items()), align=True)


def lanes_record(**fields: np.dtype) -> np.dtype:
    """Make a record that fills whole cache lines. List its lanes first, and each then lies on a line of its own."""
    spare_bytes = -record(**fields).itemsize % CACHE_LINE
    if spare_bytes:
        return record(**fields, padding=np.dtype((np.uint8, (spare_bytes,))))
    return record(**fields)


def spans(owners: Integers, count: int) -> tuple[Integers, Integers]:
    """Find the `first` and `end` of each of `count` owners' entries, in a list that is sorted by owner."""
    edges = np.searchsorted(owners, np.arange(count + 1))
    return edges[:-1], edges[1:]


# The kinds of distribution.
CONSTANT, EXPONENTIAL, ERLANG, GAMMA, LOGNORMAL, WEIBULL, SAMPLES = range(7)

# A distribution with its own stream of random numbers.
DRAW = record(
    mean=FLOAT,
    shape=FLOAT,  # of a gamma, an Erlang or a Weibull; for a lognormal, the standard deviation of its logarithm
    scale=FLOAT,  # multiplies each draw of that shape
    kind=INTEGER,
    first=INTEGER,  # `SAMPLES` draws from `samples[first:end]`
    end=INTEGER,
    stream=np.dtype(np.uint64),  # the generator's state
)

# One failure mode of one machine. Its sums all have a mean of zero, and serve as control variates.
MODE = record(
    due=FLOAT,  # the machine's wear at which this mode strikes next
    early=FLOAT,  # less `hazard` times the wear, this is how many more stops came than were to be expected
    hazard=FLOAT,  # 1 / mttf for an exponential life, and 0 for any other
    excess=FLOAT,  # the sum of each repair time less its mean
    clipped=FLOAT,  # the sum of each repair time, cut off at its mean, less `clipped_mean`
    clipped_mean=FLOAT,  # the mean of a repair time that is cut off like that
    machine=INTEGER,
    crew=INTEGER,  # or `NO_CREW`
    life=DRAW,
    repair=DRAW,
)

MACHINE = record(
    rate=FLOAT,  # cycles in a unit of working time
    wear=FLOAT,  # its time up (failures: time), or its time worked at full speed (failures: operation)
    due=FLOAT,  # the wear at which it stops next: the earliest of its modes'
    back_at=FLOAT,  # the time at which its latest repair ends
    excess=FLOAT,  # a control variate: the sum of each processing time less its mean
    scrapped=FLOAT,  # a control variate: the cycles scrapped less their expected number
    since=FLOAT,  # in the events engine, the time up to which its sums are complete
    cycles_counted=FLOAT,  # in the recursion, the cycles that its sums hold
    station=INTEGER,
    first=INTEGER,  # its modes are first:end
    end=INTEGER,
    restart=INTEGER,  # whether a stop loses the work done on a part
    up=INTEGER,  # whether it is up
    crew=INTEGER,  # of the mode that struck last
    processing=DRAW,
    scrap=DRAW,  # its `mean` is the share of cycles that are scrapped
)

# The times are summed over the station's machines.
STATION = record(
    working=FLOAT,
    down=FLOAT,
    starved=FLOAT,
    blocked=FLOAT,
    waiting_for_crew=FLOAT,  # part of `down`
    down_while_idle=FLOAT,  # the part of `down` between two cycles, where machines wear by the clock
    cycles=FLOAT,  # that its machines have finished; a flow has none
    ahead=FLOAT,  # the cycles that it has made before the run starts, for the stock that lies downstream
    first=INTEGER,  # its machines are first:end
    end=INTEGER,
)
STATION_SUMS = ("working", "down", "starved", "blocked", "waiting_for_crew", "down_while_idle", "cycles")

STORE = record(
    stock=FLOAT,  # the integral of its level over time
    empty=FLOAT,  # the time for which it was empty
    full=FLOAT,  # the time for which it was full
    in_hand=FLOAT,  # the integral of its units that machines have yet to put in, or have taken and not begun on
    level=FLOAT,  # the units in it, travelling ones included
    size=FLOAT,
    travel=FLOAT,  # the time that a unit takes to cross it
)
STORE_SUMS = ("stock", "empty", "full", "in_hand")

CREW = record(
    busy=FLOAT,  # the time spent on repairs
    waited=FLOAT,  # the time for which stops waited for the crew
    calls=FLOAT,  # the number of stops
    first=INTEGER,  # `people[first:end]` holds the time at which each of its people is next free
    end=INTEGER,
)
CREW_SUMS = ("busy", "waited", "calls")
