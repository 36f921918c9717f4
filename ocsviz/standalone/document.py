"""The parts of an HTML file that hold our JavaScript, its style and its data, so that the file asks for nothing."""

import json
from html import escape
from pathlib import Path
from typing import Any

from ocsviz.model import Schedule
from ocsviz.standalone.bundle import bundle
from ocsviz.standalone.frames import schedule_frame, workload_frame
from ocsviz.teaching import card
from ocsviz.viewer import payload, scoreboard
from ocsviz.viewer.browsers import IS_SUPPORTED, TOO_OLD_NOTICE
from ocsviz.viewer.drawing import Look, Marks

_PACKAGE = Path(__file__).parent.parent
_STYLES = (_PACKAGE / "viewer/web/timeline.css", scoreboard.STYLE, card.STYLE, _PACKAGE / "standalone/web/page.css")
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
_START = """
const root = document.getElementById("ocsviz");
const still = [...root.childNodes];
try {
  root.replaceChildren();
  draw(root, JSON.parse(document.getElementById("ocsviz-data").textContent));
} catch (error) {
  root.replaceChildren(...still);
  throw error;
}
"""


def document(title: str, entry: str, data: dict[str, Any], still: str = "") -> str:
    """Return a whole file, whose page ``draw`` in ``web/<entry>.js`` makes from some data.

    The HTML `still` is on show until then, and stays where scripts are barred or the browser is too old.
    """
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"><link rel="icon" href="data:,">'
        f"<title>{escape(title)}</title></head>\n"
        f'<body class="ocsviz-alone {entry}">{mounted(entry, data, still)}</body></html>\n'
    )


def mounted(entry: str, data: dict[str, Any], still: str) -> str:
    """Return the same as a part of some other page, which may have it once."""
    style = "".join(path.read_text(encoding="utf-8") for path in _STYLES)
    script = f"const {{ draw }} = {bundle(f'standalone/web/{entry}.js')};{_START}"
    return (  # The long data comes first, so that the still copy does not flash up while that is read.
        f'<style>{style}</style><script type="application/json" id="ocsviz-data">{_inert(data)}</script>\n'
        f'<div id="ocsviz">{still}</div>{TOO_OLD_NOTICE}\n<script>if {IS_SUPPORTED} {{\n{script}}}</script>'
    )


def _inert(value: Any) -> str:
    """Return JSON in which no text can end the script that holds it."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def options(plan: Schedule, look: Look, key: str) -> dict[str, Any]:
    """Return ``Options`` in ``viewer/web/plan.js``, for a page with no server to tell of clicks."""
    fixed = {"key": key, "link": look.link or key, "epoch": "", "plan": None, "selectedCoflow": -1, "follows": True}
    return payload.options(plan, look, Marks()) | fixed


def one_schedule(plan: Schedule, look: Look) -> dict[str, Any]:
    """Return the data of the entry ``single``."""
    return {"workload": workload_frame(plan), "frame": schedule_frame(plan), "options": options(plan, look, "schedule")}
