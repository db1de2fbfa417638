"""Opening an Optuna study, in memory or in a database that other threads and processes may be opening too."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from scenarios.errors import InputError

_OPENING = threading.Lock()  # Optuna's verbosity, and Alembic's state, belong to the whole process.
_TRIES = 6  # to open a new database, whose tables another process may be creating at that moment
_PAUSE_SECONDS = 0.2  # between them
_BUSY_SECONDS = 60.0  # that SQLite waits for another writer


@contextmanager
def opened_study(name: str, storage: str | None) -> Iterator[Any]:
    """The study of that name, new or resumed. `storage` is a file's path, a database's URL, or None for memory."""
    import optuna

    if storage is None:
        with _OPENING:
            study = _created(name, None)
        yield study
        return
    with ExitStack() as closing:
        with _OPENING, _explained(storage, ImportError, RuntimeError, ValueError, KeyError):
            database = _database(storage)
            closing.callback(database.engine.dispose)  # Windows cannot move or delete a file that is open.
            closing.callback(database.remove_session)
            study = _created(name, database)
        with _explained(storage, optuna.exceptions.StorageInternalError):
            yield study


def _created(name: str, database: Any) -> Any:
    """Without the line that Optuna would print about it."""
    import optuna

    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        return optuna.create_study(
            study_name=name, storage=database, direction="maximize", load_if_exists=True
        )
    finally:
        optuna.logging.set_verbosity(verbosity)


def _database(storage: str) -> Any:
    """Optuna looks for each table and then creates it, so the slower of two processes fails and must look again."""
    from alembic.util import CommandError
    from optuna.storages import RDBStorage
    from sqlalchemy.exc import DBAPIError

    def connect() -> sqlite3.Connection:
        return sqlite3.connect(storage, timeout=_BUSY_SECONDS, check_same_thread=False)

    # A path is kept out of the URL, where ?, % and { would mean something else.
    url, engine = (storage, {}) if "://" in storage else ("sqlite:///study", {"creator": connect})
    for _ in range(_TRIES - 1):
        try:
            return RDBStorage(url, engine)
        except (DBAPIError, CommandError):
            time.sleep(_PAUSE_SECONDS)
    return RDBStorage(url, engine)


@contextmanager
def _explained(storage: str, *faults: type[Exception]) -> Iterator[None]:
    from sqlalchemy.exc import SQLAlchemyError

    expected: tuple[type[Exception], ...] = (SQLAlchemyError, *faults)
    try:
        yield
    except expected as error:
        cause = str(error.__cause__ or error).splitlines()[0].rstrip(".")
        raise InputError(
            f"The study cannot be kept in '{storage}': {cause}. Give --storage a file in a writable folder, or a "
            "database URL.",
            field="storage",
        ) from None
