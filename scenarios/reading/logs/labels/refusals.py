"""Labels that must be explained before a log can be read."""

import numpy as np

from scenarios.errors import Answer, InputError, Question, listed
from scenarios.reading.logs.labels.kinds import MEANINGS, Kinds, Labels
from scenarios.reading.logs.labels.verdicts import Kind, Rank
from scenarios.reading.logs.table.fields import LABELS
from scenarios.reading.sheets.cells import quoted, text
from scenarios.reading.sheets.columns import Match
from scenarios.reading.sheets.dates.stamps import Indices

_MOST_LISTED = 30


def refuse_unexplained(table: Match, found: Kinds, continuous: bool, has_ends: bool) -> None:
    """Refuse states of which none means running, and codes and types that each plant defines for itself."""
    columns = [(i, labels) for i, labels in enumerate(found.columns) if labels.column.field in LABELS]
    if continuous and columns and not (found.kind == Kind.RUNNING).any():
        labels = min(
            (one for _, one in columns), key=lambda one: (one.column.field != "state", len(one.distinct))
        )
        why = "have no end or duration"
        mend = "name its end or duration with --column"
        if has_ends:
            why = "follow each other without a gap"
            mend = "give --rows stops"
        lead = (
            f"the rows {why}, so they are states, but nothing in column {labels.column} is known as running."
        )
        raise _unexplained(
            lead, labels, labels.codes, f" If each row is a stop, {mend}.{_other_columns(table, labels)}"
        )
    has_failures = ((found.kind == Kind.FAILURE) & (found.rank <= Rank.DOWN)).any()
    for index, labels in columns:
        decided = found.decider == index
        if (unclear := labels.codes[decided & (found.rank == Rank.UNCLEAR)]).size:
            raise _unexplained(
                f"column {labels.column} has types that each plant defines for itself.", labels, unclear
            )
        if labels.column.field == "state":
            is_number = np.array([text(label).lstrip("-").isdigit() for label in labels.distinct])
            codes = labels.codes[decided & (found.rank == Rank.UNKNOWN) & is_number[labels.codes]]
            if np.unique(codes).size + has_failures > 1:
                raise _unexplained(
                    f"column {labels.column} has codes, and nothing says what they mean.", labels, codes
                )


def _other_columns(table: Match, labels: Labels) -> str:
    """In an alarm log, one row may say that an alarm came and another that it went."""
    columns = [*table.contents_of(*LABELS), *table.spare]
    others = [str(one) for one in columns if len(one.values) == 2 and one.index != labels.column.index]
    if not others:
        return ""
    return f" If column {listed(others)} tells when a stop begins and ends, give it as --column state=HEADER."


def _unexplained(lead: str, labels: Labels, codes: Indices, other: str = "") -> InputError:
    counts = np.bincount(codes)
    frequent = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)].tolist()
    questions = [
        Question(
            f"What is {quoted(labels.shown(code))}?",
            tuple(
                Answer(meaning, {kind.words: [labels.written(code)]}) for kind, meaning in MEANINGS.items()
            ),
        )
        for code in frequent[:_MOST_LISTED]
    ]
    names = listed([quoted(labels.shown(code)) for code in frequent], _MOST_LISTED)
    message = f"{lead} Say what each is with --running, --failure, --waiting or --planned: {names}.{other}"
    return InputError(message, questions=questions)
