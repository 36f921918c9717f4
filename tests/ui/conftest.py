import pytest
from streamlit.testing.v1 import AppTest

from tests.support import ROOT


@pytest.fixture
def app():
    """Open the dashboard, perhaps on another screen or from a link."""

    def open_app(screen=None, **query):
        test = AppTest.from_file(str(ROOT / "dashboard.py"), default_timeout=120)
        test.query_params.update(query)
        test.run()
        if screen:
            test.switch_page(f"pages/{screen}.py").run()
        assert not test.exception
        return test

    return open_app
