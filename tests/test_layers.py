"""`make lint` enforces the layers themselves, with import-linter."""

import subprocess
import sys

from tests.support import ROOT


def test_heavy_libraries_load_only_when_used():
    heavy = "{'numba', 'scipy', 'ortools', 'plotly', 'matplotlib', 'streamlit', 'distributed'}"
    code = f"import sys, ocsviz.cli; print({heavy} & set(sys.modules)); print(ocsviz.plots.gantt.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == ["set()", "gantt"]
