"""No secret in a database's URL or a cluster's address is ever shown. Nothing here opens a connection."""

import logging
from unittest.mock import MagicMock

import pytest

from optimizer.credentials import masked, scrubbed
from optimizer.searches.study_storage import opened_study
from optimizer.workers import workers
from scenarios.errors import InputError

SCHEDULER = "ws://alice:Hunter2@127.0.0.1:8786"


def assert_no_secret_in(error):
    assert "hunter2" not in repr((error, vars(error))).lower()
    assert error.__cause__ is None and error.__context__ is None


@pytest.mark.parametrize(
    ("address", "shown"),
    [
        ("postgresql://alice:Hunter2@db:5432/studies", "postgresql://***@db:5432/studies"),
        ("mysql+pymysql://alice:a@b/c:d#@db/studies", "mysql+pymysql://***@db/studies"),
        ("wss://Hunter2@cluster", "wss://***@cluster"),
        ("postgresql://db/studies?user=alice&password=Hunter2", "postgresql://db/studies?***"),
        ("postgresql://db/studies?password=a@Hunter2", "postgresql://***"),
        ("mssql://db:1433;pwd=Hunter2", "mssql://db:1433;***"),
        ("postgresql://alice:Hunter2/studies", "postgresql://alice:***"),
        ("postgresql:/alice:Hunter2@db/studies", "***@db/studies"),
        ("alice:Hunter2@cluster:8786", "***@cluster:8786"),
    ],
)
def test_all_that_may_be_a_secret_is_hidden(address, shown):
    assert masked(address) == shown


@pytest.mark.parametrize(
    "address",
    [
        "tcp://cluster:8786",
        "tcp://[::1]:8786",
        "cluster:8786",
        "sqlite:///a.db",
        "me@work/why?.db",
        r"C:\me@work\a.db",
    ],
)
def test_an_address_without_a_secret_is_shown_whole(address):
    assert masked(address) == address
    assert scrubbed(f"no answer at {address}", address) == f"no answer at {address}"


def test_a_piece_of_a_password_is_hidden_however_it_is_spelt():
    address = "postgresql://alice:big%20Cat@Hunter2@db/studies"
    text = f"{address}: no host 'hunter2@db' for alice with 'big Cat'"
    assert scrubbed(text, address) == "postgresql://***@db/studies: no host '***@db' for alice with '*** ***'"


@pytest.mark.parametrize(
    "url",
    [
        "nosuchdatabase://alice:Hunter2@127.0.0.1/studies",
        "nosuchdatabase://alice:Hunter2/studies",
        "nosuchdatabase://alice:{Hunter2}@127.0.0.1/studies",
        "nosuchdatabase://alice:Hunter2{}@127.0.0.1/studies",
        "nosuchdatabase://127.0.0.1/studies?password=Hunter2",
        "not a scheme://alice:Hunter2@127.0.0.1/studies",
        "sqlite://alice:Hunter2@127.0.0.1/studies",
    ],
)
def test_a_database_that_cannot_be_opened_is_named_without_its_password(url):
    with pytest.raises(InputError, match="The study cannot be kept") as refusal, opened_study("a", url):
        pass
    assert_no_secret_in(refusal.value)


def test_a_scheduler_that_does_not_answer_is_named_without_its_password(monkeypatch, caplog):
    def no_answer(address, **settings):
        logging.getLogger("distributed.comm.core").debug("Connecting to %s", address.removeprefix("ws://"))
        raise OSError(f"Timed out trying to connect to {address}")

    monkeypatch.setattr("distributed.Client", no_answer)
    caplog.set_level(logging.DEBUG, "distributed.comm.core")
    monkeypatch.setattr(logging.getLogger("distributed.comm.core"), "handlers", [caplog.handler])
    with pytest.raises(InputError, match=r"\*\*\*@127.0.0.1:8786") as refusal, workers(scheduler=SCHEDULER):
        pass
    assert_no_secret_in(refusal.value)
    assert "Connecting to alice:***@127.0.0.1:8786" in caplog.text and "Hunter2" not in caplog.text


@pytest.mark.parametrize(
    ("failing", "error", "raised"),
    [("wait_for_workers", TimeoutError, InputError), ("submit", OSError, ConnectionError)],
    ids=["it has no workers", "it is lost"],
)
def test_so_is_a_scheduler_that_fails_later(monkeypatch, failing, error, raised):
    client = MagicMock()
    client.__enter__.return_value = client
    getattr(client, failing).side_effect = error(f"in <WS remote={SCHEDULER}>")
    monkeypatch.setattr("distributed.Client", lambda address, **settings: client)
    with (
        pytest.raises(raised, match=r"\*\*\*@127.0.0.1:8786") as failure,
        workers(scheduler=SCHEDULER) as pool,
    ):
        pool.map(abs, [(1,), (2,)])
    assert_no_secret_in(failure.value)
