"""The columns of a log while they are being given their fields."""

from dataclasses import dataclass
from dataclasses import field as default

from scenarios.errors import Question
from scenarios.reading.logs.columns.contents import Contents
from scenarios.reading.logs.table.fields import GUESSED, LENGTHS, using
from scenarios.reading.sheets.columns import Column, Match

LENGTH_GIVERS = {"end", "end_date", "end_hour", "duration", "mean_duration"}


@dataclass
class Draft(Match):
    """`settled` are the fields that --column gives or turns off, and `free` the columns not yet accounted for.

    `asked` must be answered before the log can be read. `doubts` need not be. Each of
    `asked_unless_labelled` is answered by giving a kind to one of its labels.
    """

    contents: dict[int, Contents] = default(default_factory=dict)
    settled: set[str] = default(default_factory=set)
    free: dict[int, Contents] = default(default_factory=dict)
    asked: list[Question] = default(default_factory=list)
    doubts: list[Question] = default(default_factory=list)
    asked_unless_labelled: list[tuple[Question, set[str]]] = default(default_factory=list)

    @property
    def has_length(self) -> bool:
        return bool(self.fields & LENGTH_GIVERS)

    def lacks(self, field: str) -> bool:
        return field not in self.settled and field not in self.fields

    def get(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.field == field), None)

    def cells_of(self, *fields: str) -> list[Contents]:
        return [self.contents[column.index] for column in self.columns if column.field in fields]

    def give(self, column: Contents, field: str, rank: int = 0) -> None:
        self.free.pop(column.index, None)
        if field not in self.settled:
            self._add(column, field, rank)

    def give_beside(self, column: Contents, field: str) -> None:
        """A further column of labels, found by its cells, unless --column turned the field off."""
        self.free.pop(column.index, None)
        if field not in self.settled or field in self.fields:
            self._add(column, field, GUESSED)

    def _add(self, column: Contents, field: str, rank: int) -> None:
        unit = column.wording.unit if field in LENGTHS else None
        note = "by its cells" if rank == GUESSED else ""
        self.columns.append(Column(field, column.index, column.header, unit, note=note, rank=rank))

    def drop(self, *fields: str) -> None:
        self.columns = [column for column in self.columns if column.field not in fields]

    def ask_which(self, field: str, options: list[Contents], what: str, none: str | None = None) -> None:
        """`none` is what it would mean to use none of them, if that is a choice."""
        answers = [using(self, f"{what} is in {option}", **{field: option.index}) for option in options]
        answers += [using(self, none, **{field: None})] if none else []
        columns = f"column{'s' if options[1:] else ''} {' and '.join(map(str, options))}"
        self.asked.append(
            Question(f"{columns} could {'each ' if options[1:] else ''}hold {what}.", tuple(answers))
        )
