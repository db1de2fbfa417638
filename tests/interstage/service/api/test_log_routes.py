import pytest

import interstage
from scenarios.reading.files import Upload
from tests.interstage.reports.test_log_report import LOG, SHIFTS

FILE = Upload("stops.csv", LOG.encode())


def post(client, route, **fields):
    return client.post(f"/v1/fit/{route}", files={"log": tuple(FILE)}, data={"shifts": SHIFTS, **fields})


@pytest.mark.parametrize(
    ("route", "write", "format", "keywords"),
    [
        ("report", "report", "html", {"title": "Hall 4"}),
        ("report", "report", "xlsx", {}),
        ("events", "write_events", "csv", {"csv": "semicolon"}),
        ("events", "write_events", "xlsx", {}),
    ],
)
def test_a_file_is_the_one_that_python_writes(client, tmp_path, route, write, format, keywords):
    result = interstage.fit(FILE, shifts=SHIFTS)
    path = getattr(interstage, write)(result, tmp_path / f"file.{format}", **keywords)
    reply = post(client, f"{route}?format={format}", **keywords)
    assert reply.content == path.read_bytes()
    assert reply.headers["content-disposition"].endswith(f'.{format}"')


def test_the_view_is_the_body_of_the_report(client):
    assert post(client, "view").json()["html"] in post(client, "report").text


def test_the_view_has_the_doubts_of_the_result(client):
    view = post(client, "view", shifts="").json()
    assert view["provisional"]
    assert view["doubts"] == interstage.fit(FILE).model_dump(mode="json")["doubts"]


def test_a_wrong_format_or_keyword_is_named(client):
    assert post(client, "events?format=html").json()["field"] == "format"
    assert post(client, "events", csv="tab").json()["field"] == "csv"
