"""Our JavaScript, served as real modules, and the Streamlit components that load it."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response

from ocsviz.model.arrays import digest

PREFIX = "_ocsviz"
_ROOT = Path(__file__).parent

# Streamlit imports a component's code from a blob, where no relative import works. So that code only hands over.
_LOADER = """
const module = await import(new URL("{path}", document.baseURI));
export default module.default;
"""


@cache
def _modules() -> dict[str, str]:
    paths = sorted(_ROOT.glob("**/web/**/*.js"))
    return {path.relative_to(_ROOT).as_posix(): path.read_text(encoding="utf-8") for path in paths}


@cache
def _version() -> str:
    """Return a hash of all modules. It is part of their addresses, so that browsers may keep them for good."""
    return digest(repr(_modules()))[:10]


@cache
def _style(path: str) -> str:
    return (_ROOT / path).read_text(encoding="utf-8")


def component(name: str, module: str, css: str | None = None) -> Callable[..., Any]:
    """Return a component that mounts a module's default export. Paths are relative to ``ocsviz/ui``.

    Call this on every run, since each Streamlit runtime has its own registry.
    """
    loader = _LOADER.format(path=f"{PREFIX}/{_version()}/{module}")
    return st.components.v2.component(name, js=loader, css=_style(css) if css else None, isolate_styles=False)


async def serve_module(request: Request) -> Response:
    """Answer with one of our modules, and with no other file."""
    source = _modules().get(request.path_params["module"])
    if source is None:
        return Response("There is no such module.", 404, media_type="text/plain")
    lifetime = "max-age=31536000, immutable" if request.path_params["version"] == _version() else "no-store"
    return Response(source, media_type="text/javascript", headers={"cache-control": lifetime})
