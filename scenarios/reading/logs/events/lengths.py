"""The duration column of a log."""

import numpy as np
from numpy.typing import NDArray

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.logs.clock.stamps import DAY, Floats, factorized
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.sheets.cells import is_blank, plain, quoted
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.durations import check_typed_as_hours, seconds
from scenarios.reading.sheets.labels import stated_unit
from scenarios.reading.sheets.numbers import Numbers
from scenarios.reading.sheets.unit_cells import unit_in_row

_OPEN = ("open", "ongoing", "active", "offen", "läuft", "laufend")


def stated_lengths(entries: Entries, column: Column, mark: str | None, wanted: NDArray[np.bool_]) -> Floats:
    """The durations in seconds of the `wanted` entries; NaN for the others and for blanks."""
    column.unit = column.unit or (unit if (unit := stated_unit(column.header)) and unit.time else None)
    cells = entries.of(column)
    units = entries.cells[column.unit_index] if column.unit_index is not None else None
    positions = np.flatnonzero(wanted)
    pairs, codes = factorized([(cells[i], units[i] if units else "") for i in positions.tolist()])
    numbers = Numbers(mark, lambda: dict.fromkeys(cells))
    try:
        check_typed_as_hours(column, (cell for cell, _ in pairs))
    except ValueError as error:
        raise InputError(f"column {column}: {error}.") from None
    values = np.full(len(pairs), np.nan)
    for code, (cell, unit_cell) in enumerate(pairs):
        try:
            unit = unit_in_row(column, unit_cell) if units else column.unit
            values[code] = seconds(cell, unit, numbers, column)
            if abs(values[code]) > 366 * DAY * limits.MAX_LOG_YEARS:
                raise ValueError(
                    f"{quoted(cell)} is over {limits.MAX_LOG_YEARS} years. Check it and its unit"
                )
        except ValueError as error:
            if not is_blank(cell) and plain(cell) not in _OPEN:
                raise entries.error(column, positions[np.argmax(codes == code)], str(error), False) from None
    column.note = column.note or numbers.note or ("" if column.unit else "unit in each cell")
    lengths = np.full(len(entries), np.nan)
    lengths[positions] = values[codes]
    return lengths
