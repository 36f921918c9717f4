"""The parts of an HTML file that hold our JavaScript, its style and its data, so that the file asks for nothing."""

import json
import posixpath
import re
from base64 import b64encode
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from ocsviz.model import Schedule
from ocsviz.standalone.frames import schedule_frame, workload_frame
from ocsviz.teaching import card
from ocsviz.viewer import payload, scoreboard
from ocsviz.viewer.drawing import Look, Marks

_PACKAGE = Path(__file__).parent.parent
_STYLES = (_PACKAGE / "viewer/web/timeline.css", scoreboard.STYLE, card.STYLE, _PACKAGE / "standalone/web/page.css")
_IMPORT = re.compile(r'^(import [^;]*? from ")(\.[^"]+)(";)', re.MULTILINE)
_POLICY = "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:"


def document(title: str, entry: str, data: dict[str, Any]) -> str:
    """Return a whole file, whose page the module ``web/<entry>.js`` draws from some data."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"><link rel="icon" href="data:,">'
        f"<title>{escape(title)}</title></head>\n"
        f'<body class="ocsviz-alone {entry}">{mounted(entry, data)}</body></html>\n'
    )


def mounted(entry: str, data: dict[str, Any]) -> str:
    """Return the same as a part of some other page, which may have it once."""
    style = "".join(path.read_text(encoding="utf-8") for path in _STYLES)
    module = f"standalone/web/{entry}.js"
    return (
        f'<style>{style}</style><div id="ocsviz"><noscript>This picture needs JavaScript.</noscript></div>\n'
        f'<script type="application/json" id="ocsviz-data">{_inert(data)}</script>\n'
        f'<script type="importmap">{_inert({"imports": _import_map(module)})}</script>\n'
        f'<script type="module">import draw from "ocsviz/{module}";\n'
        'const data = JSON.parse(document.getElementById("ocsviz-data").textContent);\n'
        'draw(document.getElementById("ocsviz"), data);</script>'
    )


def _inert(value: Any) -> str:
    """Return JSON in which no text can end the script that holds it."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


@cache
def _import_map(entry: str) -> dict[str, str]:
    """Return a ``data:`` address for a module and all that it imports. Those cannot import by relative paths."""
    addresses, wanted = {}, [entry]
    while wanted:
        name = wanted.pop()

        def by_name(found: re.Match[str], importer: str = name) -> str:
            wanted.append(posixpath.normpath(posixpath.join(posixpath.dirname(importer), found[2])))
            return f"{found[1]}ocsviz/{wanted[-1]}{found[3]}"

        if f"ocsviz/{name}" not in addresses:
            code = _IMPORT.sub(by_name, (_PACKAGE / name).read_text(encoding="utf-8"))
            addresses[f"ocsviz/{name}"] = (
                f"data:text/javascript;charset=utf-8;base64,{b64encode(code.encode()).decode()}"
            )
    return addresses


def options(plan: Schedule, look: Look, key: str) -> dict[str, Any]:
    """Return ``Options`` in ``viewer/web/plan.js``, for a page with no server to tell of clicks."""
    fixed = {"key": key, "link": look.link or key, "epoch": "", "plan": None, "selectedCoflow": -1}
    return payload.options(plan, look, Marks()) | fixed


def one_schedule(plan: Schedule, look: Look) -> dict[str, Any]:
    """Return the data of the entry ``single``."""
    return {"workload": workload_frame(plan), "frame": schedule_frame(plan), "options": options(plan, look, "schedule")}
