"""Units that stand apart from the header: in a row below it, or in a column of their own."""

import re

from scenarios.reading.sheets.cells import Row, is_blank, letters, plain, quoted, text, words
from scenarios.reading.sheets.columns import Column, Match
from scenarios.reading.sheets.measures import Measure, measure

_UNIT_HEADER = re.compile(r"(.*?) ?(?:time ?|zeit|mass)?(?:units?(?: of measure(?:ment)?)?|uom|einheit)")
_MEASURED = ("time", "rate")


def take_unit_row(match: Match, row: Row) -> bool:
    """Give the columns the units in `row`, if it is a row of units."""
    cells = [(c, text(row[c.index])) for c in match.columns if c.index < len(row)]
    units = [(c, measure(cell)) for c, cell in cells if not is_blank(cell) and cell != c.header]
    if any(unit.kind == "unknown" and re.search(r"\d", unit.text) for _, unit in units):
        return False
    # Under a column of names, 'Can' or 'Pack' is a name.
    of_figures = [unit for column, unit in units if match.vocabulary.fields[column.field].kind != "text"]
    if all(unit.kind == "unknown" for unit in of_figures) and not any(unit.time for _, unit in units):
        return False
    for column, unit in units:
        if column.unit is None:
            column.unit = unit
            column.note = "from the row of units"
        elif not column.forced and unit.time and unit.time != column.unit.time:
            match.problems.append(f"column {column} has {quoted(unit.text)} below it. Keep one unit.")
    return True


def take_unit_columns(match: Match, below: list[Row]) -> None:
    """'MTTR unit' serves MTTR. A bare 'Unit' serves the columns next to it that state no unit."""
    owners = {}
    for index, header in enumerate(match.headers):
        named = _UNIT_HEADER.fullmatch(" ".join(words(header)))
        if named and any(measure(plain(row[index])).time for row in below if index < len(row)):
            owners[index] = named[1]
    match.columns = [column for column in match.columns if column.index not in owners]
    match.accounted.update(owners)
    measured = {c.index: c for c in match.columns if match.vocabulary.fields[c.field].kind in _MEASURED}
    # Where the first unit column follows no figures, units stand before their figures.
    first = min(owners, default=0)
    side = 1
    if first and any(re.match(r"\d", text(row[first - 1])) for row in below if first <= len(row)):
        side = -1
    for index, owner in sorted(owners.items(), key=lambda item: not item[1]):
        free = {i: c for i, c in measured.items() if c.unit_index is None and not (c.forced and c.unit)}
        if owner:
            meaning = match.vocabulary.meaning(owner)
            served = [c for c in free.values() if meaning and c.field == meaning.field]
            served = served or [c for c in free.values() if words(c.header) == owner.split()]
        else:
            served = [column for column in free.values() if column.index == index + side]
            while served and (further := free.get(served[-1].index + side)) and not further.unit:
                served.append(further)
            if not served and len(owners) == 1:
                served = [column for column in free.values() if not column.unit]
        for column in served:
            column.unit_index = index
            column.note = f"unit from column {letters(index)}"


def unit_in_row(column: Column, cell: str | float) -> Measure | None:
    """Return the unit of `column` in a row whose unit column holds `cell`."""
    if is_blank(cell):
        return column.unit
    unit = measure(text(cell))
    if column.unit and column.unit.time != unit.time:
        raise ValueError(f"the header says {column.unit.text} and the row says {unit.text}. Keep one unit")
    return unit
