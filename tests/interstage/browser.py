import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@contextmanager
def chromium():
    """Chromium from PATH. With INTERSTAGE_NEED_BROWSER set, its absence is a failure and not a skip.

    No other event loop can run in the thread while it is open, so no fixture keeps it for the whole run.
    """
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        outcome = pytest.fail if os.environ.get("INTERSTAGE_NEED_BROWSER") else pytest.skip
        outcome("no browser: install chromium to run the browser tests")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-quic", *QUIET]
        )
        yield browser
        browser.close()
