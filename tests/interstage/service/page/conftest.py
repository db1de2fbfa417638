import pytest

from tests.interstage.service.page.steps import visit


@pytest.fixture(scope="module")
def tab(browser):
    """A new one costs as much as a whole test, so a module's tests take turns in one."""
    with browser.new_page(locale="en-US") as opened:
        yield opened


@pytest.fixture
def page(tab, server):
    with visit(tab, server) as opened:
        yield opened
