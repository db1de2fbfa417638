"""The records that the engines work on."""

import numpy as np

CONSTANT, EXPONENTIAL, ERLANG, GAMMA, LOGNORMAL, SAMPLES = range(6)
STARVED, BUSY, BLOCKED = range(3)


def _record(floats: str, integers: str, *more: tuple[str, object]) -> np.dtype:
    fields: list = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype([*fields, *more], align=True)


# A distribution with its own stream of random numbers. `shape` and `scale` depend on `kind`; SAMPLES draws from
# `samples[first:end]`.
DRAW = _record("mean shape scale", "kind first end", ("stream", "u8"))

# `due` is the machine's wear at which the mode strikes next. `stops`, `excess` and `clipped` sum what was
# drawn, for the control variates: the count, each repair less its mean, and each repair cut off at its mean,
# less the mean of that (`clipped_mean`).
MODE = _record("due clipped_mean stops excess clipped", "machine", ("life", DRAW), ("repair", DRAW))

# `wear` is time up (failures: time) or time worked at full speed (failures: operation). `due` is the earliest of
# its modes', and `back_at` the end of its latest repair. `excess` sums each processing time less its mean.
MACHINE = _record(
    "rate wear due back_at excess since", "station first end restart up state queued", ("processing", DRAW)
)

# A station with the buffer after it. `level` is the buffer's content and `ahead` what the station has made for
# the buffers downstream before the run starts. The first seven fields are sums over time; the four shares are
# summed over the station's machines.
SUMS = ("working", "down", "starved", "blocked", "stock", "empty", "full")
STATION = _record(
    " ".join(SUMS) + " level size ahead since capacity up broken flow supply pace net worn life back_at when",
    "first end next breaking mending is_empty is_full held_upstream idle waiting",
)
