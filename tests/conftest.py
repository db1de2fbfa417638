import os
import shutil

# Tests run in several processes at once, and the matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Many tests start Python anew, which takes three times as long without cached bytecode.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="session", autouse=True)
def kernels():
    """Processes that run the tests side by side share the compiling, where one would wait for the other."""
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        from interstage.service.worker.warm_up import warm

        warm(backwards=int(worker.removeprefix("gw")) % 2 == 1)


@pytest.fixture(scope="module")
def browser():
    """Chromium from PATH. With INTERSTAGE_NEED_BROWSER set, its absence is a failure and not a skip."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        outcome = pytest.fail if os.environ.get("INTERSTAGE_NEED_BROWSER") else pytest.skip
        outcome("no browser: install chromium to run the browser tests")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-quic", *QUIET]
        )
        yield chromium
        chromium.close()
