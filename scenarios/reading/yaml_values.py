"""Plain data from the events of the YAML parser.

PyYAML's own loader follows YAML 1.1, where 1:30 is 90, 010 is 8 and NO is false, and it lets a repeated key
win silently. Here only plain decimal numbers, true, false and null are anything but text.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

import yaml

from scenarios import limits
from scenarios.errors import InputError

TOO_DEEP = f"values are nested deeper than the limit of {limits.MAX_NESTING} levels."
TOO_MANY = f"there are more values than the limit of {limits.MAX_DOCUMENT_VALUES:,}, with aliases expanded."

_WHOLE = re.compile(r"[-+]?(?:0|[1-9][0-9]{0,17}|[1-9][0-9]{0,2}(?:_[0-9]{3}){1,5})")
_REAL = re.compile(r"[-+]?(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))(?:[eE][-+]?[0-9]+)?")
_NO_BREAK = re.compile(r"^[ -]*(?:\w+:)?\xa0", re.MULTILINE)
_TEXT_KEYS = ("name", "description", "add_machine")
_STANDARD = "tag:yaml.org,2002:"
_TAGS = (None, "!", *(_STANDARD + kind for kind in ("str", "int", "float", "bool", "null", "seq", "map")))


class _Anchored(NamedTuple):
    value: Any
    size: int
    height: int


def yaml_data(text: str) -> Any:
    try:
        return _Builder(yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))).document()
    except yaml.MarkedYAMLError as error:
        if odd := _NO_BREAK.search(text):
            line = text.count("\n", 0, odd.start()) + 1
            raise InputError(f"line {line}: YAML needs a plain space here, not a no-break space.") from None
        place = ""
        problem = error.problem
        if mark := error.problem_mark:
            place = f"line {mark.line + 1}, column {mark.column + 1}: "
        if error.context_mark:
            problem = f"{problem}, {error.context} from line {error.context_mark.line + 1}"
        raise InputError(
            f"{place}this is not valid YAML ({problem}). Check the brackets and the "
            "indentation (spaces, not tabs), and put text that holds ': ' in quotes."
        ) from None
    except (yaml.YAMLError, UnicodeError):
        before = re.split("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text)[0]
        line = before.count("\n") + 1
        raise InputError(f"line {line}: a control character is not valid YAML. Delete it.") from None


class _Builder:
    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, _Anchored] = {}
        self.count = 0
        self.deepest = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self.value(next(self.events), 0)
                if data is not None and value is not None:
                    _refuse(event, "a second document starts here. Keep one scenario in a file.")
                if value is not None:
                    data = value
        return data

    def value(self, event: Any, depth: int, as_text: bool = False) -> Any:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                _refuse(event, f"the alias *{event.anchor} needs a complete &{event.anchor} above it.")
            anchored = self.anchors[str(event.anchor)]
            self.spend(event, anchored.size, depth + anchored.height)
            return anchored.value
        if event.tag not in _TAGS:
            _refuse(event, f"the tag {event.tag[:60]} is not supported. Write a plain value.")
        count = self.count
        deepest = self.deepest
        self.deepest = 0
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            self.spend(event, 1 + len(event.value) // 100, depth)
            value = _scalar(event, as_text)
        else:
            self.spend(event, 1, depth + 1)
            if isinstance(event, yaml.MappingStartEvent):
                value = self.mapping(depth + 1)
            else:
                value = [self.value(item, depth + 1, as_text) for item in self.members()]
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(value, self.count - count, self.deepest - depth)
        self.deepest = max(self.deepest, deepest)
        return value

    def mapping(self, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for event in self.members():
            key = self.value(event, depth, as_text=True)
            if not isinstance(key, str):
                _refuse(event, "a key must be a word. Check the colons and brackets.")
            if key in own:
                _refuse(event, f"the key '{key[:60]}' is given twice. Keep one, or start an entry with '- '.")
            value = self.value(next(self.events), depth, key in _TEXT_KEYS)
            if key.isdigit() and value is None:
                _refuse(event, f"a comma splits a number before '{key[:20]}'. Write it as 1200 or 1.5.")
            if key != "<<":
                own[key] = value
                continue
            if not isinstance(value, list):
                value = [value]
            for part in value:
                if not isinstance(part, dict):
                    _refuse(event, "<< takes an alias of a set of keys and values.")
                merged = part | merged
        return merged | own

    def members(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def spend(self, event: Any, count: int, depth: int) -> None:
        self.count += count
        self.deepest = max(self.deepest, depth)
        if depth > limits.MAX_NESTING:
            _refuse(event, TOO_DEEP)
        if self.count > limits.MAX_DOCUMENT_VALUES:
            _refuse(event, TOO_MANY)


def _scalar(event: Any, as_text: bool) -> Any:
    text = event.value
    if event.style or event.tag == _STANDARD + "str":
        return text
    if text in ("", "~", "null", "Null", "NULL"):
        return None
    if as_text:
        return text
    if _WHOLE.fullmatch(text):
        return int(text)
    if _REAL.fullmatch(text[:400]) and len(text) <= 400:
        return float(text)
    return {"true": True, "false": False}.get(text.casefold(), text)


def _refuse(event: Any, message: str) -> NoReturn:
    raise InputError(f"line {event.start_mark.line + 1}: {message}")


def is_plain_text(text: str) -> bool:
    """Whether `text` is read as text even without quotes."""
    return _scalar(yaml.ScalarEvent(None, None, (True, False), text), as_text=False) == text
