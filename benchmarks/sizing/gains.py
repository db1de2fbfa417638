"""The measure of a search: its share of the best gain over the installed design."""

from typing import Any

import numpy as np

from evaluators.protocol import Floats


def sizes_of(result: Any) -> Floats:
    """Return the recommended buffers and pallets of a result's only line."""
    (line,) = result.lines
    return np.array(
        [*(each.size for each in line.buffers), *(each.pallets for each in line.loops)], dtype=float
    )


def share_of_gain(lead: float, width: float | None, best_gain: float) -> str:
    """Write the share of `best_gain` that a design gets which is `lead` better than the best, with its interval."""
    return f"{1 + lead / best_gain:.1%} \N{PLUS-MINUS SIGN} {100 * (width or 0) / best_gain:.1f}"
