"""Which rows of a table are stations, and which column names them."""

import re

from scenarios import limits
from scenarios.errors import InputError, listed
from scenarios.reading.sheets.cells import Row, is_blank, quoted, text
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.table import Table

_NOTE = re.compile(r"[#*(]|.*:|(?:notes?|source|quelle|hinweis|stand|end of|page|seite)\b|(?:\S+ ){3}", re.I)
_SUMMARY = re.compile(
    r"(?:(?:whole|entire|complete|gesamte) ?|gesamt)?(?:line|linie)|gesamtanlage|bottleneck|engpass|median"
    r"|m(?:in|ax)(?:imum)?",
    re.IGNORECASE,
)
_REMARKS = re.compile(r"(?:remark|comment|note|source)s?|bemerkung(?:en)?|kommentar|quelle", re.IGNORECASE)
_REMARK = re.compile(r"#(?! ?\d)")
_SEVERAL = "For several lines, add a line column"


def station_rows(table: Table) -> tuple[list[tuple[int, Row]], list[str], list[str]]:
    """The rows that hold data, lines for the reading on those that do not, and warnings."""
    rows = list(table.records(limits.MAX_TABLE_ROWS, table.get("station")))
    rows = [(number, row) for number, row in rows if any(not is_blank(row[c.index]) for c in table.columns)]
    notes = [number for number, row in rows if _is_remark(row)]
    rows = [(number, row) for number, row in rows if not _is_remark(row)]
    _choose_names(table, rows)
    rows, warnings = _without_footer(table, _without_summaries(table, rows))
    line = table.get("line")
    last = max((number for number, row in rows if _figures(table, row)), default=0)
    kept: list[tuple[int, Row]] = []
    for number, row in rows:
        filled = [text(cell) for cell in row if not is_blank(cell)]
        alone = len(filled) == 1 and not _figures(table, row)
        below = number > last and (not kept or number > kept[-1][0] + 1)
        if alone and (below or (number > last and _NOTE.match(filled[0]))):
            notes.append(number)
        elif alone and not (line and not is_blank(row[line.index])):
            raise InputError(
                f"row {number} holds only {quoted(filled[0])}. If it is a station, give its rate or cycle "
                f"time. If it is a note, start it with #. {_SEVERAL}."
            )
        else:
            kept.append((number, row))
    if not last:
        raise InputError(_no_stations(table))
    breaks = [number for number in table.repeated_headers + table.totals if kept[0][0] < number < last]
    if breaks and not line:
        raise InputError(
            f"row {min(breaks)} is a header or a total among the stations. Delete it. {_SEVERAL}."
        )
    return (
        kept,
        [f"  Left out as notes: row {listed(list(map(str, sorted(notes))))}"] if notes else [],
        warnings,
    )


def _is_remark(row: Row) -> bool:
    first = next(text(cell) for cell in row if not is_blank(cell))
    if _REMARKS.fullmatch(first):  # as the last column of a table with a column for each station
        return True
    return bool(_REMARK.match(first)) and not first.isupper()  # #REF! is a broken name.


def _without_summaries(table: Table, rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
    """Rows such as 'Bottleneck' or 'Whole line' count as totals."""
    names = table.get("station")
    summaries = {number for number, row in rows if names and _SUMMARY.fullmatch(text(row[names.index]))}
    table.totals = sorted([*table.totals, *summaries])
    return [(number, row) for number, row in rows if number not in summaries]


def _without_footer(table: Table, rows: list[tuple[int, Row]]) -> tuple[list[tuple[int, Row]], list[str]]:
    """Below the stations and apart from them, 'Shifts per day, 2' is not a station with a cycle time of 2."""
    last = max((i for i, (_, row) in enumerate(rows) if _figures(table, row) > 1), default=len(rows))
    gaps = (i for i in range(last + 1, len(rows)) if rows[i][0] > rows[i - 1][0] + 1)
    cut = next(gaps, len(rows))
    footer = [str(number) for number, row in rows[cut:] if _figures(table, row)]
    if not footer or table.get("line"):
        return rows, []
    doubt = f"row {listed(footer)}, set apart below the stations with a single figure"
    buffer = table.get("buffer")
    if buffer and text(rows[cut - 1][1][buffer.index])[:1] in list("123456789"):
        raise InputError(
            f"{doubt}, may be a station or a note. Delete the gap above a station; start a note with #."
        )
    return rows[:cut], [f"Left out {doubt}. If it is a station, delete the gap above it."]


def _no_stations(table: Table) -> str:
    return f"there are no stations below the header in row {table.header_row}. Add one a row."


def _figures(table: Table, row: Row) -> int:
    fields = table.vocabulary.fields
    figures = [text(row[c.index]) for c in table.columns if fields[c.field].kind != "text"]
    return sum(map(_has_digit_first, figures))


def _has_digit_first(cell: str) -> bool:
    return bool(re.match(r"\W{0,3}\d", cell))


def _choose_names(table: Table, rows: list[tuple[int, Row]]) -> None:
    """Without a known header, the names are in the first column of distinct texts."""
    if table.get("station") or "station" in table.declined:
        return
    used = {index for column in table.columns for index in (column.index, column.unit_index)}
    # 'Machines' may head their names as well as their number, and so may 'Unit'.
    used -= {
        column.index for column in table.columns if column.field in ("count", "unit") and not column.forced
    }
    for index, header in enumerate(table.headers):
        if index in used:
            continue
        names = [text(row[index]) for _, row in rows if _figures(table, row)]
        if names and all(name[:1].isalpha() for name in names) and len(set(names)) == len(names):
            table.columns = [column for column in table.columns if column.index != index]
            table.columns.insert(
                0, Column("station", index, header, note="the first column of distinct texts")
            )
            return
