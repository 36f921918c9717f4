from pathlib import Path

import pytest

from benchmarks.browser import chromium, find_chromium, serve
from tests.browser.driver import Dashboard


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="package")
def browser():
    if not find_chromium():
        pytest.skip("Chromium is not on PATH; install it to run the browser tests")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def server():
    with serve() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Open a new visitor's page. It must end with no script error and no request to another host."""
    visitors = []

    def open_page(path="", url=server.url, **options):
        context = browser.new_context(**{"viewport": {"width": 1440, "height": 900}} | options)
        visitors.append(Dashboard(context.new_page(), url, path))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        exceptions = visitor.page.get_by_test_id("stException").all_inner_texts()
        visitor.page.context.close()
        assert visitor.faults + exceptions == []
    assert "Traceback" not in server.log.read_text()
