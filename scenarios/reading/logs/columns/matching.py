"""Giving each column of a log its field."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from scenarios.errors import Question
from scenarios.reading.logs.columns.claims import (
    ASIDE,
    COMMENT,
    IN_UNKNOWN_WORDS,
    OF_SOMETHING,
    Claim,
    claim,
)
from scenarios.reading.logs.columns.contents import Contents, looks_like
from scenarios.reading.logs.columns.date_parts import give_parts
from scenarios.reading.logs.columns.draft import Draft
from scenarios.reading.logs.columns.label_columns import (
    give_labels,
    give_state_codes,
    question_flags,
    question_opposites,
)
from scenarios.reading.logs.columns.machine_columns import give_machine, give_states_by_machine
from scenarios.reading.logs.columns.moments import give_moments
from scenarios.reading.logs.columns.wording import wording
from scenarios.reading.logs.table.fields import FIELDS, FLAGS, GUESSED, LABELS, LENGTHS, PARTS, using
from scenarios.reading.sheets.cells import Row, is_blank, text
from scenarios.reading.sheets.columns import Column, as_requested, header_spellings
from scenarios.reading.sheets.durations import seconds
from scenarios.reading.sheets.labels import Field, Meaning, Vocabulary
from scenarios.reading.sheets.measures import Kind, measure
from scenarios.reading.sheets.numbers import Numbers

_SEVERAL = (*LABELS, *FLAGS, "period", "output")  # the fields that more than one column may hold
_SAME_TOTAL = 0.05  # Two columns of durations whose sums are this close differ only by their rounding.
_NEED_A_GROUP = (
    *PARTS,
    "date",
    "time",
    "duration",
    "start",
    "end",
    "count",
    "number",
    "total",
    "mean",
    "name",
    "code",
)
_GROUPS = (
    "stop",
    "fault",
    "repair",
    "planned",
    "unplanned",
    "run",
    "machine",
    "line",
    "reason",
    "shift",
    "plural",
)


class _Fields(Vocabulary):
    """The fields of a log, for --column and for columns of units. A header stands for the field that it claims."""

    def meanings(self, header: str, seen: Kind | None = None) -> Iterator[Meaning]:
        draft = matched([header], [], [], self, {})
        for column in draft.columns:
            yield Meaning(column.field, column.rank, column.unit)
        if (said := wording(header)).only("date", "day", "time", "stop") and said.is_known:
            yield Meaning("start" if said.has("time") else "start_date", 0, None)


VOCABULARY = _Fields(**{field: Field("time" if field in LENGTHS else "text", "") for field in FIELDS})


def matched(row: Row, above: Row, below: list[Row], vocabulary: Vocabulary, wanted: dict[str, str]) -> Draft:
    """Take `row` as the header, with `above` as a possible row of group names and `below` as a sample."""
    spellings = header_spellings(row, above)
    draft = Draft(**vars(as_requested(spellings, wanted)), settled=set(wanted))
    rows = [one for one in below if len(one) - one.count("") > (len(row) > 1) and one != row]
    if rows and _is_units(rows[0]):
        del rows[0]
    if not draft.columns and not _could_be_header(row, rows):
        return draft
    for index, options in enumerate(spellings):
        draft.headers[index] = _with_group(options)
        draft.contents[index] = Contents(index, draft.headers[index], rows)
    draft.free = {
        index: column
        for index, column in draft.contents.items()
        if index not in draft.taken
        and column.header
        and looks_like(column.header) not in ("moment", "number")
    }
    give_parts(draft)
    claims: dict[str, list[tuple[Contents, int]]] = defaultdict(list)
    for column in list(draft.free.values()):
        if claimed := _beside_others(claim(column), draft):
            claims[claimed.field].append((draft.free.pop(column.index), claimed.rank))
    comments = [column for column, _ in claims.pop(COMMENT, [])]
    claims.pop(ASIDE, None)
    for field, rivals in claims.items():
        rivals.sort(key=lambda rival: (not rival[0].values, rival[1]))
        for column, rank in rivals if field in _SEVERAL else rivals[:1]:
            draft.give(column, field, rank)
    give_moments(draft)
    _choose_duration(draft, claims["duration"])
    if rows:
        give_states_by_machine(draft)
        give_labels(draft, comments)
        question_opposites(draft)
        question_flags(draft)
        give_machine(draft, [column for column, _ in claims["machine"][1:]])
        give_state_codes(draft)
        _give_serial_numbers(draft)
    draft.columns.sort(key=lambda column: column.index)
    return draft


def _give_serial_numbers(draft: Draft) -> None:
    """Under whatever header, numbers that repeat may mark the rows of one stop."""
    for column in list(draft.free.values()):
        is_code = column.holds == "text" or (column.whole_numbers and len(set(map(len, column.values))) == 1)
        if draft.lacks("id") and is_code and column.is_serial:
            draft.give(column, "id", GUESSED)


def _beside_others(claimed: Claim | None, draft: Draft) -> Claim | None:
    """In a list of work orders, one that is no breakdown was no stop at all."""
    if claimed and claimed.field == "fault":
        others = (other.wording for other in draft.contents.values())
        if any(
            said.has("order")
            or (said.only("event", "number") and said.has("event"))
            or (said.named and said.named[0] == "id")
            for said in others
        ):
            return Claim("breakdown")
    return claimed


def _with_group(options: list[str]) -> str:
    """'Date' under 'End' is the end date; 'Reason' under it is the reason."""
    joined, own = wording(options[0]), wording(options[-1])
    needs_group = own.only(*_NEED_A_GROUP) and joined.only(*_NEED_A_GROUP, *_GROUPS)
    return (
        options[0]
        if needs_group or (joined.unit and not own.unit and joined.ideas == own.ideas)
        else options[-1]
    )


def _is_units(row: Row) -> bool:
    cells = [text(cell) for cell in row if not is_blank(cell)]
    return not any(map(str.isdigit, "".join(cells))) and any(measure(cell).time for cell in cells)


def _could_be_header(row: Row, rows: list[Row]) -> bool:
    """Not a row of figures, nor a title above the real header."""
    cells = [text(cell) for cell in row if not is_blank(cell)]
    names = [cell for cell in cells if looks_like(cell) not in ("moment", "number", "length")]
    most_figures = 2 * (len(cells) - len(names))
    if most_figures and (
        len(names) <= most_figures or sum(wording(name).is_known for name in names) <= most_figures
    ):
        return False
    following = [text(cell) for cell in (rows[0] if rows else []) if not is_blank(cell)]
    return len(following) < len(cells) or any(looks_like(cell) != "text" for cell in following)


def _choose_duration(draft: Draft, rivals: list[tuple[Contents, int]]) -> None:
    """Of several durations that agree, the finest. If they differ and no end decides, it is asked."""
    chosen = draft.get("duration")
    if chosen is None or chosen.forced or not rivals or "end" in draft.fields:
        return
    best = [
        (column, rank) for column, rank in rivals if column.values and rank <= max(chosen.rank, OF_SOMETHING)
    ]
    unplanned = [(column, rank) for column, rank in best if column.wording.has("unplanned", "fault")]
    if len(unplanned) == 1 and any(
        column.wording.has("total", "stop") for column, _ in best if column is not unplanned[0][0]
    ):
        best = unplanned  # Beside all downtime, that of failures.
    totals = {column: total for column, _ in best if (total := _total_seconds(column))}
    if best[1:] and (not totals or np.ptp(list(totals.values())) > _SAME_TOTAL * max(totals.values())):
        draft.ask_which("duration", [column for column, _ in best], "the length of the stop")
    elif best:
        column, rank = max(best, key=lambda rival: (rival[0] in totals, len(rival[0].values)))
        draft.drop("duration")
        draft.give(column, "duration", rank)
    if chosen.rank == IN_UNKNOWN_WORDS and len(best) == 1:
        text = f"Column {chosen} is the only length of time, and was taken as that of the stop."
        draft.doubts.append(Question(text, (using(draft, "to confirm it", duration=chosen.index),)))


def _total_seconds(column: Contents) -> float | None:
    named = Column("duration", column.index, column.header)
    numbers = Numbers(None, column.values.keys)
    readable = (item for item in column.values.items() if looks_like(item[0]) not in ("text", "nothing"))
    try:
        return sum(count * seconds(value, column.wording.unit, numbers, named) for value, count in readable)
    except ValueError:
        return None
