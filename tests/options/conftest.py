import sys

import pytest

from ocsviz.scheduling import ALGORITHMS, plugin_names
from tests.options.case import CSV

pytest.register_assert_rewrite("tests.options.results")


@pytest.fixture(autouse=True)
def _forget_plugins(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    earlier = set(plugin_names())
    yield
    for name in set(plugin_names()) - earlier:
        del ALGORITHMS[name]


@pytest.fixture(autouse=True)
def _beside_the_trace(tmp_path, monkeypatch):
    """Work in a fresh folder that holds trace.csv."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trace.csv").write_text(CSV)
