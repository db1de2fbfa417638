"""The open guesses about the files, which lead an answer and make it provisional."""

from collections.abc import Sequence

from interstage.presenting.grammar import counted
from scenarios.model.doubts import FileDoubt

HOW_TO_SETTLE = (
    "Add the flag of each true answer, or --accept to keep all as taken. --save-choices FILE saves them."
)
HOW_TO_SETTLE_STORED = (
    "The flags of the doubts that the scenario file holds belong to the command that read the original files. "
    "To keep them as taken, add --accept or delete the file's key 'doubts'."
)
HOW_TO_SETTLE_REPORT = (
    "Read the files again with the true answer to each, or accept them all as taken (--accept). "
    "Then make the report again."
)
EVENTS_AS_TAKEN = (
    "The events hold each open guess as it was taken, and lack the ignored columns. Reading them back does not "
    "ask again, so settle the doubts first or mend the rows."
)


def doubts_heading(doubts: Sequence[FileDoubt]) -> str:
    return f"Provisional: {counted(len(doubts), 'open doubt')} about how the files were read."


def doubt_text(doubt: FileDoubt) -> str:
    """The question, the reading that was taken, and what another would change."""
    return f"{doubt.question} {doubt.taken} {doubt.effect}"


def doubt_answers(doubt: FileDoubt) -> list[tuple[str, str]]:
    """The meaning and the flag of each answer. The one that changes nothing says so."""
    answers = [(answer.meaning, answer.flag) for answer in doubt.answers]
    meaning, flag = answers.pop()
    return [*answers, (f"{meaning} (as taken)", flag)]


def marked_provisional(sentence: str) -> str:
    return f"Provisional: {sentence}"
