"""The rows of a log, gathered column by column."""

from array import array
from collections.abc import Iterable, Sequence
from operator import itemgetter

from scenarios import limits
from scenarios.errors import InputError, Question
from scenarios.reading.logs.table.fields import LENGTHS, MOMENTS, PARTS
from scenarios.reading.sheets.cells import UNCALCULATED, Cell, letters, quoted
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.sheets.dates.stamps import NO_RESULT, Indices, factorized
from scenarios.reading.sheets.table import Table

_BATCH = 500  # rows; so few are gone again before the garbage collector looks at them
_MOST_SHARED = 20_000  # texts of one column, of which each is kept once
_WITH_DIGITS = (*MOMENTS, *LENGTHS, *PARTS)


class Entries:
    """The cells of the columns in use, and of some `spare` ones. A row with one cell filled is a note."""

    def __init__(self, table: Table, spare: Iterable[Contents]) -> None:
        self.table = table
        self.rows = array("q")
        self.notes: list[int] = []
        used = {i for c in table.columns for i in (c.index, c.unit_index) if i is not None}
        self.cells: dict[int, list[Cell]] = {index: [] for index in sorted(used | {c.index for c in spare})}
        self._coded: dict[int, tuple[list[Cell], Indices]] = {}
        self._shared: dict[int, dict[Cell, Cell]] = {index: {} for index in self.cells}
        fewest_filled = min(len(used), 2)
        batch = []
        for number, row in table.records(limits.MAX_LOG_ROWS, None):
            if len(row) - row.count("") < fewest_filled:
                self.notes.append(number)
                continue
            self.rows.append(number)
            batch.append(row)
            if len(batch) == _BATCH:
                self._keep(batch)
        self._keep(batch)
        self._drop_footer()
        if not self.rows:
            raise InputError(f"there are no stops below the header in row {table.header_row}.")

    def _keep(self, batch: list[list[Cell]]) -> None:
        for index, cells in self.cells.items():
            values = list(map(itemgetter(index), batch))
            shared = self._shared[index]
            if len(shared) < _MOST_SHARED:  # Names and reasons repeat; times do not.
                values = list(map(shared.setdefault, values, values))
            cells += values
        batch.clear()

    def _drop_footer(self) -> None:
        """Last rows such as 'Printed by, JS' have no digit where the times stand."""
        times = [self.of(column) for column in self.table.columns if column.field in _WITH_DIGITS]
        while self.rows and not any(_is_figure(cells[-1]) for cells in times):
            self.notes.append(self.rows.pop())
            for cells in self.cells.values():
                cells.pop()
        self.notes.sort()

    @property
    def others(self) -> int:
        """The number of rows that are no entries: notes, totals and repeated headers."""
        return len(self.notes) + len(self.table.totals) + len(self.table.repeated_headers)

    def __len__(self) -> int:
        return len(self.rows)

    def of(self, column: Column | Contents) -> Sequence[Cell]:
        return self.cells[column.index]

    def coded(self, column: Column | Contents) -> tuple[list[Cell], Indices]:
        """Return the distinct cells of a column of names, and each entry's position among them."""
        if column.index not in self._coded:
            self._coded[column.index] = factorized(self.of(column))
            if isinstance(column, Column) and UNCALCULATED in self._coded[column.index][0]:
                raise self.error(column, self.of(column).index(UNCALCULATED), NO_RESULT)
        return self._coded[column.index]

    def error(
        self,
        column: Column,
        position: int,
        message: str,
        quote: bool = True,
        questions: Sequence[Question] = (),
    ) -> InputError:
        if quote:
            message = f"{quoted(self.of(column)[position])} {message}"
        place = f"cell {letters(column.index)}{self.rows[position]}, {column.field}"
        return InputError(f"{place}: {message}.", questions=questions)


def _is_figure(cell: Cell) -> bool:
    return cell == UNCALCULATED or any(char.isdigit() for char in str(cell))
