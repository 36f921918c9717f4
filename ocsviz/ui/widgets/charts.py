"""Plotly figures on the page. ``app/web/zoom.js`` keeps each one's zoom by its key."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from ocsviz.plots.style import chart_config
from ocsviz.ui.session import state
from ocsviz.ui.widgets.controls import control


def chart(figure: go.Figure, key: str, on_click: Callable[[int], object] | None = None) -> None:
    """Draw a figure. For `on_click`, a point's custom data begins with an index, or with -1 for none."""
    options: dict[str, Any] = {"key": key}
    if on_click:
        key, callback = control(key, None, on_click, read=_clicked)
        options = {"key": key, "on_select": callback, "selection_mode": "points"}
    st.plotly_chart(figure, config=chart_config(state.visitor().chart_format.lower()), **options)


def _clicked(event: Any) -> int | None:
    data = next((point["customdata"] for point in event.selection.points if "customdata" in point), -1)
    index = int(data["0"] if isinstance(data, dict) else np.ravel(data)[0])
    return index if index >= 0 else None
