"""YAML and JSON text to plain data."""

import json
import re
from typing import Any, NoReturn

from scenarios import limits
from scenarios.errors import InputError
from scenarios.reading.files import Upload, check_size
from scenarios.reading.files.encodings import decoded
from scenarios.reading.yaml_values import TOO_DEEP, TOO_MANY, yaml_data

_SUFFIXES = (".yaml", ".yml", ".json")
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_OPENING = re.compile(rb"\A\W{0,20}\{|^[\x80-\xff]{0,3}(?:lines|time_unit|what_if)[ \t]*:", re.MULTILINE)


def is_document(file: Upload) -> bool:
    """Whether this is YAML or JSON, by its name or, if that does not tell, its first lines."""
    if file.is_workbook:
        return False
    if file.suffix in _SUFFIXES + _TABLE_SUFFIXES:
        return file.suffix in _SUFFIXES
    return bool(_OPENING.search(file.content[:20_000].replace(b"\x00", b"")))


def parse_document(file: Upload, encoding: str | None = None) -> tuple[Any, list[str]]:
    """The data in a YAML or JSON file, and warnings."""
    check_size(len(file.content), limits.MAX_DOCUMENT_BYTES)
    text, name, assumed = decoded(file.content, encoding)
    warnings = []
    if assumed:
        warnings = [f"{file.name} is not UTF-8 and was read as {name}. If names look wrong, give --encoding."]
    if file.suffix == ".json" or (file.suffix not in _SUFFIXES and re.match(r'\s*\{\s*"', text)):
        return _json_data(text), warnings
    return yaml_data(text), warnings


def parse_json(content: bytes) -> Any:
    """The data in JSON text, within the limits on size and nesting and with no key given twice."""
    check_size(len(content), limits.MAX_DOCUMENT_BYTES)
    return _json_data(decoded(content).text)


def _json_data(text: str) -> Any:
    try:
        data = json.loads(text, object_pairs_hook=_distinct, parse_constant=_not_finite)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg}). "
            "Check the commas, brackets and double quotes; JSON has no comments."
        ) from None
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits. Shorten it.") from None
    _check_shape(data)
    return data


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            name = next((given for word, given in pairs if word == "name"), None)
            owner = ""
            if isinstance(name, str):
                owner = f" in '{name[:60]}'"
            raise InputError(f"the key '{key[:60]}' is given twice{owner}. Keep one.")
        data[key] = value
    return data


def _not_finite(word: str) -> NoReturn:
    raise InputError(f"{word} is not a finite number. Give a number, or leave the key out.")


def _check_shape(data: Any) -> None:
    level = [data]
    count = 1
    for _ in range(limits.MAX_NESTING + 1):
        groups: list[Any] = [value for value in level if isinstance(value, list)]
        groups += [value.values() for value in level if isinstance(value, dict)]
        if not groups:
            return
        count += sum(map(len, groups))
        if count > limits.MAX_DOCUMENT_VALUES:
            raise InputError(TOO_MANY)
        level = [value for group in groups for value in group]
    raise InputError(TOO_DEEP)
