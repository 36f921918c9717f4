"""Our JavaScript, as real modules, and the Streamlit components that load it."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

import ocsviz
from ocsviz.model.arrays import digest

PREFIX = "_ocsviz"
_ROOT = Path(ocsviz.__file__).parent

# Streamlit imports a component's code from a blob, where no relative import works. So that code only hands over.
# It must not await at its top level: WebKit then lets a second component use the module before it has finished.
_LOADER = """
const loading = import(new URL("{path}", document.baseURI));
export default async (component) => (await loading).default(component);
"""


@cache
def sources() -> dict[str, str]:
    """Return each module and style sheet, by its path in the package."""
    paths = sorted([*_ROOT.glob("**/web/*.js"), *_ROOT.glob("**/web/*.css")])
    return {path.relative_to(_ROOT).as_posix(): path.read_text(encoding="utf-8") for path in paths}


@cache
def version() -> str:
    """Return a hash of all modules. It is part of their addresses, so that browsers may keep them for good."""
    return digest(repr(sources()))[:10]


def component(name: str, module: str, key: str, data: Any, css: str = "", **callbacks: Any) -> None:
    """Mount a module's default export. It is registered each time, since each Streamlit runtime has its own table."""
    loader = _LOADER.format(path=f"{PREFIX}/{version()}/{module}")
    mount = st.components.v2.component(f"ocsviz_{name}", js=loader, css=sources().get(css), isolate_styles=False)
    mount(key=key, data=data, **callbacks)
