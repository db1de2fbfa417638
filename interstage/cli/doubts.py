"""Prints the open doubts about the files, ahead of the answer that rests on them."""

import sys
import textwrap
from collections.abc import Iterator, Sequence

from interstage.cli.tables import screen_width
from interstage.cli.terminal import tell
from interstage.presenting.table import printable
from interstage.presenting.words.doubts import (
    HOW_TO_SETTLE,
    HOW_TO_SETTLE_STORED,
    doubt_answers,
    doubt_text,
    doubts_heading,
)
from scenarios.model.doubts import FileDoubt
from scenarios.model.scenario import Scenario


def show_doubts_of(scenario: Scenario, *, beside_data: bool) -> None:
    """Print a scenario's doubts. Its choices have a part for each file that this command read."""
    was_read = [doubt.about in scenario.source.choices for doubt in scenario.doubts]
    advice = []
    if any(was_read):
        advice.append(HOW_TO_SETTLE)
    if not all(was_read):
        advice.append(HOW_TO_SETTLE_STORED)
    show_doubts(scenario.doubts, beside_data=beside_data, advice=" ".join(advice))


def show_doubts(doubts: Sequence[FileDoubt], *, beside_data: bool, advice: str = HOW_TO_SETTLE) -> None:
    """Print the doubts as the start of a text answer, or on standard error if the output is data."""
    if not doubts:
        return
    text = "\n".join(_lines(doubts, advice, screen_width()))
    if beside_data:
        tell(text)
        return
    if not sys.stdout.isatty():  # The answer goes to a file, which may not be read for some time.
        tell(f"{doubts_heading(doubts)} See the top of the answer.")
    print(printable(text), end="\n\n")


def _lines(doubts: Sequence[FileDoubt], advice: str, width: int) -> Iterator[str]:
    """A flag is never broken over two lines, so that it can be copied."""
    yield doubts_heading(doubts)
    for number, doubt in enumerate(doubts, 1):
        label = f"{number:>2}. "
        indent = " " * len(label)
        yield _wrapped(doubt_text(doubt), width, label, indent)
        answers = doubt_answers(doubt)
        flag_width = max(len(flag) for _, flag in answers)
        for meaning, flag in answers:
            yield f"{indent}  {flag:<{flag_width}}  {meaning}"
    yield _wrapped(advice, width, "", "")


def _wrapped(text: str, width: int, first: str, indent: str) -> str:
    return textwrap.fill(text, width, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False)
