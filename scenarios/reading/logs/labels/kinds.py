"""Whether each entry is a failure, a planned stop, waiting on a neighbour, or no stop at all."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import InputError, suggestion
from scenarios.reading.logs.clock.stamps import Indices
from scenarios.reading.logs.labels.verdicts import (
    SILENT,
    Kind,
    Rank,
    Setting,
    Verdict,
    flag_verdict,
    label_key,
    lists_with,
    verdict,
    yes_or_no,
)
from scenarios.reading.logs.table.entries import Entries
from scenarios.reading.logs.table.fields import FLAGS, LABELS
from scenarios.reading.logs.table.options import LABEL_LISTS, LogOptions
from scenarios.reading.sheets.cells import Cell, is_blank, quoted, text
from scenarios.reading.sheets.columns import Column

FREE_TEXT = 2  # the rank of a column of descriptions or comments
OF_WORK = 3  # and of a column with the types of work orders
INITIALS = {"p": Kind.PLANNED, "u": Kind.FAILURE}  # of planned and unplanned, where a column has just these

_MOST_TELLING_FIRST = ("reason", "type", "state")
_MOST_WORK_TYPES = 15
_MOST_STATES = 100  # A column with more labels holds no state model.


class Labels(NamedTuple):
    """One column: its distinct labels, each entry's position among them, and each label's rank and kind."""

    column: Column
    distinct: list[Cell]
    codes: Indices
    verdicts: Indices

    def shown(self, code: int) -> str:
        prefix = f"{self.column.header}: " if self.column.field in FLAGS else ""
        return prefix + (text(self.distinct[code]) or "blank")


class Kinds(NamedTuple):
    """For each entry: its kind, the rank of that verdict, and the column of `labels` that gave it."""

    kind: Indices
    rank: Indices
    decider: Indices
    labels: list[Labels]

    def reasons(self) -> tuple[list[str], Indices]:
        """Each entry's most telling label, or '' if it has none. Spellings of one label are one."""
        names, places, codes = [""], {"": 0}, np.zeros(self.kind.size, np.intp)
        for labels in self.labels:
            if labels.column.field in LABELS and not codes.all():
                own = np.zeros(len(labels.distinct), np.intp)
                for code in np.unique(labels.codes[codes == 0]).tolist():
                    if not is_blank(label := labels.distinct[code]):
                        own[code] = places.setdefault((name := text(label)).casefold(), len(names))
                        names += [name] * (len(names) < len(places))
                codes = np.where(codes > 0, codes, own[labels.codes])
        return names, codes


def kinds(entries: Entries, machines: list[str], options: LogOptions, continuous: bool) -> Kinds:
    columns = [
        c for field in (*_MOST_TELLING_FIRST, *FLAGS) for c in entries.table.columns if c.field == field
    ]
    columns.sort(key=lambda column: column.field in FLAGS or column.rank == FREE_TEXT)
    coded = [(column, *entries.coded(column)) for column in columns]
    keys = [list(map(label_key, distinct)) for _, distinct, _ in coded]
    named = _named_by_user(options, [distinct for _, distinct, _ in coded], keys)
    neighbours = set(filter(None, map(label_key, machines)))
    has_reasons = any(c.rank == OF_WORK or (c.field == "reason" and c.rank != FREE_TEXT) for c in columns)
    size = len(entries)
    found = Kinds(np.full(size, Kind.FAILURE), np.full(size, Rank.SILENT), np.zeros(size, np.intp), [])
    for index, ((column, distinct, codes), own_keys) in enumerate(zip(coded, keys, strict=True)):
        if column.field in FLAGS:
            verdicts = _of_flags(entries, column, distinct, named, continuous)
        else:
            verdicts = _of_labels(column, distinct, own_keys, neighbours, continuous)
            if column.rank == FREE_TEXT and has_reasons:
                verdicts = [Verdict(max(rank, Rank.DESCRIPTION), kind) for rank, kind in verdicts]
        verdicts = [named.get(key, own) for key, own in zip(own_keys, verdicts, strict=True)]
        found.labels.append(Labels(column, distinct, codes, np.array(verdicts, dtype=np.intp)))
        rank, kind = found.labels[-1].verdicts[codes].T
        stronger = rank < found.rank
        found.rank[stronger], found.kind[stronger], found.decider[stronger] = (
            rank[stronger],
            kind[stronger],
            index,
        )
    return found


def _of_labels(
    column: Column, distinct: list[Cell], keys: list[str], neighbours: set[str], continuous: bool
) -> list[Verdict]:
    said = list(map(lists_with, keys))
    setting = Setting(column.field, continuous)
    if len(keys) <= _MOST_STATES:
        if set(keys) - {""} == INITIALS.keys():
            return [Verdict(Rank.TYPE, INITIALS[key]) if key else SILENT for key in keys]
        plainly = [verdict(lists, setting) for lists in said]
        setting = setting._replace(
            packml=sum("packml" in lists for lists in said) > 1,
            has_faults=(continuous or column.field == "state")
            and any(kind == Kind.FAILURE and rank <= Rank.PART for rank, kind in plainly),
        )

    def judged(label: Cell, key: str, lists: frozenset[str]) -> Verdict:
        if "waiting_for" in lists and "repair" not in lists and _ends_with_one_of(key, neighbours):
            return Verdict(Rank.WAITING, Kind.WAITING)
        return SILENT if is_blank(label) else verdict(lists, setting)

    verdicts = list(map(judged, distinct, keys, said))
    if column.rank == OF_WORK:  # A preventive order is planned, whatever fault it names.
        verdicts = [own._replace(rank=Rank.TYPE) if own.rank == Rank.ROUTINE else own for own in verdicts]
    says_repair = any(kind == Kind.FAILURE and rank <= Rank.FAULT for rank, kind in verdicts)
    if column.rank == OF_WORK and says_repair and len(keys) <= _MOST_WORK_TYPES:
        # Beside a type for repairs, the other types are more likely anything else.
        unclear = Verdict(Rank.UNCLEAR, Kind.FAILURE)
        return [unclear if own.rank in (Rank.DOUBTFUL, Rank.UNKNOWN) else own for own in verdicts]
    return verdicts


def _ends_with_one_of(key: str, names: set[str]) -> bool:
    words = key.split()
    return any(" ".join(words[start:]) in names for start in range(1, len(words)))


def _of_flags(
    entries: Entries, column: Column, distinct: list[Cell], named: dict[str, Verdict], continuous: bool
) -> list[Verdict]:
    answers = list(map(yes_or_no, distinct))
    if True not in answers and column.field in ("fault", "breakdown", "stopped"):  # Nobody fills it in.
        return [SILENT] * len(distinct)
    verdicts = []
    for label, answer in zip(distinct, answers, strict=True):
        if is_blank(label):  # Beside crosses alone, a blank is a no.
            is_no = True in answers and False not in answers and column.field != "planned"
            found = flag_verdict(column.field, False) if is_no else SILENT
        elif answer is not None:
            found = flag_verdict(column.field, answer)
        else:
            found = named.get(label_key(label)) or verdict(lists_with(label_key(label)), Setting("type"))
            if found.rank >= Rank.UNCLEAR:
                mend = f'If the column holds labels, give --column "type={column.header}"'
                raise entries.error(column, entries.of(column).index(label), f"is neither yes nor no. {mend}")
        verdicts.append(found)
    if continuous and column.field in ("unplanned", "fault", "breakdown", "stopped"):
        # Among states, the lack of a fault means running, unless another column knows better.
        otherwise = SILENT if entries.table.get("running") else Verdict(Rank.PART, Kind.RUNNING)
        if entries.table.get("running") and column.field == "unplanned":
            otherwise = Verdict(Rank.ROUTINE, Kind.PLANNED)
        return [found if found.kind == Kind.FAILURE else otherwise for found in verdicts]
    return verdicts


def _named_by_user(
    options: LogOptions, columns: list[list[Cell]], keys: list[list[str]]
) -> dict[str, Verdict]:
    named: dict[str, Verdict] = {}
    for flag in LABEL_LISTS:
        for label in options.labels(flag):
            key, own = label_key(label), Verdict(Rank.USER, Kind[flag.upper()])
            if label not in options.saved and not any(key in column for column in keys):
                known = [text(cell) for distinct in columns for cell in distinct[:1000]]
                hint = suggestion(label, known) if known else "Give --column reason=HEADER."
                raise InputError(f"--{flag}: no type or reason is {quoted(label)}. {hint}", field=flag)
            named[key] = own
    return named
