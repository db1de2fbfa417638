"""What each instruction of `lanes` does, written in NumPy. Kernels call these when the compiler is off."""

from typing import Any

import numpy as np

LANES = 8


class _Vector(np.ndarray):
    """Lanes or a mask. It is a value, as a number is: `a += b` makes a new one, and leaves the old one to others."""

    def _not_in_place(self, other: Any) -> Any:
        return NotImplemented  # Python then takes `a = a + b`.

    __iadd__ = __isub__ = __imul__ = __itruediv__ = __iand__ = __ior__ = _not_in_place

    def __ne__(self, other: Any) -> Any:
        """Like every comparison of lanes, this is false where either side is NaN."""
        return (self < other) | (self > other)


def spread(number: float) -> Any:
    return np.full(LANES, number, np.float64).view(_Vector)


def where(mask: Any, chosen: Any, otherwise: Any) -> Any:
    return np.where(mask, chosen, otherwise).astype(np.float64).view(_Vector)


def bits(mask: Any) -> int:
    return int(np.packbits(mask, bitorder="little")[0])


def trailing_zeros(number: int) -> int:
    lowest_bit = int(number & -number)
    return lowest_bit.bit_length() - 1


def load(cell: Any) -> Any:
    return cell.flat[:LANES].view(_Vector)


def save(cell: Any, value: Any) -> None:
    cell.flat[:LANES] = value


def gather(ring: Any, row: int, lags: Any, row_mask: int) -> Any:
    rows = (row - lags[:LANES]) & row_mask
    return ring[rows, np.arange(LANES)].view(_Vector)
