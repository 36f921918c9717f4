"""Parts of the page that follow a slider while it is dragged, without a Streamlit run. See `channel`."""

from collections.abc import Callable

import streamlit as st

from ocsviz.ui import state, web
from ocsviz.ui.context import Context
from ocsviz.ui.visitor import Feed


def follow(key: str, render: Callable[[Context], bytes | str], *, later: bool = False) -> None:
    """During a drag, send the browser what `render` makes of each dragged setting. It must not call Streamlit.

    What is slow to render should come `later`: it then lags a moment, and holds up nothing else.
    """
    page = state.visitor().page
    page.feeds[key] = Feed(render, later)
    page.drawn.add(key)


def html(
    context: Context,
    key: str,
    render: Callable[[Context], str],
    *,
    later: bool = False,
    on_choice: Callable[[str], None] | None = None,
) -> None:
    """Draw some HTML that follows a drag. `render` must escape users' text.

    A click on an element with a ``data-choice`` calls `on_choice` with that text, which it must check.
    """

    def chosen() -> None:
        if on_choice and isinstance(choice := st.session_state[key].get("choice"), str):
            on_choice(choice)

    follow(key, render, later=later)
    data = {"key": key, "html": render(context), "stamp": stamp()}
    web.component("ocsviz_html", "live/web/html.js")(key=key, data=data, on_choice_change=chosen)


def stamp() -> str:
    """Return the name of the last slider move that this run knows of. See ``isCurrent`` in ``web/feeds.js``."""
    return state.visitor().stamp
