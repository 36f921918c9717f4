import os
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, Phase, settings
from streamlit.testing.v1 import AppTest

from ocsviz.ui.session import visitors
from tests.support import ROOT
from tests.ui.one_browser import Browser

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With OCSVIZ_NO_SKIPS set, only a missing ../shared excuses a test."""
    report = yield
    if os.environ.get("OCSVIZ_NO_SKIPS") and report.skipped and "../shared" not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"Skipped, but OCSVIZ_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _no_search_for_components():
    """Each AppTest would spend a second looking through all installed packages for components. We use none."""
    with patch("streamlit.components.v2.component_manager.BidiComponentManager.discover_and_register_components"):
        yield


@pytest.fixture(scope="session", autouse=True)
def _controls_by_name():
    """Let AppTest find a control by its name. Its widget's key has a suffix, which changes with each new widget."""

    def find(widgets, name):
        (found,) = (each for each in widgets if (each.key or "").partition("--")[0] == name)
        return found

    with patch("streamlit.testing.v1.element_tree.WidgetList.__call__", find):
        yield


@pytest.fixture
def mirror(monkeypatch, tmp_path):
    """A loopback server that stands in for the Facebook trace's host, and an empty cache."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests += 1
            self.send_response(200 if server.content else 404)
            self.end_headers()
            self.wfile.write(server.content)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.content, server.requests = b"", 0
        monkeypatch.setenv("OCSVIZ_TRACE_URL", f"http://127.0.0.1:{server.server_port}/trace")
        monkeypatch.setenv("OCSVIZ_CACHE_DIR", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def app():
    """Open the dashboard, perhaps on another screen or from a link. Its background work ends with the test."""
    earlier = set(visitors._by_token)

    def open_app(screen=None, view=None, **query):
        test = AppTest.from_file(str(ROOT / "dashboard.py"), default_timeout=120)
        test.query_params.update(query | (view or {}))
        if screen not in (None, "schedule"):
            test.switch_page(f"pages/{screen}.py")
        assert not test.run().exception
        return test

    yield open_app
    for token in visitors._by_token.keys() - earlier:
        left = visitors.find(token)
        left.cancel_jobs()
        assert all(job.done.wait(120) for job in left.jobs.values())


@pytest.fixture
def one_browser(app, monkeypatch):
    return Browser(app, monkeypatch)
