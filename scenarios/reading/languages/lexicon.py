"""The files of words: those in `words/`, and the user's own. They are read once, when first needed."""

import codecs
import os
import re
import tomllib
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.errors import InputError, suggestion

FOLDERS_VARIABLE = "INTERSTAGE_LANGUAGES"
MONTHS_A_YEAR = 12

_CHOICE = re.compile(r"\(([^()]*)\)")
_OWN_FOLDER = Path(__file__).with_name("words")
# The lists that a file may hold. Those of table_headers and log_headers are the fields of their readers.
_LISTS = {
    "words": "small yes no open total months am pm shifts machines starved blocked",
    "units": "s min h d",
    "header_words": """machine line name number code plural start end date time duration stop fault repair event
        order reason description type state planned unplanned count run total mean shift period year month day
        hour minute output labour person comment aside filler""",
    "labels": """about harmless not running producing resumed packml passing resting off cancelled unclear
        notice neighbour waiting waiting_for repair unplanned planned fault routine upkeep doubtful part down""",
    "log_headers": "",
    "table_headers": "",
}


class Language(NamedTuple):
    file: Path
    name: str
    code_pages: list[str]
    sections: dict[str, dict[str, str]]

    def entries(self, section: str) -> Iterator["Entry"]:
        for key, written in self.sections.get(section, {}).items():
            for rank, group in enumerate(written.split("|")):
                for phrase in filter(str.strip, group.split(",")):
                    yield from (Entry(key, rank, text) for text in spelled_out(phrase))


class Entry(NamedTuple):
    """One word or phrase of a list. Each | before it raises its `rank` by one, and the lower rank wins."""

    key: str
    rank: int
    text: str


def spelled_out(phrase: str) -> Iterator[str]:
    """Yield each text that a phrase stands for: 'no (order/shift)' gives 'no order' and 'no shift'."""
    choices = [part.split("/") for part in _CHOICE.split(phrase)]
    choices[::2] = [[part] for part in _CHOICE.split(phrase)[::2]]
    for parts in product(*choices):
        yield " ".join("".join(parts).split())


@cache
def languages() -> list[Language]:
    from platformdirs import user_config_path

    named = [Path(folder) for folder in os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep) if folder]
    for folder in named:
        if not os.path.isdir(folder):
            raise InputError(f"{FOLDERS_VARIABLE}: there is no folder {folder}. Mend the variable.")
    folders = [_OWN_FOLDER, user_config_path("interstage", appauthor=False) / "languages", *named]
    return [
        _read(file) for folder in folders if os.path.isdir(folder) for file in sorted(folder.glob("*.toml"))
    ]


def entries(section: str, known: list[str] | None = None) -> Iterator[Entry]:
    """A section of every language. `known` are the lists that it may have, where only its reader can tell."""
    for language in languages():
        if known is not None:
            _check_keys(language.file, language.sections.get(section, {}), known, f" in [{section}]")
        yield from language.entries(section)


@cache
def common_words(key: str) -> frozenset[str]:
    """One list of [words] in every language, in lower case."""
    return frozenset(entry.text.casefold() for entry in entries("words") if entry.key == key)


@cache
def month_numbers() -> dict[str, int]:
    lists = (language.sections.get("words", {}).get("months", "").split(",") for language in languages())
    return {
        name: n for months in lists for n, names in enumerate(months, 1) for name in names.lower().split()
    }


@cache
def time_units() -> dict[str, str]:
    """The unit that each word names, beyond the English and German that a scenario takes too."""
    return {entry.text.casefold(): entry.key for entry in entries("units")}


def _read(file: Path) -> Language:
    try:
        data = tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: this is not TOML in UTF-8 ({error}). Mend or remove it.") from None
    name = str(data.pop("name", file.stem))
    pages = data.pop("code_pages", [])
    _check_keys(file, data, list(_LISTS), "")
    for section, lists in data.items():
        if not isinstance(lists, dict) or not all(isinstance(written, str) for written in lists.values()):
            raise InputError(f'{file}: write each list of [{section}] as one text, as in end = "to, until".')
        _check_keys(file, lists, _LISTS[section].split() or list(lists), f" in [{section}]")
    if (months := data.get("words", {}).get("months")) and months.count(",") != MONTHS_A_YEAR - 1:
        raise InputError(f"{file}: months must list the twelve months, with commas between them.")
    try:
        return Language(file, name, [codecs.lookup(page).name for page in pages], data)
    except (LookupError, TypeError, ValueError):
        raise InputError(f'{file}: code_pages must list known encodings, as in ["cp1250"].') from None


def _check_keys(file: Path, given: dict[str, Any], known: list[str], where: str) -> None:
    for key in given:
        if key not in known:
            raise InputError(f"{file}: '{key}'{where} is unknown. {suggestion(key, known)}")
