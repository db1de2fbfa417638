"""Questions about a file, as the sentences and flags that the command line shows."""

import re
import shlex
from collections.abc import Mapping

from scenarios.errors import Answer, InputError, Question

_FLAGS = {"columns": "column", "machines": "machine"}
_BARE = re.compile(r"[\w.=/:+-]+")
_EXPANDED_IN_QUOTES = re.compile(r'["$`\\!]')


def refusal(*questions: Question) -> InputError:
    return InputError("\n".join(map(sentence, questions)), questions=questions)


def sentence(question: Question) -> str:
    """The question, and then the flags for each answer."""
    ways = [f"{flags(answer)} ({answer.label})" for answer in question.answers]
    return f"{question.text} Give {', or '.join(ways)}." if ways else question.text


def flags(answer: Answer) -> str:
    given = []
    for keyword, value in answer.keywords.items():
        if isinstance(value, Mapping):
            values = [f"{key.removeprefix('log.')}={item}" for key, item in value.items()]
        else:
            values = value if isinstance(value, list) else [value]
        flag = _FLAGS.get(keyword, keyword).replace("_", "-")
        given += [f"--{flag} {_for_a_shell(str(item))}" for item in values]
    return " ".join(given)


def _for_a_shell(text: str) -> str:
    """In double quotes where they will do, as those work on Windows too."""
    if _BARE.fullmatch(text):
        return text
    return shlex.quote(text) if _EXPANDED_IN_QUOTES.search(text) else f'"{text}"'
