import pytest

from tests.interstage.service.page.steps import visit


@pytest.fixture
def page(browser, server):
    with visit(browser, server) as opened:
        yield opened
