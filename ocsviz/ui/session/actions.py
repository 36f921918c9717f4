"""What the user does in our own components: a slider let go, or a click on a timeline or on some HTML.

The browser numbers these actions, and sends each again until a run confirms it. See ``live/web/actions.js``.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.ui.session import state


def on(name: str, handler: Callable[[Any], object]) -> None:
    """Say what a component's actions do. The handler must check what it is given."""
    st.session_state.setdefault("handlers", {})[name] = handler


def take(page: object, actions: object) -> None:
    """Do those of a page's actions that have not been done, in order."""
    me = state.visitor()
    for action in actions if isinstance(actions, list) else ():
        match action:
            case [int(count), str(name), value] if page != me.last_action[0] or count > me.last_action[1]:
                me.last_action = (str(page), count)
                if handler := st.session_state.get("handlers", {}).get(name):
                    attempt(handler, value)


def attempt(handler: Callable[[Any], object], value: Any) -> None:
    """Act on a value from the browser. If it is refused, the page says why."""
    try:
        handler(value)
    except OcsvizError as error:
        state.notify(str(error))
