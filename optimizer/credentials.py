"""Keeping the secrets in a database's URL or a cluster's address out of messages, logs and tracebacks.

An address in an error is often a mistyped one, which no parser of URLs reads as it was meant. So these functions hide
all that may be a secret: what stands before an @, the parameters after a ?, and a port that is not a number.
"""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, NoReturn
from urllib.parse import unquote

_HIDDEN = "***"
_SCHEME = re.compile(r"[\w+.-]+://")
_DRIVE = re.compile(r"[A-Za-z]:[\\/]")
_PARAMETERS = re.compile(r"[?;](.*=.*)", re.DOTALL)
# As in "user:password/database", where the host was left out.
_NOT_A_PORT = re.compile(r"[^:/\[]*:(?!\d*(?:/|$))(.*)", re.DOTALL)


class _Masked(NamedTuple):
    shown: str
    secrets: list[str]


def masked(address: str) -> str:
    """Return the address as it may be shown. One that holds no secret, such as a file's path, stays as it is."""
    return _mask(address).shown


def scrubbed(text: str, address: str) -> str:
    """Return another library's text with the secrets of this address taken out.

    A library may quote just a piece of a password, having cut it at an @ or a colon. So each word of it is hidden.
    """
    shown, secrets = _mask(address)
    spelt_out = " ".join(secrets)
    words = set(re.findall(r"\w+", f"{spelt_out} {unquote(spelt_out)}"))
    pieces = text.split(address)
    for word in words:
        pieces = [re.sub(rf"\b{word}\b", _HIDDEN, piece, flags=re.IGNORECASE) for piece in pieces]
    return shown.join(pieces)


def raise_alone(error: Exception) -> NoReturn:
    """Raise the error with no link to the one that is being handled, whose text may hold a secret.

    `raise ... from None` keeps that link, and only asks that it not be printed.
    """
    try:
        raise error from None
    finally:
        error.__context__ = None


@contextmanager
def scrubbed_logs(address: str, logger_names: Iterable[str]) -> Iterator[None]:
    """Take the secrets of this address out of all that these loggers write in the meantime."""

    def scrub(record: logging.LogRecord) -> bool:
        record.msg = scrubbed(record.getMessage(), address)
        record.args = ()
        if record.exc_info:
            record.exc_text = scrubbed(logging.Formatter().formatException(record.exc_info), address)
            record.exc_info = None
        return True

    loggers = []
    if masked(address) != address:
        loggers = [logging.getLogger(name) for name in logger_names]
    for logger in loggers:
        logger.addFilter(scrub)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(scrub)


def _mask(address: str) -> _Masked:
    scheme = ""
    if found := _SCHEME.match(address):
        scheme = found[0]
    rest = address.removeprefix(scheme)
    login, at_sign, place = rest.rpartition("@")
    has_login = bool(at_sign) and (bool(scheme) or (":" in login and not _DRIVE.match(login)))
    if not has_login:
        login = ""
        place = rest
    if _PARAMETERS.search(login):  # The @ may be part of a parameter, or the ? part of a password.
        return _Masked(scheme + _HIDDEN, [rest])

    secrets = []
    parameters = ""
    if found := _PARAMETERS.search(place):
        secrets += re.findall(r"=([^&;]*)", found[1])
        parameters = place[found.start()] + _HIDDEN
        place = place[: found.start()]
    if has_login:
        secrets.append(login.split(":", 1)[-1])  # the password, or a token that stands alone
        place = f"{_HIDDEN}@{place}"
    elif scheme and (found := _NOT_A_PORT.match(place)):
        secrets.append(found[1])
        place = place[: found.start(1)] + _HIDDEN
    return _Masked(scheme + place + parameters, secrets)
