"""Uploads that are cut short, and file parts that hold nothing."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from interstage.service import exchange
from interstage.service.api.routes import FORM, ROUTES
from interstage.service.limits import Limits
from interstage.service.processes.pool import Pool
from interstage.service.tickets import Tickets
from interstage.service.worker.forms import form_keywords
from scenarios.errors import InputError
from tests.interstage.service.samples import refusal

CONTENT_TYPE = "multipart/form-data; boundary=edge"
CLOSING = b"--edge--\r\n"
SHEET = b"Station,Rate (pcs/min)\nSaw,10\nMill,9\n"
LOG = b"Machine,Minutes\nSaw,4\nSaw,6\n"
FORM_PATHS = [path for path, route in ROUTES.items() if route.request_type == FORM]


def part(name, content, filename=None):
    header = f'Content-Disposition: form-data; name="{name}"'
    if filename is not None:
        header += f'; filename="{filename}"\r\nContent-Type: application/octet-stream'
    return b"--edge\r\n%s\r\n\r\n%s\r\n" % (header.encode(), content)


def main_file(path):
    """The name of the file that a route needs, and a part that gives it."""
    if path.startswith("/v1/fit"):
        return "log", part("log", LOG, "log.csv") + part("run_time", b"10 h")
    return "file", part("file", SHEET, "line.csv")


def post(client, path, body):
    return client.post(path, content=body, headers={"Content-Type": CONTENT_TYPE})


def test_a_form_that_is_cut_at_any_byte_is_refused():
    body = part("file", SHEET, "line.csv") + part("stops", LOG, "log.csv") + part("modes", b"2") + b"--edge--"
    assert list(form_keywords(CONTENT_TYPE, body)) == ["file", "stops", "modes"]
    for length in range(len(body)):
        with pytest.raises(InputError, match="cut short"):
            form_keywords(CONTENT_TYPE, body[:length])


@pytest.mark.parametrize("path", FORM_PATHS)
def test_every_route_refuses_a_form_without_its_end(client, path):
    _, file = main_file(path)
    body = file + part("encoding", b"utf-8")
    assert post(client, path, body + CLOSING).status_code == 200
    reply = post(client, path, body)
    assert refusal(reply) == (422, "input", "body")
    assert "cut short" in reply.json()["message"]


@pytest.mark.parametrize("path", FORM_PATHS)
def test_a_needed_file_is_missing_if_none_was_chosen_and_empty_if_it_is(client, path):
    name, _ = main_file(path)
    for filename, message in [("", f"{name}: is missing."), ("a.csv", "a.csv: the file is empty.")]:
        reply = post(client, path, part(name, b"", filename) + CLOSING)
        assert refusal(reply) == (422, "input", name)
        assert reply.json()["message"].startswith(message)


@pytest.mark.parametrize("path", ["/v1/load", "/v1/survey"])
@pytest.mark.parametrize("filename", ["", None])
def test_an_optional_file_that_was_not_chosen_is_absent(client, path, filename):
    _, file = main_file(path)
    reply = post(client, path, file + part("stops", b"", filename) + CLOSING)
    assert reply.status_code == 200
    assert reply.json() == post(client, path, file + CLOSING).json()


@pytest.mark.parametrize("path", ["/v1/load", "/v1/survey"])
@pytest.mark.parametrize("name", ["stops", "choices"])
def test_an_optional_file_that_is_empty_is_named(client, path, name):
    _, file = main_file(path)
    reply = post(client, path, file + part(name, b"", "march.txt") + CLOSING)
    assert refusal(reply) == (422, "input", name)
    assert reply.json()["message"].startswith("march.txt: the file is empty.")


def test_a_file_with_content_needs_no_name():
    assert form_keywords(CONTENT_TYPE, part("log", LOG, "") + CLOSING) == {"log": ("log", LOG)}


def sent_back(*messages):
    """What the server sends to a client that announces 100 bytes, delivers these ASGI messages, and then stalls."""
    headers = [(b"content-type", CONTENT_TYPE.encode()), (b"content-length", b"100")]
    waiting = list(messages)
    sent = []

    async def receive():
        if not waiting:
            await asyncio.Future()  # never done
        return waiting.pop(0)

    async def send(message):
        sent.append(message)

    pool = Pool(Limits(workers=1, queue=0, seconds=1, megabytes=100))
    pool.run = lambda *_: pytest.fail("The body went to a worker.")
    response = exchange.Exchange(pool, "/v1/load", ROUTES["/v1/load"], Tickets().hold(None))
    with ThreadPoolExecutor(1) as thread:  # A browser test may have an event loop in this one.
        thread.submit(asyncio.run, response({"type": "http", "headers": headers}, receive, send)).result()
    return sent


@pytest.mark.parametrize(("stalls", "status"), [(False, 422), (True, 408)])
def test_a_body_that_is_shorter_than_it_says_is_refused(monkeypatch, stalls, status):
    monkeypatch.setattr(exchange, "SENDING_SECONDS", 0.01)
    monkeypatch.setattr(exchange, "_DRAINING_SECONDS", 0.01)
    start, body = sent_back({"type": "http.request", "body": CLOSING, "more_body": stalls})
    assert start["status"] == status
    assert "Only 10 of its 100 bytes came." in json.loads(body["body"])["message"]


def test_nothing_is_done_for_a_client_that_hangs_up_while_it_sends():
    assert not sent_back(
        {"type": "http.request", "body": CLOSING, "more_body": True}, {"type": "http.disconnect"}
    )
