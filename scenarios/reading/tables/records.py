"""A row of a station table as values, and the problems that are found in such rows."""

from collections import defaultdict
from typing import Any, NamedTuple

from scenarios.errors import InputError, Problem, Question, with_full_stop
from scenarios.reading.sheets.cells import letters, quoted
from scenarios.reading.sheets.table import Table

_MOST_SHOWN = 10  # problems in one refusal


class Record(NamedTuple):
    """One row. A field is in `blanks`, and not in `values`, if its cell holds a dash or a word such as n/a."""

    row: int
    values: dict[str, Any]
    blanks: dict[str, str]


class FieldError(ValueError):
    """A problem with one field. `station` is its position in the line, if the whole line was being read."""

    def __init__(self, field: str, message: str, station: int = -1) -> None:
        super().__init__(message)
        self.field = field
        self.station = station


class Problems:
    """Collects what must be mended, so that one refusal tells it all. The same message is told once."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._places: dict[str, list[str]] = defaultdict(list)
        self._questions: dict[str, Question] = {}

    def add(self, place: str, problem: str | ValueError) -> None:
        self._places[with_full_stop(str(problem))].append(place)
        self._questions |= {question.text: question for question in getattr(problem, "questions", ())}

    def add_at(self, record: Record, field: str, problem: str | ValueError) -> None:
        """Add a problem at a place such as "cell D4, station 'Mill', mttr"."""
        if field == "rate" and not self._table.get("rate"):
            field = "cycle_time"
        place = cell_name(self._table, record, field)
        if name := record.values.get("station"):
            place += f", station {quoted(name)}"
        self.add(f"{place}, {field}", problem)

    def refuse(self) -> None:
        messages = []
        for message, (place, *others) in self._places.items():
            if others:
                place += f" (and {len(others)} more)"
            messages.append(f"{place}: {message}".removeprefix(": "))
        if messages:
            raise refusal_of(messages, *self._questions.values())


def cell_name(table: Table, record: Record, field: str) -> str:
    if column := table.get(field):
        return f"cell {letters(column.index)}{record.row}"
    return f"row {record.row}"


def refusal_of(messages: list[str], *questions: Question) -> InputError:
    shown = messages[:_MOST_SHOWN]
    if rest := messages[_MOST_SHOWN:]:
        shown.append(f"... and {len(rest)} more.")
    return InputError("\n".join(shown), problems=[Problem((), one) for one in messages], questions=questions)
