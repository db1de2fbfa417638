"""Which rows of a table are stations, and which column names them."""

import re

from scenarios import limits
from scenarios.errors import InputError
from scenarios.sheets.cells import Row, is_blank, listed, quoted, text
from scenarios.sheets.columns import Column
from scenarios.sheets.table import Table

_NOTE = re.compile(r"[#*(]|.*:|(?:notes?|source|quelle|hinweis|stand|end of|page|seite)\b|(?:\S+ ){3}", re.I)
_SEVERAL = "For several lines, add a line column"


def station_rows(table: Table) -> tuple[list[tuple[int, Row]], list[str]]:
    """The rows that hold data, and lines for the reading on those that do not."""
    rows = list(table.records(limits.MAX_TABLE_ROWS, table.get("station")))
    rows = [(number, row) for number, row in rows if any(not is_blank(row[c.index]) for c in table.columns)]
    _choose_names(table, rows)
    line = table.get("line")
    last = max((number for number, row in rows if _has_figures(table, row)), default=0)
    kept: list[tuple[int, Row]] = []
    notes: list[int] = []
    for number, row in rows:
        filled = [text(cell) for cell in row if not is_blank(cell)]
        alone = len(filled) == 1 and not _has_figures(table, row)
        below = number > last and (bool(notes) or not kept or number > kept[-1][0] + 1)
        if alone and (filled[0].startswith("#") or below or (number > last and _NOTE.match(filled[0]))):
            notes.append(number)
        elif alone and not (line and not is_blank(row[line.index])):
            raise InputError(
                f"row {number} holds only {quoted(filled[0])}. If it is a station, give its rate or cycle "
                f"time. If it is a note, start it with #. {_SEVERAL}."
            )
        else:
            kept.append((number, row))
    if not last:
        raise InputError(f"there are no stations below the header in row {table.header_row}. Add one a row.")
    breaks = [number for number in table.repeated_headers + table.totals if kept[0][0] < number < last]
    if breaks and not line:
        raise InputError(
            f"row {min(breaks)} is a header or a total among the stations. Delete it. {_SEVERAL}."
        )
    return kept, [f"  Left out as notes: row {listed([str(number) for number in notes])}"] if notes else []


def _has_figures(table: Table, row: Row) -> bool:
    fields = table.vocabulary.fields
    figures = [text(row[c.index]) for c in table.columns if fields[c.field].kind != "text"]
    return any(re.match(r"\W{0,3}\d", figure) for figure in figures)


def _choose_names(table: Table, rows: list[tuple[int, Row]]) -> None:
    """Without a known header, the names are in the first column of distinct texts."""
    if table.get("station") or "station" in table.declined:
        return
    used = {index for column in table.columns for index in (column.index, column.unit_index)}
    count = table.get("count")  # 'Machines' may head their names as well as their number.
    for index, header in enumerate(table.headers):
        if index in used and not (count and count.index == index and not count.forced):
            continue
        names = [text(row[index]) for _, row in rows if _has_figures(table, row)]
        if names and all(name[:1].isalpha() for name in names) and len(set(names)) == len(names):
            table.columns = [column for column in table.columns if column.index != index]
            table.columns.insert(
                0, Column("station", index, header, note="the first column of distinct texts")
            )
            return
