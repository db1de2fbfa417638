import httpx
import pytest

from benchmarks.service_load import serving
from tests.interstage.service.samples import QUEUE, TOKEN, WORKERS


@pytest.fixture(scope="session")
def server():
    flags = ["--workers", WORKERS, "--queue", QUEUE, "--time-limit", 600, "--allow-host", "buffers.example"]
    with serving(*map(str, flags), token=TOKEN) as started:
        yield started


@pytest.fixture(scope="session")
def client(server):
    """A client that gives up long before the server's time limit, so that a stuck worker fails a test."""
    headers = {"Authorization": f"Bearer {TOKEN}"}
    no_reuse = httpx.Limits(max_keepalive_connections=0)
    with httpx.Client(
        base_url=server.url, headers=headers, timeout=90, limits=no_reuse, trust_env=False
    ) as made:
        yield made
