"""Which rows of a table are stations, and which column names them."""

import re

from scenarios import limits
from scenarios.errors import InputError, listed
from scenarios.reading.guesses import Guess, confirming
from scenarios.reading.sheets.cells import Row, is_blank, quoted, text
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.sheets.numbers import rough_number
from scenarios.reading.sheets.table import Table
from scenarios.reading.tables.vocabulary import kind_of

Rows = list[tuple[int, Row]]  # each with its number

_NOTE = re.compile(r"[#*(]|.*:|(?:notes?|source|quelle|hinweis|stand|end of|page|seite)\b|(?:\S+ ){3}", re.I)
_SUMMARY = re.compile(
    r"(?:(?:whole|entire|complete|gesamte) ?|gesamt)?(?:line|linie)|gesamtanlage|bottleneck|engpass|median"
    r"|m(?:in|ax)(?:imum)?",
    re.IGNORECASE,
)
_REMARKS = re.compile(r"(?:remark|comment|note|source)s?|bemerkung(?:en)?|kommentar|quelle", re.IGNORECASE)
_REMARK = re.compile(r"#(?! ?\d)")
_SEVERAL = "For several lines, add a line column"


def station_rows(table: Table) -> Rows:
    """Return the rows that hold data. The table's `contents` are then those of these rows."""
    rows = list(table.records(limits.MAX_TABLE_ROWS, table.get("station")))
    rows = [(number, row) for number, row in rows if any(not is_blank(row[c.index]) for c in table.columns)]
    notes = [number for number, row in rows if _is_remark(row)]
    rows = [(number, row) for number, row in rows if not _is_remark(row)]
    _choose_names(table, rows)
    rows = _without_footer(table, _without_summaries(table, rows))
    line = table.get("line")
    last = max((number for number, row in rows if _figures(table, row)), default=0)
    kept: Rows = []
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
        raise InputError(f"there are no stations below the header in row {table.header_row}. Add one a row.")
    breaks = sorted(row for row in table.repeated_headers + table.totals if kept[0][0] < row < last)
    if breaks and not line:
        raise InputError(f"row {breaks[0]} is a header or a total among the stations. Delete it. {_SEVERAL}.")
    table.contents = [Contents(one.index, one.header, [row for _, row in kept]) for one in table.contents]
    if notes:
        table.notes.append(f"Left out as notes: row {listed(list(map(str, sorted(notes))))}")
    return kept


def _is_remark(row: Row) -> bool:
    first = next(text(cell) for cell in row if not is_blank(cell))
    if _REMARKS.fullmatch(first):  # as the last column of a table with a column for each station
        return True
    return bool(_REMARK.match(first)) and not first.isupper()  # #REF! is a broken name.


def _without_summaries(table: Table, rows: Rows) -> Rows:
    """Rows such as 'Bottleneck' or 'Whole line' count as totals."""
    names = table.get("station")
    summaries = {number for number, row in rows if names and _SUMMARY.fullmatch(text(row[names.index]))}
    table.totals = sorted([*table.totals, *summaries])
    return [(number, row) for number, row in rows if number not in summaries]


def _without_footer(table: Table, rows: Rows) -> Rows:
    """Below the stations and apart from them, 'Shifts per day, 2' is not a station with a cycle time of 2."""
    last = max((i for i, (_, row) in enumerate(rows) if _figures(table, row) > 1), default=len(rows))
    gaps = (i for i in range(last + 1, len(rows)) if rows[i][0] > rows[i - 1][0] + 1)
    cut = next(gaps, len(rows))
    footer = [str(number) for number, row in rows[cut:] if _figures(table, row)]
    if not footer or table.get("line"):
        return rows
    apart = f"row {listed(footer)}, set apart below the stations with a single figure"
    buffer = table.get("buffer")
    if buffer and text(rows[cut - 1][1][buffer.index])[:1] in list("123456789"):
        mend = "Delete the gap above a station; start a note with #"
        raise InputError(f"{apart}, may be a station or a note. {mend}.")
    taken = "It was left out. If it is a station, delete the gap above it."
    kept = confirming("It is a note", "footer")
    table.guesses.append(Guess(f"Is {apart}, a station?", taken, [], kept, "The line would have one more."))
    return rows[:cut]


def _figures(table: Table, row: Row) -> int:
    figures = [text(row[column.index]) for column in table.columns if kind_of(column.field) != "text"]
    return sum(rough_number(cell.lstrip("~<>≈ ")) is not None for cell in figures)


def _choose_names(table: Table, rows: Rows) -> None:
    """Where no known header stands above differing names, take the first column of distinct texts, or the order."""
    rows = [(number, row) for number, row in rows if _figures(table, row)]
    named = table.get("station")
    may_repeat = len(rows) < 2 or table.fields & {"failure_mode", "line"}
    are_named = named and (may_repeat or len({row[named.index] for _, row in rows}) > 1)
    if are_named or "station" in table.requested:
        return
    # 'Machines' may head their names as well as their number, and so may 'Unit'.
    vague = [column for column in table.columns if column.field in ("count", "unit") and not column.forced]
    used = {index for c in table.columns if c not in vague for index in (c.index, c.unit_index)}
    for contents in table.contents:
        names = [text(row[contents.index]) for _, row in rows]
        are_distinct = len(set(names)) == len(names) > 0
        if contents.index not in used and are_distinct and all(name[:1].isalpha() for name in names):
            table.drop("station")
            table.columns = [column for column in table.columns if column.index != contents.index]
            table.give(contents, "station", note="the first column of distinct texts")
            return
    if named and (order := table.get("order")):
        table.drop("station")
        table.give(table.contents[order.index], "station", note="as no column has their names")
