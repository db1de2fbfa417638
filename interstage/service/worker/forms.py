"""A multipart form as keywords. Its files stay in memory."""

import math
from typing import Any

from python_multipart import FormParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, File, parse_options_header

from interstage.service import limits
from scenarios.errors import InputError
from scenarios.reading.documents import parse_json
from scenarios.reading.files import Upload

_FILES = ("file", "stops", "log")
_LISTS = ("planned", "waiting", "failure", "running")
_OBJECTS = ("columns", "economics", "buffer_defaults", "run_time", "machines", "choices")


def form_keywords(content_type: str, body: bytes) -> dict[str, Any]:
    """An empty part counts as absent."""
    keywords: dict[str, Any] = {}
    for part in _parts(content_type, body):
        name, value = _text(part.field_name), _value(part)
        if not value:
            continue
        if name in _LISTS:
            keywords.setdefault(name, []).append(value)
        elif keywords.setdefault(name, value) is not value:
            raise InputError(f"{name[:60]}: is given twice. Keep one.", field=name[:60])
    return keywords


def _parts(content_type: str, body: bytes) -> list[Field | File]:
    parts: list[Field | File] = []

    def keep(part: Any) -> None:
        if len(parts) == limits.MAX_FORM_FIELDS:
            raise InputError(f"The form has more than {limits.MAX_FORM_FIELDS} parts.")
        parts.append(part)

    try:
        boundary = parse_options_header(content_type)[1].get(b"boundary")
        in_memory: Any = {"MAX_MEMORY_FILE_SIZE": math.inf}
        parser = FormParser("multipart/form-data", keep, keep, boundary=boundary, config=in_memory)
        parser.write(body)
        parser.finalize()
    except FormParserError as error:
        raise InputError(f"The body is not a multipart form ({error}).") from None
    return parts


def _value(part: Field | File) -> Any:
    name = _text(part.field_name)
    if isinstance(part, File):
        part.file_object.seek(0)
        content = part.file_object.read()
        if name in _FILES:
            return Upload(_text(part.file_name)[-200:] or name, content)
    elif name in _FILES:
        raise InputError(f"{name}: must be an attached file, not text or a path.", field=name)
    else:
        content = part.value or b""
    if name not in _OBJECTS or not content.lstrip().startswith(b"{"):
        return _text(content)
    try:
        return parse_json(content)
    except InputError as error:
        raise InputError(f"{name}: {error}", field=name) from None


def _text(content: bytes | None) -> str:
    return (content or b"").decode(errors="replace")
