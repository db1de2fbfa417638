"""A message in pieces, so that a client can put its own labels where the message names a key or a flag."""

import re

from pydantic import BaseModel, Field

# What is in quotes is the user's own text. A key that is also a plain word, such as `rate`, reads well as it is.
_NAMES = re.compile(
    r"""
    (?<!\w)'.*?'(?!\w) | ".*?"
    | (?<![\w./=-])
      (?: (?P<flag>--[a-z][a-z-]*) (?:\ (?:[\w.]+=)?[A-Z]{3,}\b)?  # with what stands for its value: --stops LOG
        | (?P<key>[a-z]+(?:_[a-z]+)+ | mt[tb]f | mttr) )
      (?![\w=]|\.\w)
    """,
    re.VERBOSE,
)


class Name(BaseModel):
    """A scenario key or a keyword, where a message names it."""

    key: str = Field(description="Such as run_time")
    written: str = Field(description="As it stands in the message, such as --run-time")


Pieces = list[str | Name]


def split_at_names(message: str) -> Pieces:
    """Split a message into its text and the names in it. Joined again as `written`, they give the message."""
    pieces: Pieces = []
    end = 0
    for match in _NAMES.finditer(message):
        name = match["flag"] or match["key"]
        if not name:  # quoted text
            continue
        pieces.append(message[end : match.start()])
        pieces.append(Name(key=name.removeprefix("--").replace("-", "_"), written=match[0]))
        end = match.end()
    pieces.append(message[end:])
    return [piece for piece in pieces if piece]
