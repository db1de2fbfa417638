"""Observed times, as a scenario keeps them."""

import numpy as np
from numpy.typing import NDArray

from scenarios import limits


def thinned(times: NDArray[np.float64], most: int = limits.MAX_SAMPLES) -> list[float]:
    """Return the times in order. Past `most`, return the means of equal slices, which keep the mean and the tail."""
    times = np.sort(times)
    if times.size > most:
        edges = np.linspace(0, times.size, most + 1)
        totals = np.interp(edges, np.arange(times.size + 1), np.append(0, np.cumsum(times)))
        times = np.diff(totals) / np.diff(edges)
    return [float(f"{time:.6g}") for time in times.tolist()]
