"""Feeds: the parts of the page that follow a drag. Each is a function from a `Context` to bytes or HTML."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ocsviz.model import OcsvizError, SettingError
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live.components import component
from ocsviz.ui.session import actions, state
from ocsviz.ui.session.visitor import Visitor
from ocsviz.viewer.framing import pack

Render = Callable[[Context], bytes | str]


@dataclass
class _Feeds:
    """What the last run drew: its context, and each feed with whether it comes later. `drawing` is the next run's."""

    context: Context | None = None
    shown: dict[str, tuple[Render, bool]] = field(default_factory=dict)
    drawing: dict[str, tuple[Render, bool]] = field(default_factory=dict)


def _feeds() -> _Feeds:
    return state.instance(_Feeds, state.visitor().page)


def begin(context: Context | None) -> None:
    _feeds().context, _feeds().drawing = context, {}


def finish() -> None:
    _feeds().shown = _feeds().drawing


def follow(key: str, render: Render, *, later: bool = False) -> None:
    """During a drag, send the browser what `render` makes of each dragged setting. It must not call Streamlit.

    What is slow to render should come `later`: it then lags a moment, and holds up nothing else.
    """
    _feeds().drawing[key] = (render, later)


def html(
    context: Context,
    key: str,
    render: Callable[[Context], str],
    *,
    later: bool = False,
    on_choice: Callable[[str], object] | None = None,
) -> None:
    """Draw `clickable_html` that follows a drag."""
    follow(key, render, later=later)
    clickable_html(key, render(context), on_choice)


def clickable_html(key: str, markup: str, on_choice: Callable[[str], object] | None) -> None:
    """Draw HTML with users' text escaped. A click on a ``data-choice`` calls `on_choice`, which must check it."""
    if on_choice:
        actions.on(key, lambda choice: on_choice(str(choice)))
    component("html", "ui/live/web/html.js", key, {"key": key, "html": markup, "taken": state.visitor().last_action})


def frame(visitor: Visitor, move: Any, *, later: bool) -> bytes:
    """Return the visitor's prompt feeds, or their `later` ones, at a move. Raises `SettingError` for a bad move."""
    if not isinstance(move, dict) or not isinstance(move.get("rates"), list):
        raise SettingError("The sliders must report δ and a list of rates.")
    feeds, parts = state.instance(_Feeds, visitor.page), {}
    if (shown := feeds.context) and shown.follows_drags:
        context = shown.preview(replace(shown.setting.fabric, rates=move["rates"], delta=move.get("delta", "")))
        with state.acting_for(visitor):
            for key, (render, is_later) in (feeds.shown | feeds.drawing).items():
                with suppress(OcsvizError):  # the run after the release says what is wrong
                    if is_later == later:
                        parts[key] = render(context)
    texts = {key: part for key, part in parts.items() if isinstance(part, str)}
    return pack({"later": later, "texts": texts}, {key: part for key, part in parts.items() if isinstance(part, bytes)})
