"""The live timeline: a canvas that zooms, pans, plays and follows the sliders in the browser."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
import streamlit as st

from ocsviz.model import Ints, Schedule
from ocsviz.ui import live, state, web
from ocsviz.ui.context import Context
from ocsviz.ui.timeline.payload import FAULTY, HIDDEN, LIT, SELECTED, encode

MAX_CIRCUITS = 5_000_000  # up to 39 bytes each must fit one message to the browser

# The picture of servers and cores stays readable up to these sizes.
_PICTURE_PORTS, _PICTURE_COFLOWS, _PICTURE_CIRCUITS = 8, 12, 100

_Circuits = Sequence[int] | Ints
Part = Literal["senders", "ingress", "core", "egress", "receivers", "coflows"]


class Focus(NamedTuple):
    """A stretch of time to zoom to and a circuit to bring into view, applied once per `token`."""

    token: str
    start: float
    end: float
    circuit: int


class Frame(NamedTuple):
    """What to draw at one position of a dragged slider. A title or ghost left out stays as it was."""

    plan: Schedule
    title: str | None = None
    ghost: Schedule | None = None


def timeline(
    plan: Schedule,
    *,
    key: str,
    height: int,
    title: str = "",
    rows: Literal["ports", "coflows", "both"] = "ports",
    by_weight: bool = False,
    side: Literal["ingress", "egress", "both"] | None = None,
    ghost: Schedule | None = None,
    ghost_name: str = "pinned",
    follow: Callable[[Context], Schedule | Frame] | None = None,
    link: str | None = None,
    span: float | None = None,
    lit: _Circuits = (),
    faulty: _Circuits = (),
    selected: _Circuits = (),
    hidden: _Circuits = (),
    focus: Focus | None = None,
    now: float | None = None,
    player: bool = False,
    picture: bool = False,
    point_at: Part | None = None,
    compact: bool = False,
    scored: bool = True,
    on_pick: Callable[[int], None] | None = None,
) -> None:
    """Draw a schedule. It shows the visitor's selected coflow, and a click selects another.

    Parameters
    ----------
    rows, by_weight
        What it opens on: a lane per port, a row per coflow, or both; and whether a coflow's row is as tall as its
        weight, which makes the shaded area the weighted CCT.
    side
        Which ports' lanes it opens on. By default both sides, where they fit.
    ghost, ghost_name
        Another schedule whose completions are marked, and what the key calls it. Coflows are matched by label.
    follow
        Returns what to draw while a slider is dragged. It is called outside any Streamlit run.
    link
        Timelines with the same `link` share their view, on a time axis that fits them all.
    span
        Make the time axis reach at least this instant.
    lit, faulty, selected, hidden
        Circuits to light up (dimming the rest), to draw in red, to outline, and to leave out.
    now
        Mark this instant. With a player or a picture, the cursor starts there.
    player
        Add a time cursor, and each core's crossbar at the cursor.
    picture, point_at
        Add a time cursor and a picture of the servers and cores at the cursor, with a ring around one part of it.
        A workload too large for the picture gets the crossbars.
    compact
        Leave out the toolbar.
    scored
        Whether it may state the weighted CCT. It never does beside `faulty` circuits.
    on_pick
        Called with the index of a circuit that the user clicks.
    """
    if plan.n_circuits > MAX_CIRCUITS:
        st.info(f"The timeline draws up to {MAX_CIRCUITS:,} circuits. Take fewer ports or coflows to see it.")
        return
    flags = np.zeros(plan.n_circuits, np.uint8)
    for bit, circuits in ((LIT, lit), (FAULTY, faulty), (SELECTED, selected), (HIDDEN, hidden)):
        flags[np.asarray(circuits, np.int64)] |= bit
    chosen = state.selected_coflow(plan.workload)
    options = {
        "key": key,
        "link": link or key,
        "epoch": state.view_epoch(),
        "stamp": live.stamp(),
        "plan": plan.fingerprint if on_pick else None,
        "height": height,
        "rows": rows,
        "byWeight": by_weight,
        "side": side,
        "ghostName": ghost_name,
        "scored": scored and not len(faulty),
        "span": span,
        "focus": focus and focus._asdict(),
        "now": now,
        "player": "picture" if picture and _fits_picture(plan) else "crossbars" if picture or player else None,
        "pointAt": point_at,
        "compact": compact,
        "selectedCoflow": -1 if chosen is None else int(chosen),
    }
    if follow:
        live.follow(key, partial(_frame, follow, title, ghost))
    web.component("ocsviz_timeline", "timeline/web/main.js", css="timeline/web/timeline.css")(
        key=key,
        data=encode(plan, title=title, ghost=ghost, flags=flags, options=options),
        on_pick_change=partial(_picked, key, plan, on_pick),
    )


def _fits_picture(plan: Schedule) -> bool:
    workload = plan.workload
    few_names = workload.n_ports <= _PICTURE_PORTS and workload.n_coflows <= _PICTURE_COFLOWS
    return few_names and plan.n_circuits <= _PICTURE_CIRCUITS


def _frame(
    follow: Callable[[Context], Schedule | Frame], title: str, ghost: Schedule | None, context: Context
) -> bytes:
    drawn = follow(context)
    frame = drawn if isinstance(drawn, Frame) else Frame(drawn)
    return encode(frame.plan, title=frame.title or title, ghost=frame.ghost or ghost)


def _picked(key: str, plan: Schedule, on_pick: Callable[[int], None] | None) -> None:
    """Act on a click, unless it was on a picture that has been replaced since."""
    pick, workload = st.session_state[key].get("pick"), plan.workload
    if not isinstance(pick, dict) or pick.get("workload") != workload.fingerprint:
        return
    coflow, circuit = pick.get("coflow"), pick.get("circuit")
    state.select_coflow(workload, coflow if _is_index(coflow, workload.n_coflows) else None)
    if on_pick and pick.get("plan") == plan.fingerprint and _is_index(circuit, plan.n_circuits):
        on_pick(pick["circuit"])


def _is_index(value: object, count: int) -> bool:
    return isinstance(value, int) and 0 <= value < count
