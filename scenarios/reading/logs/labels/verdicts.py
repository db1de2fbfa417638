"""What one label in a log says about its entry."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from scenarios.reading.sheets.cells import Cell, is_blank, text, words

FLAG_FIELDS = ("planned", "unplanned")
LABEL_FIELDS = (*FLAG_FIELDS, "state", "type", "reason")


class Kind(IntEnum):
    FAILURE = 0
    PLANNED = 1
    WAITING = 2
    RUNNING = 3


class Verdict(NamedTuple):
    """Of the labels in one row, that with the lowest `rank` decides."""

    rank: int
    kind: Kind


USER_RANK = 0
SILENT = Verdict(99, Kind.FAILURE)

# The patterns are over `cells.words`, where ä and ae are both a. 'Blocked' is waiting, but a blocked nozzle
# is a failure; a break is planned, but a belt break is not.
_SUPPLY = (
    r"(?:materials?|(?:raw|input) materials?|parts?|products?|bottles?|cans?|containers?|input|supply|work)"
)
_WAITING = re.compile(
    r"\bstarv|\b(?:up|down) ?stream\b|ruckstau|auslaufstau|\btail ?back\b|\bbuffer (?:full|empty)\b"
    r"|(?:material|teile|flaschen|produkt|einlauf)mangel|\bpuffer (?:voll|leer)\b|vorgelagert|nachgelagert"
    r"|\bblocked (?:by (?:the )?(?:next|following)|at (?:outfeed|exit))"
    rf"|\b(?:no|lack of|out of|(?:waiting|wait) (?:for|on)|awaiting) {_SUPPLY}$|^{_SUPPLY} shortage$"
    r"|\b(?:kein|keine|warten auf|wartet auf) (?:material|teile)$|\b(?:outfeed|output|exit|discharge) full\b"
    r"|\b(?:infeed|input|inlet) empty\b|\bmangel (?:\w+ )?einlauf|\bstau (?:\w+ )?auslauf|\beinlauf leer"
    r"|\bauslauf (?:voll|belegt)|\b(?:previous|next) (?:machine|station|process)\b|folgemaschine"
    r"|^(?:(?:machine|line|outfeed|output|waiting|idle|unplanned|external) )?"
    r"(?:blocked|blocking|blockiert|backed up|back ?up|idle|idling|waiting|standby|suspended|stau|mangel"
    r"|warten|wartet|wartezeit|leerlauf)(?: time| state| output| outfeed)?$"
)
_ON_NEIGHBOUR = re.compile(r"(?:(?:waiting|wait) (?:for|on)|blocked by|warte[nt] auf) (?:the )?(.+)")
_PART_OF_REPAIR = re.compile(r"mechani|ele[ck]tri|techni|engineer|mainten|spare|repair|instandhalt|ersatz")
_RUNNING = re.compile(r"(?:run|running|producing|operating|working|execute|up|lauft|in betrieb|produziert)$")
_PRODUCTION = re.compile(r"(?:in )?(?:production|produktion|betrieb|automatic|automatik|auto|on)$")
_UNPLANNED = re.compile(
    r"\b(?:un|not |non |nicht |ausser)(?: ?planned| ?scheduled stop|geplant|planmassig)|unscheduled"
)
_PLANNED = re.compile(r"\b(?:planned|scheduled|geplant|planmassig|preventa?t?ive|vorbeugend|planstillstand)")
_FAULT = re.compile(
    r"breakdown|failure|fault|error|\bjam|broken|repair|storung|ausfall|defekt|fehler|corrective"
)
_ROUTINE = re.compile(
    r"change ?over|\bset ?up\b|\bclean(?:ing| ?down)?\b|\bcip\b|sanitation|lunch|meeting|training|holiday"
    r"|weekend|\b(?:shift|format|product|size|tool) change\b|\bno (?:orders?|demand|shift)\b|\boff shift\b"
    r"|^(?:(?:coffee|tea|meal|operator|shift|rest) )?break(?:s| time)?$|^pm$|\b(?:um)?rust(?:en|ung|zeit)"
    r"|reinigung|pause\b|\bwartung\b|(?:schicht|format|produkt|sorten|werkzeug)wechsel|kein auftrag"
    r"|besprechung"
)
_YES = {"yes", "y", "true", "1", "x", "ja", "j", "wahr"}
_NO = {"no", "n", "false", "0", "nein", "falsch"}


def label_key(label: Cell) -> str:
    return " ".join(words(text(label)[:200]))


def may_be_waiting(label: str) -> bool:
    """Such as 'Blocked by packer' in a log with no packer, but not 'Waiting for mechanic'."""
    wait = _ON_NEIGHBOUR.search(label_key(label))
    return bool(wait and not _PART_OF_REPAIR.search(wait[1]))


def verdict(label: Cell, field: str, machines: set[str]) -> Verdict | None:
    """None if a yes-or-no column holds something else. `machines` has the `label_key` of each in the log."""
    if is_blank(label):
        return SILENT
    key, stated = label_key(label), 10 + LABEL_FIELDS.index(field)
    if field in FLAG_FIELDS and (answer := text(label).casefold()) in _YES | _NO:
        return Verdict(stated, Kind.PLANNED if (answer in _YES) == (field == "planned") else Kind.FAILURE)
    if (wait := _ON_NEIGHBOUR.search(key)) and wait[1] in machines:
        return Verdict(2, Kind.WAITING)
    return _by_words(" ".join(word for word in key.split() if not word.isdigit()), field, stated)


@lru_cache(maxsize=4096)
def _by_words(key: str, field: str, stated: int) -> Verdict | None:
    if _RUNNING.match(key) or (field == "state" and _PRODUCTION.match(key)):
        return Verdict(1, Kind.RUNNING)
    if _WAITING.search(key):
        return Verdict(2, Kind.WAITING)
    if _UNPLANNED.search(key):
        return Verdict(stated, Kind.FAILURE)
    if _PLANNED.search(key):
        return Verdict(stated, Kind.PLANNED)
    if field in FLAG_FIELDS:
        return None
    if _FAULT.search(key):
        return Verdict(20, Kind.FAILURE)
    return Verdict(21, Kind.PLANNED) if _ROUTINE.search(key) else SILENT
