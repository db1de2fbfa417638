"""Opening an Optuna study, in memory or in a database that other threads and processes may be opening too."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from optimizer.cluster import on_a_worker
from optimizer.credentials import masked, raise_alone, scrubbed
from scenarios.errors import InputError

_OPENING = threading.Lock()  # Optuna's verbosity, and Alembic's state, belong to the whole process.
_SQLITE_URL = "sqlite:///"  # and then a path
_TRIES = 6  # to open a new database, whose tables another process may be creating at that moment
_PAUSE_SECONDS = 0.2  # between those tries
_BUSY_SECONDS = 60.0  # for which SQLite waits for another writer


@contextmanager
def opened_study(name: str, storage: str | None) -> Iterator[Any]:
    """Open the study of that name, which is new or resumed.

    `storage` is a file's path, a database's URL, or None to keep the study in memory.
    """
    from optuna.exceptions import StorageInternalError

    if storage is None:
        with _OPENING:
            study = _create_quietly(name, None)
        yield study
        return
    _refuse_file_out_of_reach(storage)
    with ExitStack() as closing:
        with _OPENING, _as_input_error(storage, Exception):  # Each database's driver has errors of its own.
            database = _open_database(storage)
            closing.callback(database.engine.dispose)  # Windows cannot move or delete a file that is open.
            closing.callback(database.remove_session)
            study = _create_quietly(name, database)
        with _as_input_error(storage, StorageInternalError):
            yield study


def shared_with_cluster(storage: str) -> str:
    """Return `storage` as a cluster's workers must be given it.

    A file is created here and named by its whole path, so that each worker can tell whether it sees the same one.
    """
    file = _file_named_by(storage)
    if file is None:
        return storage
    with _as_input_error(storage, OSError):
        file.touch()
    return str(file.absolute())


def _file_named_by(storage: str) -> Path | None:
    """Return the file that a path or an SQLite URL names, or None for a database server or for memory."""
    from sqlalchemy import make_url

    if storage.startswith(_SQLITE_URL):
        name = make_url(storage).database
    elif "://" in storage:
        return None
    else:
        name = storage
    if not name or name == ":memory:":
        return None
    return Path(name)


def _refuse_file_out_of_reach(storage: str) -> None:
    """Refuse a file that a cluster's worker does not see. It would make its own, which no later call could find."""
    if not on_a_worker():
        return
    file = _file_named_by(storage)
    if file is not None and not file.exists():
        raise InputError(
            f"The study cannot be kept in '{masked(storage)}': with --scheduler, several lines are sized on the "
            "cluster's computers, and each would write a file of its own. Give --storage a path on a disk that they "
            "share or the URL of a database server, or leave out --scheduler.",
            field="storage",
        )


def _create_quietly(name: str, database: Any) -> Any:
    """Create or load the study, without the line that Optuna would print about it."""
    import optuna

    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        return optuna.create_study(
            study_name=name, storage=database, direction="maximize", load_if_exists=True
        )
    finally:
        optuna.logging.set_verbosity(verbosity)


def _open_database(storage: str) -> Any:
    """Open Optuna's database in a file or at a URL, and try again if that fails.

    Optuna looks for each table and then creates it, so the slower of two processes fails and must look again.
    """
    from alembic.util import CommandError
    from optuna.storages import RDBStorage
    from sqlalchemy.exc import DBAPIError

    def connect_to_file() -> sqlite3.Connection:
        return sqlite3.connect(storage, timeout=_BUSY_SECONDS, check_same_thread=False)

    if "://" in storage:
        url = storage
        engine_options = {}
    else:
        url = "sqlite:///study"  # A path is kept out of the URL, where ?, % and { would mean something else.
        engine_options = {"creator": connect_to_file}
    for _ in range(_TRIES - 1):
        try:
            return RDBStorage(url, engine_options)
        except (DBAPIError, CommandError):
            time.sleep(_PAUSE_SECONDS)
    return RDBStorage(url, engine_options)


@contextmanager
def _as_input_error(storage: str, *other_errors: type[Exception]) -> Iterator[None]:
    """Turn the database's errors, and `other_errors`, into a message that tells the user what to do."""
    from sqlalchemy.exc import SQLAlchemyError

    expected: tuple[type[Exception], ...] = (SQLAlchemyError, *other_errors)
    try:
        yield
    except expected as error:
        first_line = scrubbed(str(error.__cause__ or error), storage).partition("\n")[0]
        message = (
            f"The study cannot be kept in '{masked(storage)}': {first_line.rstrip('.')}. Give --storage a file in a "
            "writable folder, or a database URL."
        )
        raise_alone(InputError(message, field="storage"))
