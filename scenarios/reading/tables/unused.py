"""What a table does not say, and the ignored columns that may say it."""

import re
from collections.abc import Iterator

from scenarios.cautions.buffers import NO_BUFFER_COLUMN
from scenarios.errors import Question, listed
from scenarios.reading.guesses import Guess, refusal
from scenarios.reading.sheets.cells import Row, quoted, text, words
from scenarios.reading.sheets.contents import MOSTLY, Contents
from scenarios.reading.sheets.matching import may_hold
from scenarios.reading.sheets.table import Table
from scenarios.reading.sheets.wording import stated_unit
from scenarios.reading.tables import stoppages
from scenarios.reading.tables.amounts import unit_text
from scenarios.reading.tables.lines import LineDraft
from scenarios.reading.tables.routes import StationNames
from scenarios.reading.tables.vocabulary import kind_of

_NO_BEARING = re.compile(
    r"\b(?:serial|baujahr|built|age|kw|kva|power|air|weight|floor|hall|cost ?cent\w*|kostenstelle|rev"
    r"|version|wage\w*|phone|step|row|operators|headcount|fte|staff|workers|mitarbeiter|shifts|criticality)\b|^$"
)
_NOT_THE_MEAN = re.compile(r"\b(?:sd|std|stdev|dev|deviation|sigma|var\w*|minimum|max\w*|takt|lead time)\b")
# What a figure in such a unit may be, under any header.
_BY_UNIT = {"time": ("cycle_time", "mttr", "mttf"), "rate": ("rate",)}
_MOST_MACHINES = 12  # side by side, in a column of small numbers that may count them


def unused_guesses(table: Table, rows: dict[int, Row], drafts: list[LineDraft]) -> Iterator[Guess]:
    """Yield a guess for each ignored column that holds other stations' names, or a figure that a station may have."""
    for column in table.unexplained:
        if routing := _routing(table, column, rows, drafts):
            yield routing
        elif column.index not in table.rivals and (fields := _possible(table, column)):
            guess = may_hold(table, column, fields)
            if fields[1:]:
                question = f"Column {column} holds a time that was not used. Is it the station's?"
                guess = guess._replace(question=question)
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
    steps = [step for _, _, step in stated]
    is_forward = sum(step > 0 for step in steps) > len(steps) / 2
    # Small numbers name stations by chance, but then they do not all point one way.
    by_chance = column.holds == "numbers" and min(steps, default=0) < 0 < max(steps)
    if 0 in steps or by_chance or len(steps) < MOSTLY * (column.values.total() - len(drafts)):
        return None
    own = [(station, name) for station, name, _ in stated]
    taken = "It was ignored."
    answers = [table.using("It names those that each feeds", to=column.index)]
    if not is_forward:
        own = [(name, station) for station, name in own]
        taken += " To use it, name in a column 'Feeds' the stations that each one feeds."
        answers = []
    others = [f"{quoted(one)} feeds {quoted(other)}" for one, other in own if (one, other) not in links]
    if not others:
        return None
    question = f"Column {column} holds the names of other stations, and may tell the routing."
    effect = f"By it, {listed(others, 4)}."
    return Guess(question, taken, answers, table.ignoring("It does not", column), effect)


def _possible(table: Table, column: Contents) -> list[str]:
    """Return the fields that a column resembles by its header and fits by its cells, or else that its unit allows."""
    resembled = table.vocabulary.possible(column)
    has_groups = not column.is_figure and column.is_recurring and len(column.values) > 1
    if has_groups and "line" not in table.requested:
        return [field for field in resembled if field == "line"][:1]
    if not _may_bear(column) or _NOT_THE_MEAN.search(" ".join(words(column.header))):
        return []
    unit = stated_unit(column.header)
    kind = getattr(unit, "kind", column.unit_kind)
    resembled = [field for field in resembled if kind_of(field) != "text"]
    for field in resembled:
        own = kind_of(field)
        needs_no_unit = kind in ("unknown", "pieces") and own not in _BY_UNIT and table.lacks(field)
        if field not in table.requested and own != "money" and (own == kind or needs_no_unit):
            return [field]
    numbers = set(column.whole_numbers)
    are_few = len(numbers) > 1 and min(numbers) >= 1 and max(numbers) <= _MOST_MACHINES
    says_nothing_else = column.wording.only("unknown", "count", "machine", "output") and not resembled
    if are_few and says_nothing_else and unit_text(unit) in ("", "units") and table.lacks("count"):
        return ["count"]
    if column.wording.has("period"):  # such as the interval of planned maintenance
        return []
    return [field for field in _BY_UNIT.get(kind, ()) if field not in table.requested]


def _may_bear(column: Contents) -> bool:
    """Whether a column holds figures that may bear on the output, as a numbering or a year does not."""
    is_numbering = column.whole_numbers == list(range(1, max(len(column.cells), 2) + 1))
    said = column.wording
    is_label = said.has("number", "code", "year", "date") and not said.has("stop", "fault")
    is_aside = _NO_BEARING.search(" ".join(words(column.header)))
    return column.is_figure and not (is_numbering or is_label or is_aside)


def near_misses(table: Table) -> dict[str, Contents]:
    """Return, for fields that no column holds, an ignored column that may hold them."""
    return {
        field: column
        for column in table.unexplained
        for field in table.vocabulary.possible(column)[:1]
        if table.lacks(field) and column.is_figure and kind_of(field) != "text"
    }


def warn_of_gaps(table: Table, has_log: bool) -> None:
    """Warn of what the table does not say, and of figures that were not used."""
    if not has_log and table.fields.isdisjoint({*stoppages.FIELDS, "every"} - {"run_time", "scheduled_time"}):
        likely = {field: one.index for field, one in near_misses(table).items() if field in stoppages.FIELDS}
        if likely:
            columns = listed([str(table.contents[index]) for index in likely.values()])
            question = f"No column was known as MTBF, MTTR or availability. Is it in column {columns}?"
            never = table.using("Nothing stops", **dict.fromkeys(likely))
            raise refusal(Question(question, (table.using("It is", **likely), never)))
        table.warn("No column gives MTBF, MTTR or availability, so no station ever stops.")
    if table.fields.isdisjoint({"buffer", "buffer_before", "length"}):
        table.warn(NO_BUFFER_COLUMN)
    if "station" not in table.fields:
        table.warn("No column names the stations, so they are numbered. Give --column station=HEADER.")
    if unused := [str(one) for one in table.unexplained if _may_bear(one) and one.index not in table.rivals]:
        table.warn(
            f"The figures in column {listed(unused, 20)} were not used. If they tell of speed, stops, rejects or "
            "storage, the answer is off: give --column FIELD=HEADER. If not, --column ignore=HEADER ends this warning."
        )
