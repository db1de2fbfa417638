"""The columns of a table, and the fields that they were given."""

import re
from dataclasses import dataclass
from dataclasses import field as default

from scenarios.errors import Answer, Question
from scenarios.reading.guesses import Guess
from scenarios.reading.sheets.cells import letters, plain, quoted
from scenarios.reading.sheets.contents import Contents
from scenarios.reading.sheets.measures import Measure
from scenarios.reading.sheets.vocabulary import Meaning, Vocabulary
from scenarios.reading.sheets.wording import without_unit

IGNORE = re.compile(r"ignore\d*")  # the fields with which --column leaves a column out


@dataclass
class Column:
    """A column that is used. It is `forced` if --column names it, and else has the `rank` of its `Meaning`."""

    field: str
    index: int
    header: str
    unit: Measure | None = None
    unit_index: int | None = None  # of the column that gives the unit row by row
    note: str = ""
    forced: bool = False
    rank: int = 0
    is_derived: bool = False  # made from other columns, and so not shown

    def __str__(self) -> str:
        return f"{letters(self.index)} {quoted(self.header)}"

    def flag(self, unit: str) -> str:
        return f'--column "{self.field}={without_unit(self.header)} [{unit}]"'

    def in_unit(self, meaning: str, unit: str) -> Answer:
        return Answer(
            meaning, {"columns": {self.field: f"{without_unit(self.header) or letters(self.index)} [{unit}]"}}
        )

    def unit_question(self, text: str, *units: str) -> Question:
        return Question(f"Column {self}: {text}", tuple(self.in_unit(unit, unit) for unit in units))


@dataclass
class Match:
    """One row taken as the header: the `contents` of every column, and the `columns` that have a field.

    `requested` are the fields that --column gives or turns off. `accounted` are the columns that it names, and those
    that are not needed. Those put `aside` have a header that says so. `rivals` lost a field to another column.
    """

    vocabulary: Vocabulary
    contents: list[Contents] = default(default_factory=list)
    columns: list[Column] = default(default_factory=list)
    requested: set[str] = default(default_factory=set)
    accounted: set[int] = default(default_factory=set)
    aside: set[int] = default(default_factory=set)
    rivals: dict[int, Meaning] = default(default_factory=dict)
    problems: list[str] = default(default_factory=list)
    guesses: list[Guess] = default(default_factory=list)

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.contents]

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns}

    @property
    def ignored(self) -> list[Contents]:
        """The columns that have a header and are not used."""
        used = {index for column in self.columns for index in (column.index, column.unit_index)}
        return [column for column in self.contents if column.header and column.index not in used]

    @property
    def spare(self) -> list[Contents]:
        """The ignored columns that hold something, and that their cells may still show to matter."""
        return [column for column in self.ignored if column.index not in self.accounted and column.values]

    @property
    def unexplained(self) -> list[Contents]:
        """The spare columns of which no header says what they are."""
        return [column for column in self.spare if column.index not in self.aside]

    def get(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.field == field), None)

    def contents_of(self, *fields: str) -> list[Contents]:
        return [
            self.contents[column.index]
            for column in self.columns
            if column.field in fields and column.index >= 0
        ]

    def lacks(self, field: str) -> bool:
        """Whether no column has the field, and one may still be given it."""
        return field not in self.requested and field not in self.fields

    def give(
        self, column: Contents, field: str, rank: int = 0, unit: Measure | None = None, note: str = ""
    ) -> None:
        self.columns.append(Column(field, column.index, column.header, unit, note=note, rank=rank))
        self.columns.sort(key=lambda one: one.index)

    def drop(self, *fields: str) -> None:
        """Stop using the columns of these fields, as it is known that they are not needed."""
        self.accounted.update(column.index for column in self.columns if column.field in fields)
        self.columns = [column for column in self.columns if column.field not in fields]

    def using(self, meaning: str, **indices: int | None) -> Answer:
        """Return the answer that gives these fields these columns. None turns a field off."""
        columns = {}
        for field, index in indices.items():
            if self.vocabulary.section == "log_headers":  # A station table has some fields of the same names.
                field = f"log.{field}"
            columns[field] = self._name(index)
        return Answer(meaning, {"columns": columns})

    def ignoring(self, meaning: str, column: Contents | Column) -> Answer:
        """Return the answer that leaves one column out."""
        number = column.index + 1
        while f"ignore{number}" in self.requested:
            number += len(self.contents)
        return self.using(meaning, **{f"ignore{number}": column.index})

    def _name(self, index: int | None) -> str:
        if index is None:
            return ""
        header = self.contents[index].header
        if header and sum(plain(other) == plain(header) for other in self.headers) == 1:
            return header
        return letters(index)
