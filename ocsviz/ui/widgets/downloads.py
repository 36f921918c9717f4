"""Files to take away. Each is made only when it is asked for."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ocsviz.plots.print import FORMATS


def download(label: str, file_name: str, content: Callable[[], str | bytes], help: str | None = None) -> None:
    def encoded() -> bytes:
        if isinstance(text := content(), bytes):
            return text
        # Without a byte-order mark, Excel reads a CSV file in the local code page.
        return text.encode("utf-8-sig" if file_name.endswith(".csv") and not text.isascii() else "utf-8")

    st.download_button(
        label, encoded, file_name, help=help, on_click="ignore", icon=":material/download:", type="tertiary"
    )


def figure_downloads(label: str, stem: str, draw: Callable[[str], bytes]) -> None:
    """Offer a figure for print in each format."""
    with st.container(horizontal=True):
        for format in FORMATS:
            download(f"{label} as {format.upper()}", f"{stem}.{format}", partial(draw, format))
