"""A guess about a file that is still open, and that would move the answer."""

from typing import Literal

from pydantic import Field

from scenarios.model.values.fields import Section

KeywordValue = str | list[str] | dict[str, str]


class DoubtAnswer(Section):
    """One way to settle a doubt."""

    meaning: str
    flag: str = Field(description="What to add to the command that read the file")
    keywords: dict[str, KeywordValue] = Field(
        {}, description="The same for `load` or `fit`. Merge mappings key by key, and lists by appending"
    )


class FileDoubt(Section):
    """A guess about a file, what it does to the figures, and the ways to settle it."""

    about: Literal["table", "log"] = Field(description="The station table or the stop log")
    question: str
    taken: str = Field(description="The reading that the figures rest on")
    effect: str = Field(description="What another reading would change")
    answers: tuple[DoubtAnswer, ...] = Field(
        min_length=1, description="The last one keeps the reading as it was taken"
    )
