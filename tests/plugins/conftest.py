import sys
import textwrap

import pytest

from ocsviz.scheduling import ALGORITHMS, plugin_names
from ocsviz.scheduling.plugins.processes import end_all


@pytest.fixture(autouse=True)
def _forget_plugins(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    for name in plugin_names():
        del ALGORITHMS[name]
    end_all()


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in a fresh working folder."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        return path

    return write_file
