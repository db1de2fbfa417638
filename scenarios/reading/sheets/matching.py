"""Giving each column its field, and noting the guesses that this leaves."""

from collections.abc import Iterator, Mapping

from scenarios.errors import InputError, listed, suggestion
from scenarios.reading.guesses import Guess, undecided
from scenarios.reading.sheets.cells import Row, is_blank, letters, plain, quoted, text, words
from scenarios.reading.sheets.columns import IGNORE, Column, Match
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.sheets.measures import measure
from scenarios.reading.sheets.vocabulary import IGNORED, LOOSE, VAGUE, Vocabulary
from scenarios.reading.sheets.wording import stated_unit, without_unit, wording

# Under a group name, a header with only these ideas belongs to it: 'Date' under 'End' is the end date.
_GENERAL = "year month day hour minute date time duration start end count number total mean name code"


def requested(columns: Mapping[str, str] | None, vocabulary: Vocabulary) -> dict[str, str]:
    """Return the --column flags by field. A usual header, such as mtbf, may stand for its field."""
    wanted = {}
    for name, header in (columns or {}).items():
        field = "_".join(plain(name).removeprefix("log.").replace("-", " ").replace(".", " ").split())
        if field not in vocabulary.fields and not IGNORE.fullmatch(field):
            meaning = vocabulary.meaning(field)
            if meaning is None or meaning.unit or meaning.field == IGNORED:
                hint = suggestion(field, vocabulary.fields)
                raise InputError(f"--column: {quoted(name)} is not a field. {hint}", field="columns")
            field = meaning.field
        wanted[field] = text(header)
    return wanted


def as_requested(
    row: Row, above: Row, below: list[Row], vocabulary: Vocabulary, wanted: dict[str, str]
) -> Match:
    """Take `row` as the header, with `above` as a possible row of group names. Use only what --column names."""
    spellings = _header_spellings(row, above)
    match = Match(vocabulary, requested=set(wanted))
    for index, options in enumerate(spellings):
        with_group = Contents(index, options[0], below)
        if len(options) == 1 or _belongs_to_group(with_group, options[1], vocabulary):
            match.contents.append(with_group)
        else:
            match.contents.append(Contents(index, options[1], below))
    for field, request in wanted.items():
        if not is_blank(request):
            _add_requested(match, spellings, field, request)
    match.accounted = {column.index for column in match.columns}
    match.columns = [column for column in match.columns if not IGNORE.fullmatch(column.field)]
    return match


def give_fields(match: Match) -> None:
    """Give each field to its likeliest column. A column that loses its likeliest field tries its next."""
    claims = []
    for column in match.ignored:
        if column.index in match.accounted:
            continue
        rank = 0
        for choice, meaning in enumerate(match.vocabulary.meanings(column)):
            rank = max(rank, meaning.rank)
            # One name in every row tells no machines apart. Of two like durations, the finer has more values.
            is_constant = meaning.field in ("machine", "station") and len(column.values) == 1
            order = [not column.values, is_constant, rank, choice]
            if meaning.field == "duration":
                order.append(-len(column.values))
            claims.append((order, column, meaning._replace(rank=rank)))
    claims.sort(key=lambda claim: claim[0])
    placed = set()
    for _, column, meaning in claims:
        if column.index in placed:
            continue
        if meaning.field == IGNORED:
            match.aside.add(column.index)
        elif meaning.field in match.requested or (
            meaning.field in match.fields and match.vocabulary.fields[meaning.field].use != "all"
        ):
            match.rivals.setdefault(column.index, meaning)
            continue
        else:
            match.give(column, *meaning)
        placed.add(column.index)


def column_guesses(match: Match) -> Iterator[Guess]:
    """Yield a guess for each column that was used on a loose header, or that narrowly lost a field to another."""
    for used in match.columns:
        if used.rank == LOOSE:
            yield Guess(
                f"The header of column {used} does not say that it holds {_what(match, used.field)}.",
                "It was taken for that.",
                [match.ignoring("It holds something else", used)],
                match.using("It does", **{used.field: used.index}),
            )
    for column in match.unexplained:
        rival = match.rivals.get(column.index)
        chosen = rival and match.get(rival.field)
        if not rival or not chosen or chosen.forced or match.vocabulary.fields[rival.field].use != "best":
            continue
        is_twin = column.wording.ideas == wording(chosen.header).ideas and rival.unit != chosen.unit
        if rival.rank == chosen.rank and not is_twin:
            what = _what(match, rival.field)
            answers = (match.using(f"It is in {one}", **{rival.field: one.index}) for one in (column, chosen))
            yield undecided(f"Columns {chosen} and {column} could each hold {what}.", *answers)
        elif rival.rank <= chosen.rank + 1 or rival.rank >= VAGUE:
            yield may_hold(match, column, [rival.field])


def may_hold(match: Match, column: Contents, fields: list[str], why: str = "") -> Guess:
    """Return the guess that an ignored column holds none of these fields, of which the first is the likeliest."""
    others = [match.using(f"It holds {_what(match, name)}", **{name: column.index}) for name in fields]
    taken = "It was ignored."
    kept = match.ignoring("It does not", column)
    if chosen := match.get(fields[0]):
        taken = f"It was ignored, and column {chosen} was used."
    elif fields == ["line"]:
        kept = match.using("It does not", line=None)
    return Guess(f"Column {column} may hold {_what(match, fields[0])}{why}.", taken, others, kept)


def _what(match: Match, field: str) -> str:
    """Return a field's label as part of a sentence."""
    label = match.vocabulary.fields[field].label
    if label[:2].isupper():
        return f"the {label}"
    return f"the {label[0].lower()}{label[1:]}"


def _header_spellings(row: Row, above: Row) -> list[list[str]]:
    """For each column, return its header with the text above it and then alone."""
    uppers = [""] * len(row)
    if any(cell != "" for cell in above[1:]):  # A single first cell is a title.
        uppers = [text(cell) for cell in above] + uppers
    spellings = []
    group = ""
    for cell, upper in zip(row, uppers, strict=False):
        own = text(cell)
        group = upper or group
        if not own or not group or own == upper:
            spellings.append([own or upper])
        elif measure(group).kind == "unknown":
            spellings.append([f"{group} {own}", own])
        elif upper:
            spellings.append([f"{own} ({upper})", own])
        else:
            spellings.append([own])
    return spellings


def _belongs_to_group(joined: Contents, own: str, vocabulary: Vocabulary) -> bool:
    if vocabulary.listed(joined):
        return True
    adds_a_unit = joined.wording.ideas - wording(own).ideas == {"unit"}
    needs_group = adds_a_unit or wording(own).only(*_GENERAL.split())
    is_plain = wording(own).ideas and not joined.wording.has("unknown", "aside", "person")
    return bool(needs_group and is_plain and vocabulary.meanings(joined))


def _add_requested(match: Match, spellings: list[list[str]], field: str, request: str) -> None:
    name = without_unit(request)
    tests = (
        lambda index, header: plain(header) == plain(request),
        lambda index, header: words(header) == words(name) != [],
        lambda index, header: words(without_unit(header)) == words(name) != [],
        lambda index, header: letters(index) == name,
    )
    for test in tests:
        found = [(i, header) for i, options in enumerate(spellings) for header in options if test(i, header)]
        if len(places := dict(found)) > 1:
            options = " or ".join(f"--column {field}={letters(index)}" for index in places)
            match.problems.append(f"several columns are headed {quoted(name)}. Choose with {options}.")
        if not found:
            continue
        index, header = found[0]
        unit = stated_unit(header)
        if unit and unit.text in field.split("_"):  # In 'Buffer (min)' the last word may name the field.
            unit = None
        if name != request and plain(header) != plain(request):
            unit = stated_unit(request) or unit
        match.columns.append(Column(field, index, header, unit, forced=True))
        return
    if not IGNORE.fullmatch(field):  # A saved choice may leave out a column that this export lacks.
        headers = listed([quoted(header) for header in match.headers if header], 20)
        match.problems.append(f"--column {field}: no column is headed {quoted(name)}. There are {headers}.")
