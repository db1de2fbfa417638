"""What there is to tell about how a log was read. It grows step by step, and so outlives a refusal."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.dates.stamps import Mask

_SHOWN = 3


class Label(NamedTuple):
    """`kind` is that of most of its rows; `share` is of the downtime that was counted as failure."""

    text: str
    name: str | None  # of a code
    column: str
    kind: str
    known: bool
    rows: int
    share: float


class Account:
    def __init__(self) -> None:
        self.row_numbers: Sequence[int] = ()
        self.reading: list[str] = []
        self.warnings: list[str] = []
        self.left_out: Counter[str] = Counter()
        self.sheets: list[str] = []
        self.sheet: str | None = None
        self.match: Match | None = None
        self.row_kind: str | None = None
        self.date_order: str | None = None
        self.labels: list[Label] = []
        self.machines: dict[str, int] = {}  # and their stops, once those are known

    def rows(self, mask: Mask) -> str:
        """Such as 'row 7' or '12 rows (7, 9, 30, ...)'."""
        positions = np.flatnonzero(mask)
        first = ", ".join(str(self.row_numbers[position]) for position in positions[:_SHOWN])
        if len(positions) == 1:
            return f"row {first}"
        if len(positions) > _SHOWN:
            first += ", ..."
        return f"{len(positions)} rows ({first})"
