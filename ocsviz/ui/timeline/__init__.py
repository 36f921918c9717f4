"""The live timeline: one canvas that zooms, pans and plays in the browser."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from ocsviz.model import Ints, Schedule
from ocsviz.ui.timeline.payload import FAULTY, HIDDEN, LIT, SELECTED, encode

MAX_CIRCUITS = 5_000_000  # 33 bytes each must fit one message to the browser
_WEB = Path(__file__).parent / "web"
_IMPORT = re.compile(r'^import .* from "\./(\w+)\.js";\n', re.MULTILINE)

_Circuits = Sequence[int] | Ints


class Focus(NamedTuple):
    """A stretch of time to zoom to and a circuit to bring into view, applied once per `token`."""

    token: str
    start: float
    end: float
    circuit: int


def timeline(
    plan: Schedule,
    *,
    key: str,
    height: int,
    title: str = "",
    link: str | None = None,
    span: float | None = None,
    lit: _Circuits = (),
    faulty: _Circuits = (),
    selected: _Circuits = (),
    hidden: _Circuits = (),
    focus: Focus | None = None,
    now: float | None = None,
    player: bool = False,
    on_pick: Callable[[int], None] | None = None,
) -> None:
    """Draw a schedule.

    Parameters
    ----------
    link, span
        Timelines with the same `link` share their view. Give them one `span`, the time that all of it covers.
    lit, faulty, selected, hidden
        Circuits to light up (dimming the rest), to draw in red, to outline, and to leave out.
    now
        Mark this instant.
    player
        Add a time cursor, and each core's crossbar at the cursor.
    on_pick
        Called with the index of a circuit that the user clicks.
    """
    if plan.n_circuits > MAX_CIRCUITS:
        st.info(f"The timeline draws up to {MAX_CIRCUITS:,} circuits. Take fewer ports or coflows to see it.")
        return
    flags = np.zeros(plan.n_circuits, np.uint8)
    for bit, circuits in ((LIT, lit), (FAULTY, faulty), (SELECTED, selected), (HIDDEN, hidden)):
        flags[np.asarray(circuits, np.int64)] |= bit
    options = {
        "key": key,
        "height": height,
        "title": title,
        "link": link or key,
        "span": span or plan.makespan,
    }
    options |= {"focus": focus and focus._asdict(), "now": now, "player": player, "pickable": bool(on_pick)}

    def picked() -> None:
        pick = st.session_state[key].get("pick")
        if on_pick and pick and pick["plan"] == plan.fingerprint and 0 <= pick["circuit"] < plan.n_circuits:
            on_pick(int(pick["circuit"]))

    # Registered on every run, since each Streamlit runtime has its own registry.
    component = st.components.v2.component("ocsviz_timeline", isolate_styles=False, **_sources())
    component(key=key, data=encode(plan, flags, options), on_pick_change=picked)


@cache
def _sources() -> dict[str, Any]:
    """Return the component's code. An inline component is one module, so ours are joined, imports first."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        source = (_WEB / f"{name}.js").read_text(encoding="utf-8")
        for needed in _IMPORT.findall(source):
            if needed not in modules:
                add(needed)
        modules[name] = _IMPORT.sub("", source)

    add("main")
    return {"js": "\n".join(modules.values()), "css": (_WEB / "timeline.css").read_text(encoding="utf-8")}
