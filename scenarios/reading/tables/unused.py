"""What a table does not say, and the ignored columns that may say it."""

import re
from collections.abc import Iterator

from scenarios.cautions.buffers import NO_BUFFER_COLUMN
from scenarios.errors import InputError, listed
from scenarios.reading.guesses import Guess
from scenarios.reading.sheets.cells import Row, plain, quoted, text
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.matching import may_hold
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.vocabulary import POSSIBLE, Meaning
from scenarios.reading.sheets.wording import stated_unit
from scenarios.reading.tables import stoppages
from scenarios.reading.tables.lines import LineDraft
from scenarios.reading.tables.routes import StationNames

_NO_BEARING = re.compile(
    r"\b(?:id|code|tag|serial|year|baujahr|built|installed|age|kw|kva|power|weight|cost ?cent|kostenstelle|date|datum"
    r"|rev|version|phone|step|row)\b|\b(?:no|nr|nummer|number)\b(?! of)|^\W*$"
)
_NOT_THE_MEAN = re.compile(
    r"\b(?:sd|std|stdev|dev|deviation|sigma|var|variance|minimum|maximum|takt|lead time)\b"
)
_BY_UNIT = {
    "time": ("cycle_time", "mttr", "mttf"),
    "rate": ("rate",),
}  # what a figure under any header may be
_MOST_MACHINES = 12  # side by side, in a column of small numbers that may count them


def unused_guesses(table: Table, rows: dict[int, Row], drafts: list[LineDraft]) -> Iterator[Guess]:
    """Yield a guess for each ignored column that holds other stations' names, or a figure that a station may have."""
    for column in table.unexplained:
        if routing := _routing(table, column, rows, drafts):
            yield routing
        elif column.index not in table.rivals and (meanings := _possible(table, column)):
            guess = may_hold(table, column, meanings)
            if meanings[1:]:
                guess = guess._replace(
                    question=f"Column {column} holds a time that was not used. Is it the station's?"
                )
            yield guess


def _routing(table: Table, column: Contents, rows: dict[int, Row], drafts: list[LineDraft]) -> Guess | None:
    """The names may be those of the stations that each feeds, or of those that feed it."""
    stated = []  # for each name in the column: the row's station, that name, and how far down it stands
    links = set()
    for draft in drafts:
        names = StationNames(draft.stations, [record.values for record in draft.records])
        order = [station["name"] for station in draft.stations]
        for i, (station, record) in enumerate(zip(draft.stations, draft.records, strict=True)):
            links |= {(order[i], name) for name in station.get("to", order[i + 1 : i + 2])}
            named = filter(names.knows, names.several(text(rows[record.row][column.index])))
            stated += [(order[i], name, order.index(name) - i) for name in named]
    if len(stated) < MOSTLY * (column.values.total() - len(drafts)) or not all(step for _, _, step in stated):
        return None
    is_forward = sum(step > 0 for _, _, step in stated) > len(stated) / 2
    own = [(station, name) if is_forward else (name, station) for station, name, _ in stated]
    others = [f"{quoted(one)} feeds {quoted(other)}" for one, other in own if (one, other) not in links]
    if not others:
        return None
    question = f"Column {column} holds the names of other stations, and may tell the routing."
    taken = "It was ignored."
    answers = [table.using("It names those that each feeds", to=column.index)]
    if not is_forward:
        taken += " To use it, name in a column 'Feeds' the stations that each one feeds."
        answers = []
    return Guess(
        question, taken, answers, table.ignoring("It does not", column), f"By it, {listed(others, 4)}."
    )


def _possible(table: Table, column: Contents) -> list[Meaning]:
    """Return the fields that a column resembles by its header and fits by its cells, or else that its unit allows."""
    header = plain(column.header).replace("_", " ")
    unit = stated_unit(column.header)
    kind = unit.kind if unit else column.unit_kind
    resembled = table.vocabulary.possible(column)
    if not column.is_figure:
        return [
            meaning
            for meaning in resembled
            if meaning.field == "line" and column.is_recurring and table.lacks("line")
        ]
    if _NO_BEARING.search(header) or _NOT_THE_MEAN.search(header) or _is_numbering(column):
        return []
    for meaning in resembled:
        own = table.vocabulary.fields[meaning.field].kind
        if meaning.field in table.requested or own in ("text", "money"):
            continue
        if own == kind or (
            kind in ("unknown", "pieces") and own not in _BY_UNIT and meaning.field not in table.fields
        ):
            return [meaning]
    fields = _BY_UNIT.get(kind, ())
    numbers = column.whole_numbers
    if (
        not unit
        and not resembled
        and min(numbers, default=0) == 1 < max(numbers) <= _MOST_MACHINES
        and table.lacks("count")
    ):
        fields = ("count",)
    return [Meaning(field, POSSIBLE, unit) for field in fields if field not in table.requested]


def _is_numbering(column: Contents) -> bool:
    return column.whole_numbers == list(range(1, max(len(column.cells), 2) + 1))


def near_misses(table: Table) -> dict[str, str]:
    """Return, for fields that no column holds, a sentence on an ignored column that may hold them."""
    return {
        field: f'Column {column} was ignored. If it is {field}, give --column "{field}={column.header}".'
        for column in table.unexplained
        for field, _, _ in table.vocabulary.possible(column)[:1]
        if table.lacks(field) and column.is_figure and table.vocabulary.fields[field].kind != "text"
    }


def gaps(table: Table, has_log: bool) -> list[str]:
    """Return warnings about what the table does not say, and about figures that were not used."""
    warnings = []
    if not has_log and table.fields.isdisjoint({*stoppages.FIELDS, "every"} - {"run_time", "scheduled_time"}):
        if likely := {field: miss for field, miss in near_misses(table).items() if field in stoppages.FIELDS}:
            off = " ".join(f"--column {field}=" for field in likely)
            question = f"no column was known as MTBF, MTTR or availability. If nothing stops, give {off}"
            raise InputError("\n".join([question, *likely.values()]))
        warnings.append("No column gives MTBF, MTTR or availability, so no station ever stops.")
    if table.fields.isdisjoint({"buffer", "buffer_before", "length"}):
        warnings.append(NO_BUFFER_COLUMN)
    if "station" not in table.fields:
        warnings.append("No column names the stations, so they are numbered. Give --column station=HEADER.")
    unused = [
        str(column)
        for column in table.unexplained
        if column.is_figure and column.index not in table.rivals
        if not _NO_BEARING.search(plain(column.header)) and not _is_numbering(column)
    ]
    if unused:
        warnings.append(
            f"The figures in column {listed(unused, 20)} were not used. If they tell of speed, stops, rejects or "
            "storage, the answer is off: give --column FIELD=HEADER. If not, --column ignore=HEADER ends this warning."
        )
    return warnings
