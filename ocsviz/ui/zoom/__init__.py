"""Plotly charts that keep their zoom when their data changes.

Streamlit builds a chart anew whenever its figure differs, so Plotly's own ``uirevision`` cannot help. A script on the
page remembers each chart's zoom by its key instead, and applies it to the chart that takes its place.
"""

import streamlit as st

from ocsviz.ui import web

_KEY = "ocsviz_zoom"


def keep_zoom(token: str) -> None:
    """Keep the zoom of every chart that has a key, until `token` changes. Call this once in each run."""
    st.html(f"<style>.st-key-{_KEY} {{ display: none; }}</style>")
    web.component(_KEY, "zoom/web/main.js")(key=_KEY, data={"token": token})
