import json
import socket

import pytest
from typer.testing import CliRunner

from interstage.cli.app import app
from interstage.service.limits import MAX_JSON_BYTES
from tests.interstage.service.samples import INPUTS, LINE, QUICK, TOKEN, refusal


def test_a_request_cannot_name_a_file_or_a_cluster(client, server, tmp_path):
    file = tmp_path / "line.json"
    study = tmp_path / "study.db"
    file.write_text(json.dumps(LINE))
    named = {"scenario": str(file), "storage": str(study), "scheduler": server.url, "stops": str(file)}
    for key, value in named.items():
        reply = client.post("/v1/size", json=QUICK | {"search": "optuna", key: value})
        assert refusal(reply) == (422, "input", key)
    assert not study.exists()
    assert refusal(client.post("/v1/scenario", json={"scenario": str(file)})) == (422, "input", "scenario")
    parts = {"file": ("line.json", file.read_bytes()), "stops": (None, str(INPUTS / "stops_overlapping.csv"))}
    assert refusal(client.post("/v1/load", files=parts)) == (422, "input", "stops")


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:1", 200), ("[::1]", 200), ("Buffers.example", 200), ("localhost.example", 403), ("[", 403)],
)
def test_only_its_own_host_names_are_answered(client, host, status):
    assert client.get("/healthz", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_refused(client, headers):
    assert refusal(client.post("/v1/evaluate", json=QUICK, headers=headers)) == (403, "cross_site", "Origin")


def test_a_link_from_another_site_opens_the_page(client):
    reply = client.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"})
    assert reply.status_code == 200
    assert "default-src 'self'" in reply.headers["Content-Security-Policy"]


@pytest.mark.parametrize("given", ["", "Bearer wrong", f"Basic {TOKEN}", b"Bearer \xe9"])
def test_the_token_guards_all_but_health(client, given):
    headers = {"Authorization": given}
    assert refusal(client.post("/v1/evaluate", json=QUICK, headers=headers)) == (
        401,
        "token",
        "Authorization",
    )
    assert client.get("/healthz", headers=headers).json()["status"] == "ok"


def test_a_large_body_is_refused_with_or_without_its_length(client):
    content = b" " * (MAX_JSON_BYTES + 1)
    headers = {"Content-Type": "application/json"}
    for body in (content, iter([content])):
        assert refusal(client.post("/v1/evaluate", content=body, headers=headers)) == (
            413,
            "too_large",
            "body",
        )


def test_every_other_error_is_json_too(client):
    assert refusal(client.post("/v1/evaluate", content=json.dumps(QUICK))) == (
        415,
        "media_type",
        "Content-Type",
    )
    assert refusal(client.get("/v1/evaluate")) == (405, "method", None)
    for path in ("/docs", "/page/..%2fapp.py", "/v1/examples/none"):
        assert refusal(client.get(path)) == (404, "not_found", None)
    for kind in ("multipart/form-data", "multipart/form-data; boundary=x"):
        reply = client.post("/v1/load", content=b"no form", headers={"Content-Type": kind})
        assert refusal(reply) == (422, "input", "body")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--host", "0.0.0.0"], "needs a token"),
        (["--host", "0.0.0.0", "--token", "short"], "16 or more"),
        (["--time-limit", "nan"], "above 0"),
    ],
)
def test_an_unsafe_start_is_refused_before_it_listens(monkeypatch, flags, words):
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("It tried to listen."))
    run = CliRunner().invoke(app, ["serve", *flags], env={"INTERSTAGE_TOKEN": None})
    assert run.exit_code == 2 and words in run.stderr


def test_a_port_in_use_is_explained(client):
    run = CliRunner().invoke(app, ["serve", "--port", str(client.base_url.port)])
    assert run.exit_code == 2 and f"Port {client.base_url.port} is in use" in run.stderr
