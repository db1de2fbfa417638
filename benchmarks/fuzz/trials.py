"""One trial: a sample, damaged a few times, and read. Its number decides all, so any trial can be run again."""

import json
import re
import zipfile
from collections.abc import Callable, Iterable
from functools import partial
from io import BytesIO
from pathlib import Path
from random import Random
from typing import Any

import yaml

import interstage
from benchmarks.fuzz import mutations
from scenarios.reading.files import Upload
from scenarios.writing import to_yaml

_ROOT = Path(__file__).parent.parent.parent
FOLDERS = (_ROOT / "tests" / "data", _ROOT / "scenarios" / "examples")

_MOST_ROWS = 60  # of a sample: longer logs hold nothing new, and take longer
_OPENING = 300  # characters of each sample, whose cells may turn up in the others
_SETTINGS = {"shifts": "Mon-Fri 06:00-22:00", "run_time": "100 h", "scheduled_time": "120 h", "decimal": ","}


class Trials:
    """The samples in some folders, from which any number of trials can be made."""

    def __init__(self, folders: Iterable[Path] = FOLDERS) -> None:
        paths = [path for folder in folders for path in sorted(folder.rglob("*.*"))]
        self._tables = [
            _shortened(path) for path in paths if path.suffix in (".csv", ".xlsx", ".xls", ".ods")
        ]
        self._scenarios = [yaml.safe_load(path.read_bytes()) for path in paths if path.suffix == ".yaml"]
        cells = set()
        for table in self._tables:
            if table.suffix == ".csv":
                opening = table.content.decode(errors="replace")[:_OPENING]
                cells.update(re.split(r"[,;\t\r\n]", opening))
        self._cells = sorted(cells)

    def prepared(self, number: int) -> partial[None]:
        """The call to make. Its arguments are the damaged input: a scenario if `number` is odd, and else a table."""
        random = Random(number)
        times = random.choice([1, 1, 2, 4])
        if number % 2:
            return self._scenario_trial(times, random)
        return self._table_trial(times, random)

    def _scenario_trial(self, times: int, random: Random) -> partial[None]:
        data = random.choice(self._scenarios)
        donor = random.choice(self._scenarios)
        for _ in range(times):
            data = mutations.damaged_data(data, random, donor)
        if random.random() < 0.2:
            text = mutations.damaged_text(yaml.safe_dump(data, allow_unicode=True), random)
            data = Upload("line.yaml", text.encode())
        return partial(_load, data)

    def _table_trial(self, times: int, random: Random) -> partial[None]:
        table = random.choice(self._tables)
        for _ in range(times):
            table = table._replace(content=self._damaged(table, random))
        settings = {}
        if random.random() < 0.2:
            key = random.choice(list(_SETTINGS))
            settings[key] = random.choice([_SETTINGS[key], mutations.damaged_text(_SETTINGS[key], random)])
        return partial(_read, table, settings)

    def _damaged(self, table: Upload, random: Random) -> bytes:
        if random.random() < 0.9:
            if table.suffix == ".csv":
                text = table.content.decode(errors="surrogateescape")
                return mutations.damaged_table(text, random, self._cells).encode(errors="surrogateescape")
            if _is_sound_archive(table.content):
                return mutations.damaged_workbook(table.content, random)
        return mutations.damaged_bytes(table.content, random)


def answered(trial: Callable[[], None]) -> bool:
    """Run a trial, and return False if its input was refused. Any other exception is a fault, and is not caught."""
    try:
        trial()
    except interstage.InputError:
        return False
    return True


def _load(source: Any, **settings: Any) -> None:
    scenario = interstage.load(source, **settings)
    json.dumps(scenario.to_dict(), allow_nan=False)
    to_yaml(scenario)


def _read(table: Upload, settings: dict[str, str]) -> None:
    """Read a file as a table of stations, and failing that as a stop log."""
    if not answered(partial(_load, table, **settings)):
        interstage.fit(table, **settings).model_dump_json()


def _shortened(path: Path) -> Upload:
    content = path.read_bytes()
    if path.suffix == ".csv":
        content = b"".join(content.splitlines(keepends=True)[:_MOST_ROWS])
    return Upload(path.name, content)


def _is_sound_archive(content: bytes) -> bool:
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            is_workbook = any(name.endswith(("book.xml", "content.xml")) for name in archive.namelist())
            return is_workbook and archive.testzip() is None
    except Exception:
        return False
