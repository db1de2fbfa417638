"""Whether each entry is a failure, a planned stop, waiting on a neighbour, running, or no stop at all."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, suggestion
from scenarios.reading.logs.labels.verdicts import (
    BLANK,
    FLAG_VERDICTS,
    INITIALS,
    SILENT,
    Kind,
    Rank,
    Setting,
    Verdict,
    label_key,
    lists_with,
    verdict,
)
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import FLAGS, FREE_TEXT, LABELS
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.sheets.cells import Cell, is_blank, quoted, text, yes_or_no
from scenarios.reading.sheets.columns import Column
from scenarios.reading.sheets.contents import recur
from scenarios.reading.sheets.dates.stamps import Indices, Mask

MEANINGS = {
    Kind.FAILURE: "a failure",
    Kind.PLANNED: "a planned stop",
    Kind.WAITING: "starved or blocked",
    Kind.RUNNING: "running",
}

_MOST_STATES = 100  # A column with more labels holds no state model.
_MOST_CODES = 5000  # that are given their names


class Labels(NamedTuple):
    """One column: its distinct labels, each entry's position among them, and each label's `Verdict` as a row.

    If the labels are codes, `names` has what another column calls each.
    """

    column: Column
    distinct: list[Cell]
    codes: Indices
    verdicts: Indices
    names: dict[int, str]

    def written(self, code: int) -> str:
        """Return a label as a flag names it."""
        if is_blank(self.distinct[code]):
            return BLANK
        return text(self.distinct[code])

    def is_among(self, labels: list[str]) -> Mask:
        keys = set(map(label_key, labels))
        return np.array([label_key(label) in keys for label in self.distinct])[self.codes]

    def shown(self, code: int) -> str:
        if self.column.field in FLAGS:
            return f"{self.column.header}: {self.written(code)}"
        return with_name(self.written(code), self.names.get(code, ""))


class Reasons(NamedTuple):
    """Each entry's most telling label, as its position in `labels`, which begin with ''. Codes have `names`."""

    labels: list[str]
    names: list[str]
    codes: Indices

    def shown(self, code: int) -> str:
        return with_name(self.labels[code], self.names[code])


class Kinds(NamedTuple):
    """For each entry: its kind, the rank of that verdict, whether it is a guess, and which of `columns` gave it."""

    kind: Indices
    rank: Indices
    is_guess: Mask
    decider: Indices
    columns: list[Labels]
    reasons: Reasons


def with_name(label: str, name: str) -> str:
    return ": ".join(filter(None, [label, name]))


def kinds(entries: Entries, machines: list[str], options: LogOptions, continuous: bool) -> Kinds:
    used = [c for field in (*LABELS, *FLAGS, "kind") for c in entries.table.columns if c.field == field]
    used.sort(key=lambda column: column.field not in LABELS or column.rank == FREE_TEXT)
    keys = [list(map(label_key, entries.coded(column)[0])) for column in used]
    named = _named_by_user(options, entries, used, keys)
    # The blank label stands for the rows that have none at all. Among states, that may be any.
    blank = named.pop("", SILENT._replace(is_guess=continuous))
    neighbours = set(filter(None, map(label_key, machines)))
    columns = []
    for column, own_keys in zip(used, keys, strict=True):
        if column.field in LABELS:
            verdicts = _of_labels(column, own_keys, neighbours, continuous)
        else:
            verdicts = _of_flags(entries, column, named, continuous)
        verdicts = [named.get(key, own) for key, own in zip(own_keys, verdicts, strict=True)]
        names = _names_of_codes(entries, column, used)
        columns.append(Labels(column, *entries.coded(column), np.array(verdicts, dtype=np.intp), names))
    return _decided(columns, len(entries), blank)


def _decided(columns: list[Labels], size: int, blank: Verdict) -> Kinds:
    """Let the strongest label of each row decide. That is a guess where another category says otherwise."""
    rank = np.full(size, Rank.SILENT)
    kind = np.full(size, blank.kind)
    is_guess = np.full(size, blank.is_guess)
    decider = np.zeros(size, np.intp)
    says_failure = np.zeros(size, bool)
    says_otherwise = np.zeros(size, bool)
    for index in sorted(range(len(columns)), key=lambda index: _is_free_text(columns[index])):
        own_rank, own_kind, own_guess = columns[index].verdicts[columns[index].codes].T
        if _is_free_text(columns[index]):
            # It may still tell that an unplanned stop was a wait.
            refines = (own_kind == Kind.WAITING) & (kind == Kind.FAILURE) & ~says_failure
            own_rank = np.where(
                (own_rank == Rank.USER) | refines, own_rank, np.maximum(own_rank, Rank.FREE_TEXT)
            )
        else:
            says_failure |= (own_kind == Kind.FAILURE) & np.isin(own_rank, (Rank.FAULT, Rank.PART))
            says_otherwise |= (own_kind != Kind.FAILURE) & (own_rank <= Rank.PART)
        stronger = own_rank < rank
        for decided, own in ((rank, own_rank), (kind, own_kind), (is_guess, own_guess)):
            decided[stronger] = own[stronger]
        decider[stronger] = index
    is_guess |= says_failure & says_otherwise & ((rank == Rank.WAITING) | (rank >= Rank.ROUTINE_TYPE))
    return Kinds(kind, rank, is_guess, decider, columns, _reasons(columns, size))


def _is_free_text(labels: Labels) -> bool:
    if labels.column.field != "reason":
        return False
    return labels.column.rank == FREE_TEXT or not recur(len(labels.distinct), labels.codes.size + 1)


def _reasons(columns: list[Labels], size: int) -> Reasons:
    """Take each entry's first label that is not blank. Spellings that differ only in case are one."""
    reasons = Reasons([""], [""], np.zeros(size, np.intp))
    places = {"": 0}
    for labels in columns:
        lacking = reasons.codes == 0
        if labels.column.field not in LABELS or not lacking.any():
            continue
        own = np.zeros(len(labels.distinct), np.intp)
        for code in np.unique(labels.codes[lacking]).tolist():
            if is_blank(labels.distinct[code]):
                continue
            label = text(labels.distinct[code])
            own[code] = places.setdefault(label.casefold(), len(places))
            if len(places) > len(reasons.labels):
                reasons.labels.append(label)
                reasons.names.append(labels.names.get(code, ""))
        reasons.codes[lacking] = own[labels.codes[lacking]]
    return reasons


def _names_of_codes(entries: Entries, column: Column, used: list[Column]) -> dict[int, str]:
    """Return the name of each code, if this column holds codes and another has one text for each."""
    distinct, codes = entries.coded(column)
    if column.field not in LABELS or len(distinct) > _MOST_CODES or not all(map(_is_code, distinct)):
        return {}
    for other in used:
        names, name = entries.coded(other)
        is_beside = other.field in ("reason", column.field) and len(names) <= len(distinct)
        if is_beside and not all(map(_is_code, names)):
            pairs = np.unique(codes * len(names) + name)
            if pairs.size == len(distinct):
                return {pair // len(names): text(names[pair % len(names)]) for pair in pairs.tolist()}
    return {}


def _is_code(label: Cell) -> bool:
    written = text(label)
    return is_blank(label) or (" " not in written and (written.isupper() or any(map(str.isdigit, written))))


def _of_labels(column: Column, keys: list[str], neighbours: set[str], continuous: bool) -> list[Verdict]:
    said = list(map(lists_with, keys))
    setting = Setting(column.field, continuous)
    if set(keys) - {""} == INITIALS.keys():
        by_initial = {key: Verdict(Rank.TYPE, kind) for key, kind in INITIALS.items()}
        return [by_initial.get(key, SILENT) for key in keys]
    if len(keys) <= _MOST_STATES:
        plainly = [verdict(lists, setting) for lists in said]
        has_faults = any(one.kind == Kind.FAILURE and one.is_known for one in plainly)
        setting = setting._replace(
            packml=sum("packml" in lists for lists in said) > 1,
            has_faults=has_faults and (continuous or column.field == "state"),
        )
    verdicts = []
    for key, lists in zip(keys, said, strict=True):
        if not key:
            verdicts.append(SILENT)
        elif "waiting_for" in lists and "repair" not in lists and _ends_with_one_of(key, neighbours):
            verdicts.append(Verdict(Rank.WAITING, Kind.WAITING))
        else:
            verdicts.append(verdict(lists, setting))
    return verdicts


def _ends_with_one_of(key: str, names: set[str]) -> bool:
    words = key.split()
    return any(" ".join(words[start:]) in names for start in range(1, len(words)))


def _of_flags(entries: Entries, column: Column, named: dict[str, Verdict], continuous: bool) -> list[Verdict]:
    """Judge a column of yes or no, or one that says outright how to count each row."""
    distinct = entries.coded(column)[0]
    answers = list(map(yes_or_no, distinct))
    if True not in answers and column.field in ("fault", "breakdown", "stopped"):  # Nobody fills it in.
        return [SILENT] * len(distinct)
    blank = SILENT
    if True in answers and False not in answers and column.field in FLAGS:
        blank = FLAG_VERDICTS[column.field][False]  # Beside crosses alone, a blank is a no.
        if column.field == "planned":  # People forget the cross, so a known label goes first.
            blank = blank._replace(rank=Rank.NO_FAULT)
    verdicts = []
    for label, answer in zip(distinct, answers, strict=True):
        if is_blank(label):
            verdicts.append(blank)
        elif answer is not None and column.field in FLAGS:
            verdicts.append(FLAG_VERDICTS[column.field][answer])
        else:
            verdicts.append(named.get(label_key(label)) or _said_outright(entries, column, label))
    if not continuous or column.field not in ("unplanned", "fault", "breakdown", "stopped"):
        return verdicts
    # Among states, the lack of a fault means running, unless another column knows better.
    otherwise = Verdict(Rank.DOWN, Kind.RUNNING)
    if entries.table.get("running") and column.field == "unplanned":
        otherwise = Verdict(Rank.ROUTINE, Kind.PLANNED)
    elif entries.table.get("running"):
        otherwise = SILENT
    replaced = {found: otherwise for found in verdicts if found.kind != Kind.FAILURE}
    return [replaced.get(found, found) for found in verdicts]


def _said_outright(entries: Entries, column: Column, label: Cell) -> Verdict:
    if column.field == "kind":
        for kind in Kind:
            if label_key(label) == label_key(kind.words):
                return Verdict(Rank.KIND, kind)
        mend = f"is unknown. Write one of: {', '.join(kind.words for kind in Kind)}"
    else:
        found = verdict(lists_with(label_key(label)), Setting("type"))
        if found.rank < Rank.UNCLEAR:
            return found
        mend = f'is neither yes nor no. If the column holds labels, give --column "type={column.header}"'
    raise entries.error(column, entries.of(column).index(label), mend)


def _named_by_user(
    options: LogOptions, entries: Entries, used: list[Column], keys: list[list[str]]
) -> dict[str, Verdict]:
    named = {}
    for flag in LABEL_LISTS:
        for label in options.labels(flag):
            key = label_key(label)
            if label not in options.saved and not any(key in column for column in keys):
                known = [text(cell) for column in used for cell in entries.coded(column)[0][:1000]]
                hint = "Give --column reason=HEADER."
                if known:
                    hint = suggestion(label, known)
                raise InputError(f"--{flag}: no type or reason is {quoted(label)}. {hint}", field=flag)
            named[key] = Verdict(Rank.USER, Kind[flag.upper()])
    return named
