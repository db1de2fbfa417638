"""What one label in a log says about its entry."""

from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from scenarios.reading.languages.lexicon import common_words, entries
from scenarios.reading.languages.phrases import Phrases
from scenarios.reading.languages.spelling import words_of
from scenarios.reading.sheets.cells import Cell, plain, text

_LONGEST_LABEL = 200  # characters that are looked at


class Kind(IntEnum):
    FAILURE = 0
    PLANNED = 1
    WAITING = 2
    RUNNING = 3
    NO_STOP = 4  # a cancelled order, or a fault that did not stop the machine


class Rank(IntEnum):
    """Of the labels in one row, that with the lowest rank decides."""

    USER = 0
    RUNNING = 1
    WAITING = 2  # A wait is unplanned too, so it goes before what the next ranks say.
    FLAG = 10
    STATE = 11  # The word 'planned' or 'unplanned', in a column of states, types or reasons.
    TYPE = 12
    REASON = 13
    UNCLEAR = 19  # A code that each plant defines for itself.
    FAULT = 20
    ROUTINE = 21
    DESCRIPTION = 30  # Whatever free text says, beside a proper reason.
    PART = 40  # It names a part, or says no more than 'down'.
    NO_FAULT = 50  # A jam is a failure, even if it set off no alarm.
    DOUBTFUL = 90  # Taken as a failure, though it often is none.
    UNKNOWN = 91
    PASSING = 95  # PackML's states between others, which belong to the stop before them.
    RESTING = 96
    SILENT = 99


class Verdict(NamedTuple):
    rank: int
    kind: Kind


SILENT = Verdict(Rank.SILENT, Kind.FAILURE)

_FLAGS = {  # for yes, and for no
    "planned": (Verdict(Rank.FLAG, Kind.PLANNED), Verdict(Rank.FLAG, Kind.FAILURE)),
    "unplanned": (Verdict(Rank.FLAG, Kind.FAILURE), Verdict(Rank.FLAG, Kind.PLANNED)),
    "fault": (Verdict(Rank.FLAG, Kind.FAILURE), Verdict(Rank.NO_FAULT, Kind.PLANNED)),
    "breakdown": (Verdict(Rank.RUNNING, Kind.FAILURE), Verdict(Rank.FLAG, Kind.NO_STOP)),
    "stopped": (Verdict(Rank.PART, Kind.FAILURE), Verdict(Rank.RUNNING, Kind.NO_STOP)),
    "waiting": (Verdict(Rank.WAITING, Kind.WAITING), SILENT),
    "running": (Verdict(Rank.RUNNING, Kind.RUNNING), Verdict(Rank.PART, Kind.FAILURE)),
}


class Setting(NamedTuple):
    """Where a label stands. In a `continuous` log the rows of a machine fill its time, running included."""

    field: str = "reason"
    continuous: bool = False
    packml: bool = False
    has_faults: bool = False  # its column has a label of its own for failures


def label_key(label: Cell) -> str:
    shown = text(label)[:_LONGEST_LABEL]
    return " ".join(words_of(shown)) or shown


def yes_or_no(cell: Cell) -> bool | None:
    answer = plain(cell)
    return True if answer in common_words("yes") else False if answer in common_words("no") else None


def flag_verdict(field: str, answer: bool) -> Verdict:
    return _FLAGS[field][0 if answer else 1]


@cache
def _phrases() -> Phrases:
    return Phrases(entries("labels"))


def lists_with(key: str) -> frozenset[str]:
    """The lists of [labels] that have a phrase in the label with this `label_key`."""
    return _shared(frozenset(_phrases().lists_in(key.split())))


@cache
def _shared(lists: frozenset[str]) -> frozenset[str]:
    """A million labels have only a few different answers."""
    return lists


@lru_cache(maxsize=4096)
def verdict(said: frozenset[str], setting: Setting) -> Verdict:
    """The first rule that fits decides: 'Upstream fault' is a wait, and 'Cleaning pump fault' a failure."""
    state = setting.field == "state"
    stated = Rank[setting.field.upper()]
    resting = Kind.WAITING if "waiting" in said else Kind.PLANNED
    rules = (
        ("running", True, Rank.RUNNING, Kind.RUNNING),
        ("producing", state or setting.continuous, Rank.RUNNING, Kind.RUNNING),
        ("resumed", setting.continuous, Rank.RUNNING, Kind.RUNNING),
        ("cancelled", state, Rank.RUNNING, Kind.NO_STOP),
        ("passing", setting.packml, Rank.PASSING, Kind.PLANNED),
        ("resting", setting.packml and setting.has_faults, Rank.RESTING, resting),
        ("off", setting.has_faults, Rank.RESTING, Kind.PLANNED),
        ("unclear", setting.field == "type", Rank.UNCLEAR, Kind.FAILURE),
        ("repair", True, Rank.FAULT, Kind.FAILURE),
        ("neighbour", True, Rank.WAITING, Kind.WAITING),
        ("waiting", "fault" not in said, Rank.WAITING, Kind.WAITING),
        ("unplanned", True, stated, Kind.FAILURE),
        ("planned", True, stated, Kind.PLANNED),
        ("fault", True, Rank.FAULT, Kind.FAILURE),
        ("routine", True, Rank.ROUTINE, Kind.PLANNED),
        ("upkeep", setting.field == "type", Rank.ROUTINE, Kind.PLANNED),
        ("part", True, Rank.PART, Kind.FAILURE),
        ("doubtful", True, Rank.DOUBTFUL, Kind.FAILURE),
        ("waiting_for", True, Rank.DOUBTFUL, Kind.FAILURE),
    )
    fitting = (Verdict(rank, kind) for name, applies, rank, kind in rules if applies and name in said)
    return next(fitting, Verdict(Rank.UNKNOWN, Kind.FAILURE))


def verdict_on(label: Cell, field: str = "reason", continuous: bool = False) -> Verdict:
    """On a label alone, with no regard to the rest of its log."""
    return verdict(lists_with(label_key(label)), Setting(field, continuous))
