"""The duration column of a log."""

from collections.abc import Sequence

import numpy as np

from scenarios import limits
from scenarios.errors import Answer, InputError, Question
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import LENGTHS
from scenarios.reading.sheets.cells import Cell, quoted
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.dates.stamps import DAY, Floats, Mask, factorized, says_nothing
from scenarios.reading.sheets.durations import check_typed_as_hours, seconds
from scenarios.reading.sheets.numbers import Numbers
from scenarios.reading.sheets.unit_cells import unit_in_row
from scenarios.reading.sheets.wording import wording


def stated_lengths(entries: Entries, column: Column, mark: str | None, wanted: Mask) -> Floats:
    """The durations in seconds of the `wanted` entries; NaN for the others and for blanks."""
    if column.unit is None:
        column.unit = wording(column.header).unit
    cells = entries.of(column)
    units: Sequence[Cell] = [""] * len(cells)
    if column.unit_index is not None:
        units = entries.cells[column.unit_index]
    positions = np.flatnonzero(wanted)
    pairs, codes = factorized([(cells[i], units[i]) for i in positions.tolist()])
    numbers = Numbers(mark, lambda: _cells_with_lengths(entries))
    try:
        check_typed_as_hours(column, (cell for cell, _ in pairs))
    except ValueError as error:
        raise InputError(f"column {column}: {error}.", questions=_questions(error)) from None
    values = np.full(len(pairs), np.nan)
    for code, (cell, unit_cell) in enumerate(pairs):
        try:
            values[code] = seconds(cell, unit_in_row(column, unit_cell), numbers, column)
            if abs(values[code]) > 366 * DAY * limits.MAX_LOG_YEARS:
                raise ValueError(
                    f"{quoted(cell)} is over {limits.MAX_LOG_YEARS} years. Check it and its unit"
                )
        except ValueError as error:
            if not says_nothing(cell):
                position = positions[np.argmax(codes == code)]
                raise entries.error(column, position, str(error), False, _questions(error)) from None
    column.note = column.note or numbers.note
    if not column.note and not column.unit:
        column.note = "unit in each cell"
    lengths = np.full(len(entries), np.nan)
    lengths[positions] = values[codes]
    return lengths


def _questions(error: ValueError) -> list[Question]:
    """Return an error's questions with their fields marked as the log's, as a station table shares some names."""

    def of_the_log(answer: Answer) -> Answer:
        columns = {f"log.{field}": header for field, header in answer.keywords.get("columns", {}).items()}
        if not columns:
            return answer
        return Answer(answer.label, {"columns": columns})

    return [Question(q.text, tuple(map(of_the_log, q.answers))) for q in getattr(error, "questions", ())]


def _cells_with_lengths(entries: Entries) -> list[Cell]:
    """Return the distinct cells of all columns of lengths, which share one decimal mark."""
    columns = [column for column in entries.table.columns if column.field in LENGTHS]
    return [cell for column in columns for cell in dict.fromkeys(entries.of(column))]
