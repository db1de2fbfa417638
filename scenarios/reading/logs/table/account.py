"""What there is to tell about how a log was read."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_SHOWN = 3


class Account:
    def __init__(self, row_numbers: Sequence[int]) -> None:
        self.row_numbers = row_numbers
        self.reading: list[str] = []
        self.warnings: list[str] = []
        self.left_out: Counter[str] = Counter()

    def rows(self, mask: NDArray[np.bool_]) -> str:
        """Such as 'row 7' or '12 rows (7, 9, 30, ...)'."""
        positions = np.flatnonzero(mask)
        first = ", ".join(str(self.row_numbers[position]) for position in positions[:_SHOWN])
        if len(positions) == 1:
            return f"row {first}"
        return f"{len(positions)} rows ({first}{', ...' if len(positions) > _SHOWN else ''})"
