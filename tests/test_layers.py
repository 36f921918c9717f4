import ast
import subprocess
import sys

from tests.support import ROOT

LAYERS = ["cli", "ui", "plots", "experiments", "export", "analysis", "scheduling", "bounds", "traces", "model"]
LIBRARIES = {"streamlit": "ui", "plotly": "plots"}


def test_imports_point_down_the_layers():
    for depth, layer in enumerate(LAYERS):
        for path in (ROOT / "ocsviz" / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    top, *rest = (getattr(node, "module", None) or node.names[0].name).split(".")
                    assert top != "ocsviz" or not rest or LAYERS.index(rest[0]) >= depth, path
                    assert top not in LIBRARIES or LAYERS.index(LIBRARIES[top]) >= depth, path


def test_heavy_libraries_load_only_when_used():
    heavy = "{'numba', 'scipy', 'ortools', 'plotly', 'streamlit', 'distributed'}"
    code = f"import sys, ocsviz.cli; print({heavy} & set(sys.modules)); print(ocsviz.plots.gantt.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split() == ["set()", "gantt"]
