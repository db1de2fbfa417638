"""Parsing a multipart form into keywords. Its files stay in memory."""

import math
from typing import Any, NamedTuple

from python_multipart import FormParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, File, parse_options_header

from interstage.service import limits
from scenarios.errors import InputError
from scenarios.keywords import Kind, keywords_of
from scenarios.reading.documents import parse_json
from scenarios.reading.files import Upload, opened
from scenarios.reading.options import FitOptions, LoadOptions


def _keywords_of_kind(*kinds: Kind) -> set[str]:
    declared = [*keywords_of(LoadOptions), *keywords_of(FitOptions)]
    return {keyword.name for keyword in declared if keyword.kind in kinds}


_FILES = {"file", "log"} | _keywords_of_kind("file")
_LISTS = _keywords_of_kind("list")
_OBJECTS = _keywords_of_kind("mapping", "one or mapping", "scenario keys", "file or data")

# Messages repeat these names, which are cut to keep a reply short.
_LONGEST_FIELD_NAME = 60
_LONGEST_FILE_NAME = 200


class _FormPart(NamedTuple):
    """One part of a form, as it was sent."""

    name: str
    filename: str | None  # None unless the part is an attached file
    content: bytes


def form_keywords(content_type: str, body: bytes) -> dict[str, Any]:
    """Parse a form. A part with no content and no file name counts as absent.

    That is how a browser sends an empty text box, and a file box in which no file was chosen.
    """
    keywords: dict[str, Any] = {}
    for part in _parse_parts(content_type, body):
        if not part.content and not part.filename:
            continue
        value = _value_of(part)
        if not value:  # the JSON object {}
            continue
        if part.name in _LISTS:
            keywords.setdefault(part.name, []).append(value)
        elif part.name in keywords:
            raise InputError(f"{part.name}: is given twice. Keep one.", field=part.name)
        else:
            keywords[part.name] = value
    return keywords


def _parse_parts(content_type: str, body: bytes) -> list[_FormPart]:
    parts: list[_FormPart] = []
    is_complete = False

    def on_part(parsed: Any) -> None:
        if len(parts) == limits.MAX_FORM_FIELDS:
            raise InputError(f"The form has more than {limits.MAX_FORM_FIELDS} parts.")
        parts.append(_form_part(parsed))

    def on_closing_boundary() -> None:
        nonlocal is_complete
        is_complete = True

    try:
        _, parameters = parse_options_header(content_type)
        in_memory: Any = {"MAX_MEMORY_FILE_SIZE": math.inf}
        parser = FormParser(
            "multipart/form-data",
            on_field=on_part,
            on_file=on_part,
            on_end=on_closing_boundary,
            boundary=parameters.get(b"boundary"),
            config=in_memory,
        )
        parser.write(body)
        parser.finalize()
    except FormParserError as error:
        raise InputError(f"The body is not a multipart form ({error}).") from None
    if not is_complete:  # The parser drops an unfinished part without an error.
        raise InputError(
            "The upload was cut short: the form ends before its closing boundary. Send it again."
        )
    return parts


def _form_part(parsed: Field | File) -> _FormPart:
    name = _text(parsed.field_name)[:_LONGEST_FIELD_NAME]
    if isinstance(parsed, Field):
        return _FormPart(name, None, parsed.value or b"")
    parsed.file_object.seek(0)
    return _FormPart(name, _text(parsed.file_name)[-_LONGEST_FILE_NAME:], parsed.file_object.read())


def _value_of(part: _FormPart) -> Any:
    """The keyword's value: a file, an object or a text. An object or a text may be attached as a file too."""
    if part.filename is not None:
        upload = _checked_upload(part)
        if part.name in _FILES:
            return upload
    elif part.name in _FILES:
        raise InputError(f"{part.name}: must be an attached file, not text or a path.", field=part.name)
    if part.name not in _OBJECTS or not part.content.lstrip().startswith(b"{"):
        return _text(part.content)
    try:
        return parse_json(part.content)
    except InputError as error:
        raise InputError(f"{part.name}: {error}", field=part.name) from None


def _checked_upload(part: _FormPart) -> Upload:
    """The attached file. An empty one is refused in the library's words, at the part that holds it."""
    try:
        return opened(Upload(part.filename or part.name, part.content))
    except InputError as error:
        raise InputError(str(error), field=part.name) from None


def _text(content: bytes | None) -> str:
    return (content or b"").decode(errors="replace")
