"""What one label in a log says about its entry."""

from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from scenarios.reading.languages.lexicon import Entry, entries
from scenarios.reading.languages.phrases import OTHER_WORDS, Phrases
from scenarios.reading.languages.spelling import words_of
from scenarios.reading.sheets.cells import Cell, is_blank, text

BLANK = "(blank)"  # how a flag names the empty label

_LONGEST_LABEL = 200  # characters that are looked at
# Beside 'cleaning' or 'starved', the words for these ideas of a header change nothing.
_HARMLESS = ("machine", "line", "time", "duration", "stop", "repair", "shift", "person", "filler")


class Kind(IntEnum):
    FAILURE = 0
    PLANNED = 1
    WAITING = 2
    RUNNING = 3
    NO_STOP = 4  # a cancelled order, or a fault that did not stop the machine

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ")


INITIALS = {"p": Kind.PLANNED, "u": Kind.FAILURE}  # of planned and unplanned, where a column has just these


class Rank(IntEnum):
    """Of the labels in one row, that with the lowest rank decides."""

    USER = 0
    KIND = 1  # A column says how to count the row.
    RUNNING = 2
    WAITING = 3  # A wait is unplanned too, so it goes before what the next ranks say.
    FLAG = 10
    STATE = 11  # The word 'planned' or 'unplanned', in a column of states, types or reasons.
    TYPE = 12
    REASON = 13
    UNCLEAR = 18  # A code that each plant defines for itself.
    ROUTINE_TYPE = 19  # A changeover is planned, whatever fault its reason names.
    FAULT = 20
    ROUTINE = 21
    PART = 22  # It names a part of a machine.
    FREE_TEXT = 30  # Whatever it says, free text never overrules a category.
    DOWN = 40  # It says no more than that the machine stood.
    NO_FAULT = 50  # A jam is a failure, even if it set off no alarm.
    DOUBTFUL = 90  # Taken as a failure, though it often is none.
    UNKNOWN = 91
    PASSING = 95  # PackML's states between others, which belong to the stop before them.
    RESTING = 96
    SILENT = 99


class Verdict(NamedTuple):
    """It `is_guess` if the label is not known, or if only part of its words decided."""

    rank: int
    kind: Kind
    is_guess: bool = False

    @property
    def is_known(self) -> bool:
        return self.rank <= Rank.DOWN


SILENT = Verdict(Rank.SILENT, Kind.FAILURE)

FLAG_VERDICTS = {  # for no, and for yes
    "planned": (Verdict(Rank.FLAG, Kind.FAILURE), Verdict(Rank.FLAG, Kind.PLANNED)),
    "unplanned": (Verdict(Rank.FLAG, Kind.PLANNED), Verdict(Rank.FLAG, Kind.FAILURE)),
    "fault": (Verdict(Rank.NO_FAULT, Kind.PLANNED), Verdict(Rank.FLAG, Kind.FAILURE)),
    "breakdown": (Verdict(Rank.FLAG, Kind.NO_STOP), Verdict(Rank.RUNNING, Kind.FAILURE)),
    "stopped": (Verdict(Rank.RUNNING, Kind.NO_STOP), Verdict(Rank.DOWN, Kind.FAILURE)),
    "waiting": (SILENT, Verdict(Rank.WAITING, Kind.WAITING)),
    "running": (Verdict(Rank.DOWN, Kind.FAILURE), Verdict(Rank.RUNNING, Kind.RUNNING)),
}


class Setting(NamedTuple):
    """Where a label stands. In a `continuous` log the rows of a machine fill its time, running included."""

    field: str = "reason"
    continuous: bool = False
    packml: bool = False
    has_faults: bool = False  # its column has a label of its own for failures


def label_key(label: Cell) -> str:
    """Return what the spellings of one label have in common."""
    if label == BLANK or is_blank(label):
        return ""
    shown = text(label)[:_LONGEST_LABEL]
    return " ".join(words_of(shown)) or shown


@cache
def _phrases() -> Phrases:
    harmless = [Entry("harmless", 0, one.text) for one in entries("header_words") if one.key in _HARMLESS]
    machines = [Entry("harmless", 0, one.text) for one in entries("words") if one.key == "machines"]
    return Phrases([*entries("labels"), *harmless, *machines])


def lists_with(key: str) -> frozenset[str]:
    """Return the lists of [labels] that have a phrase in the label with this `label_key`."""
    return _shared(frozenset(_phrases().lists_in(key.split())))


@cache
def _shared(lists: frozenset[str]) -> frozenset[str]:
    """Return one object for equal sets. That saves memory, as a million labels give only a few different sets."""
    return lists


@lru_cache(maxsize=4096)
def verdict(said: frozenset[str], setting: Setting) -> Verdict:
    """The first rule that fits decides: 'Upstream fault' is a wait, and 'Cleaning pump fault' a failure."""
    is_state = setting.field == "state"
    is_type = setting.field == "type"
    is_at_rest = setting.packml and setting.has_faults
    stated = Rank[setting.field.upper()]
    rules = (  # the list, whether it counts here, the verdict, and the lists that make the verdict a guess
        ("running", True, Rank.RUNNING, Kind.RUNNING, ()),
        ("producing", is_state or setting.continuous, Rank.RUNNING, Kind.RUNNING, ()),
        ("resumed", setting.continuous, Rank.RUNNING, Kind.RUNNING, ()),
        ("cancelled", is_state, Rank.RUNNING, Kind.NO_STOP, ()),
        ("passing", setting.packml, Rank.PASSING, Kind.PLANNED, ()),
        ("resting", is_at_rest and "waiting" in said, Rank.RESTING, Kind.WAITING, ()),
        ("resting", is_at_rest, Rank.RESTING, Kind.PLANNED, ()),
        ("off", setting.has_faults, Rank.RESTING, Kind.PLANNED, ()),
        ("unclear", is_type, Rank.UNCLEAR, Kind.FAILURE, ()),
        ("repair", True, Rank.FAULT, Kind.FAILURE, ()),
        ("neighbour", True, Rank.WAITING, Kind.WAITING, (OTHER_WORDS, "part")),
        ("waiting", "fault" not in said, Rank.WAITING, Kind.WAITING, (OTHER_WORDS,)),
        ("unplanned", True, stated, Kind.FAILURE, ()),
        ("planned", True, stated, Kind.PLANNED, (OTHER_WORDS, "not")),
        ("fault", True, Rank.FAULT, Kind.FAILURE, ("routine", "waiting")),
        ("routine", is_type, Rank.ROUTINE_TYPE, Kind.PLANNED, (OTHER_WORDS, "part")),
        ("routine", True, Rank.ROUTINE, Kind.PLANNED, (OTHER_WORDS, "part")),
        ("notice", True, Rank.ROUTINE_TYPE, Kind.FAILURE, ("notice",)),
        ("upkeep", is_type, Rank.ROUTINE_TYPE, Kind.PLANNED, (OTHER_WORDS,)),
        ("part", True, Rank.PART, Kind.FAILURE, ("doubtful", "upkeep", "waiting_for")),
        ("down", True, Rank.DOWN, Kind.FAILURE, ()),
        ("doubtful", True, Rank.DOUBTFUL, Kind.FAILURE, ("doubtful",)),
    )
    for name, counts, rank, kind, unsettling in rules:
        if counts and name in said:
            return Verdict(rank, kind, not said.isdisjoint(unsettling))
    return Verdict(Rank.UNKNOWN, Kind.FAILURE, is_guess=True)


def verdict_on(label: Cell, continuous: bool = False) -> Verdict:
    """Judge a label alone, with no regard to the rest of its log."""
    return verdict(lists_with(label_key(label)), Setting("reason", continuous))
