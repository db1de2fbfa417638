"""Guesses about a file, judged by their consequences.

A reader goes ahead on the likeliest reading, and notes each thing that the file did not settle as a `Guess`. The
other reading is then worked out too. If it moves a station's figures, the guess becomes a doubt of the result; or a
refusal, where neither reading is the likelier one. If it moves nothing, nobody hears of it.
"""

import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from scenarios.errors import Answer, InputError, Question, listed
from scenarios.model.doubts import DoubtAnswer, FileDoubt

# A smaller change in a station's figure is well inside the error of its failure data.
NOTICEABLE = 0.03

_MOST_TOLD = 3  # figures or stations in the effect of one doubt
_MOST_REREADINGS = 30  # of one file, as each takes time; further guesses are doubts without that test
_NO_FIGURES = "If that is wrong, so are the figures. The file lacks what the other reading would need."
_FLAGS = {"columns": "column", "machines": "machine"}
_BARE = re.compile(r"[\w.=/:+-]+")
_EXPANDED_IN_QUOTES = re.compile(r'["$`\\!]')


class Figure(NamedTuple):
    """One thing that a reading says of a station: an amount with its unit, or a text."""

    value: float | str
    unit: str = ""

    def __str__(self) -> str:
        if isinstance(self.value, str):
            return self.value
        rounded = float(f"{self.value:.3g}")
        if self.value >= 100:
            rounded = round(self.value)
        return f"{rounded:,.10g}{self.unit}"


StationFigures = dict[str, dict[str, Figure]]  # by the station's name, and then by the figure's


class Guess(NamedTuple):
    """Something that the file does not settle.

    `others` are the other readings, the likeliest first. `kept` is the answer that confirms what was `taken`, or
    None if no reading is likelier than another. `effect` is given where it is known without reading again.
    """

    question: str
    taken: str
    others: Sequence[Answer]
    kept: Answer | None
    effect: str | None = None

    def is_among(self, confirmed: set[str]) -> bool:
        """Whether --confirm has named all that this guess is about."""
        if self.kept is None or "confirm" not in self.kept.keywords:
            return False
        return all(name.casefold() in confirmed for name in self.kept.keywords["confirm"])

    def as_question(self) -> Question:
        return Question(self.question, (*self.others, *filter(None, [self.kept])))


def undecided(question: str, *answers: Answer) -> Guess:
    """Return a guess among equally likely readings. The first of `answers` is not the one that was taken."""
    return Guess(question, "", answers, None)


def confirming(meaning: str, *names: str) -> Answer:
    """Return the answer that keeps a reading which no other keyword can state."""
    return Answer(meaning, {"confirm": list(names)})


def judged(
    guesses: Iterable[Guess],
    about: Literal["table", "log"],
    confirmed: Sequence[str] | None,
    figures_with: Callable[[Mapping[str, Any]], StationFigures] | None = None,
) -> list[FileDoubt]:
    """Return the guesses that matter as doubts. `figures_with` reads the file again with further keywords."""
    settled = {name.strip().casefold() for name in confirmed or ()}
    doubts = []
    questions = []
    as_taken = None
    rereadings = 0
    kept_already = []
    for guess in guesses:
        if guess.is_among(settled):
            continue
        if guess.kept and guess.kept.keywords in kept_already:  # One answer would settle both.
            continue
        effect = guess.effect
        if effect is None and rereadings == _MOST_REREADINGS:
            effect = "The file has too many open guesses to work out what each would change."
        elif effect is None and figures_with:
            rereadings += 1
            try:
                as_taken = as_taken or figures_with({})
                effect = effect_of(as_taken, figures_with(guess.others[0].keywords))
            except InputError:
                effect = _NO_FIGURES
        if effect is None:
            continue
        if guess.kept is None:
            questions.append(guess.as_question())
            continue
        kept_already.append(guess.kept.keywords)
        answers = [
            DoubtAnswer(meaning=answer.label, flag=flags(answer), keywords=answer.keywords)
            for answer in (*guess.others, guess.kept)
        ]
        doubts.append(
            FileDoubt(
                about=about, question=guess.question, taken=guess.taken, effect=effect, answers=tuple(answers)
            )
        )
    if questions:
        raise refusal(*questions)
    return doubts


def effect_of(taken: StationFigures, other: StationFigures) -> str | None:
    """Say how two readings differ at the station where they differ most. Return None if that is not noticeable."""
    if new := [name for name in other if name not in taken]:
        gone = [name for name in taken if name not in other]
        effect = f"The other reading has {_with_figures(new, other)}"
        if gone:
            effect += f" in place of {_with_figures(gone, taken)}"
        return f"{effect}."
    changes = {name: _changes(figures, other.get(name, {})) for name, figures in taken.items()}
    moved = [name for name in changes if changes[name]]
    if not moved:
        return None
    most = max(moved, key=lambda name: max(changes[name].values()))
    parts = [
        f"{figure} {taken[most].get(figure, 'none')} or {other.get(most, {}).get(figure, 'none')}"
        for figure in list(changes[most])[:_MOST_TOLD]
    ]
    effect = f"'{most}', as taken or the other way: {'; '.join(parts)}."
    if moved[1:]:
        effect += f" It also moves {listed([repr(name) for name in moved if name != most], _MOST_TOLD)}."
    return effect


def _with_figures(names: list[str], figures: StationFigures) -> str:
    shown = []
    for name in names:
        first = [f"{label} {figure}" for label, figure in figures[name].items()][:2]
        shown.append(f"'{name}' ({', '.join(first)})")
    return listed(shown, _MOST_TOLD + 1)


def _changes(taken: dict[str, Figure], other: dict[str, Figure]) -> dict[str, float]:
    """Return each figure that differs noticeably, with the difference as a share of the larger value."""
    changes = {}
    for name in taken | other:
        before = taken.get(name, Figure(0)).value
        after = other.get(name, Figure(0)).value
        if before == after:
            continue
        if isinstance(before, str) or isinstance(after, str):
            changes[name] = 1.0
        elif (change := abs(after - before) / max(abs(before), abs(after))) > NOTICEABLE:
            changes[name] = change
    return changes


def refusal(*questions: Question) -> InputError:
    """Return the error that asks these questions, each with the flags for its answers."""
    sentences = []
    for question in questions:
        ways = [
            f"{flags(answer)} ({answer.label[0].lower()}{answer.label[1:]})" for answer in question.answers
        ]
        sentences.append(f"{question.text} Give {', or '.join(ways)}.")
    return InputError("\n".join(sentences), questions=questions)


def flags(answer: Answer) -> str:
    """Return an answer's keywords as they are typed on the command line."""
    given = []
    for keyword, value in answer.keywords.items():
        if isinstance(value, Mapping):
            values = [f"{key.removeprefix('log.')}={item}" for key, item in value.items()]
        elif isinstance(value, list):
            values = value
        else:
            values = [value]
        flag = _FLAGS.get(keyword, keyword).replace("_", "-")
        given += [f"--{flag} {_for_a_shell(str(item))}" for item in values]
    return " ".join(given)


def _for_a_shell(text: str) -> str:
    """Quote a value. Double quotes are used where they will do, as those work on Windows too."""
    if _BARE.fullmatch(text):
        return text
    if _EXPANDED_IN_QUOTES.search(text):
        return shlex.quote(text)
    return f'"{text}"'
