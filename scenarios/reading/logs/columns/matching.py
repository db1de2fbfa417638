"""Giving each column of a log its field: by the vocabulary, and then by its cells."""

from collections.abc import Iterator

from scenarios.reading.guesses import Guess
from scenarios.reading.logs.columns.date_parts import give_parts
from scenarios.reading.logs.columns.label_columns import BY_CELLS, give_labels
from scenarios.reading.logs.columns.machine_columns import give_machine, give_states_by_machine
from scenarios.reading.logs.columns.moments import settle_moments
from scenarios.reading.logs.table.fields import FLAGS, LABELS, LENGTH_GIVERS, NUMBERING, VOCABULARY
from scenarios.reading.sheets.cells import Row, is_blank, text
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.contents import Contents, looks_like
from scenarios.reading.sheets.matching import as_requested, give_fields, may_hold
from scenarios.reading.sheets.measures import measure
from scenarios.reading.sheets.wording import wording

_FIGURES = ("moments", "numbers", "lengths")


def matched(row: Row, above: Row, below: list[Row], wanted: dict[str, str]) -> Match:
    """Take `row` as the header, with `above` as a possible row of group names and `below` as a sample."""
    rows = [one for one in below if len(one) - one.count("") >= min(len(row), 2) and one != row]
    if rows and _is_units(rows[0]):
        del rows[0]
    match = as_requested(row, above, rows, VOCABULARY, wanted)
    if not match.columns and not _could_be_header(row, rows):
        return match
    match.accounted.update(c.index for c in match.contents if looks_like(c.header) in _FIGURES)
    give_parts(match)
    give_fields(match)
    settle_moments(match)
    # Among work orders, one that is no breakdown was no stop at all.
    if any(map(_is_of_orders, match.contents)):
        for column in match.columns:
            if column.field == "fault" and not column.forced:
                column.field = "breakdown"
    if rows:
        give_states_by_machine(match)
        give_labels(match)
        give_machine(match)
        _give_what_is_left(match)
    return match


def unexplained_guesses(match: Match) -> Iterator[Guess]:
    """Yield a guess for each ignored column that may name the line, the machine or the kind of stop."""
    is_unlabelled = match.lacks("reason") and match.fields.isdisjoint([*LABELS, *FLAGS, "kind"])
    for column in match.unexplained:
        if len(column.values) < 2 or not column.is_recurring or column.is_yes_no:
            continue
        if column.holds == "texts" and any(
            column.values.keys() <= own.values.keys() for own in match.contents_of("machine")
        ):
            yield may_hold(match, column, ["machine"], ": it names others, for which these may have waited")
        elif column.wording.has("line") and match.lacks("line"):
            yield may_hold(match, column, ["line"])
        elif is_unlabelled and column.holds == "texts" and column.wording.has("unknown"):
            guess = may_hold(match, column, ["reason"], ", which no other column does")
            yield guess._replace(effect="Every stop counts as a failure, and some may be planned or waits.")


def _is_units(row: Row) -> bool:
    cells = [text(cell) for cell in row if not is_blank(cell)]
    return not any(map(str.isdigit, "".join(cells))) and any(measure(cell).time for cell in cells)


def _could_be_header(row: Row, rows: list[Row]) -> bool:
    """Whether it is neither a row of figures, nor a title above the real header."""
    cells = [text(cell) for cell in row if not is_blank(cell)]
    names = [cell for cell in cells if looks_like(cell) not in _FIGURES]
    known = [name for name in names if wording(name).ideas - {"unknown"}]
    if len(names) < len(cells) and len(known) <= 2 * (len(cells) - len(names)):
        return False
    following = [text(cell) for first in rows[:1] for cell in first if not is_blank(cell)]
    return len(following) < len(cells) or any(map(str.isdigit, "".join(following)))


def _is_of_orders(column: Contents) -> bool:
    said = column.wording
    is_listed = any(meaning.field == "id" for meaning in VOCABULARY.listed(column))
    return is_listed or said.has("order") or (said.has("event") and said.only("event", "number"))


def _give_what_is_left(match: Match) -> None:
    # Rows with neither an end nor a label can only be states.
    left = [column for column in match.unexplained if column.is_recurring and len(column.values) > 1]
    if len(left) == 1 and match.fields.isdisjoint({*LENGTH_GIVERS, *LABELS, *FLAGS, "machine_state"}):
        match.give(left[0], "state", note=BY_CELLS)
    # Under whatever header, numbers that repeat may mark the rows of one stop.
    for column in match.unexplained:
        is_code = column.holds == "texts" or (column.is_whole and len(set(map(len, column.values))) == 1)
        if not (is_code and column.is_serial):
            continue
        if match.lacks("machine") and column.holds == "texts" and len(column.values) < column.values.total():
            match.guesses.append(
                may_hold(match, column, ["machine"], ": no other does, and some of it repeats")
            )
        elif match.lacks("id"):
            match.give(column, "id", NUMBERING + 1, note=BY_CELLS)
