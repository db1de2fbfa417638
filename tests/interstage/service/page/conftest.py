import pytest

from tests.interstage.browser import chromium
from tests.interstage.service.page.steps import visit


@pytest.fixture(scope="package")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="package")
def tab(browser):
    """A new one costs as much as a whole test, so the tests take turns in one."""
    with browser.new_page(locale="en-US") as opened:
        yield opened


@pytest.fixture
def page(tab, server):
    with visit(tab, server) as opened:
        yield opened
