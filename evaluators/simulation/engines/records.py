"""The records that every engine keeps for each run: what is drawn, and what is summed."""

import numpy as np

from evaluators.protocol import Integers
from evaluators.simulation.engines.lanes import LANES

CONSTANT, EXPONENTIAL, ERLANG, GAMMA, LOGNORMAL, WEIBULL, SAMPLES = range(7)
NEVER = 1e300  # a time that no run reaches, and an amount that nothing limits


def record(floats: str, integers: str = "", **more: np.dtype) -> np.dtype:
    """Doubles and whole numbers with these names."""
    fields: list = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype([*fields, *more.items()], align=True)


def lanes_record(lanes: str, counts: str = "", floats: str = "", integers: str = "") -> np.dtype:
    """A double or a count for each lane, and then values common to all lanes, padded to whole cache lines."""
    fields: list = [(name, "f8", LANES) for name in lanes.split()]
    fields += [(name, "i8", LANES) for name in counts.split()]
    common = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    padding = [("padding", "i8", spare)] if (spare := -len(common) % LANES) else []
    return np.dtype([*fields, *common, *padding], align=True)


def spans(owners: Integers, count: int) -> tuple[Integers, Integers]:
    """The `first` and `end` of each of `count` owners' entries, in a list that is sorted by owner."""
    edges = np.searchsorted(owners, np.arange(count + 1))
    return edges[:-1], edges[1:]


# A distribution with its own stream of random numbers. `shape` and `scale` depend on `kind`; SAMPLES draws from
# `samples[first:end]`.
DRAW = record("mean shape scale", "kind first end", stream=np.dtype("u8"))

# `due` is the machine's wear at which the mode strikes next. The rest is for the control variates. `early` less
# `hazard` times the wear says how many more stops came than were to be expected. `excess` sums each repair less its
# mean, and `clipped` each repair cut off at its mean, less the mean of that (`clipped_mean`).
MODE = record("due early hazard excess clipped clipped_mean", "machine crew", life=DRAW, repair=DRAW)

# `rate` is in cycles. `wear` is time up (failures: time) or time worked at full speed (failures: operation). `due` is
# the earliest of its modes', `crew` that of the mode that struck last, and `back_at` the end of that repair. `excess`
# sums each processing time less its mean, and `scrapped` the cycles scrapped less their expected number.
MACHINE = record(
    "rate wear due back_at excess scrapped since",
    "station first end restart up crew",
    processing=DRAW,
    scrap=DRAW,
)

# Times, summed over the station's machines first:end. `waiting` for a crew is part of `down`. `ahead` is the cycles
# that it has made before the run starts, for the stock that lies downstream.
STATION_SUMS = ("working", "down", "starved", "blocked", "waiting")
STATION = record(" ".join(STATION_SUMS) + " ahead", "first end")

# The integral of its level over time, and its times empty and full. `level` counts travelling units too.
STORE_SUMS = ("stock", "empty", "full")
STORE = record(" ".join(STORE_SUMS) + " level size travel")

# Repair time, waiting time and stops. `people[first:end]` holds the time at which each of them is next free.
CREW_SUMS = ("busy", "waited", "calls")
CREW = record(" ".join(CREW_SUMS), "first end")
