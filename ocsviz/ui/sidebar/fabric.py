"""The sliders for δ, K and the rates, which are drawn by ``live/web/dials.js``, and the switch for kept circuits."""

from typing import Any

import streamlit as st

from ocsviz.experiments.parameters import with_value
from ocsviz.model.fabric import PAPER_RATES, SEVERAL_CORES
from ocsviz.model.limits import MAX_CORES
from ocsviz.model.switches import CAVEAT, SWITCHES
from ocsviz.model.wording import time_words
from ocsviz.ui.live.components import component
from ocsviz.ui.session import actions, state
from ocsviz.ui.widgets.controls import widget_arguments

_NAMED_IN_THE_PAPER = {(3, "imbalanced"), (5, "imbalanced")}
_PRESETS = [
    (f"{', '.join(map(str, rates))}{'' if key in _NAMED_IN_THE_PAPER else ' (assumed)'}", rates)
    for key, rates in PAPER_RATES.items()
]
_SWITCHES = [
    (f"{time_words(delta)}: {each.kind} ({each.maker}){end}, {each.ports} ports. From {each.source}", delta)
    for each in SWITCHES
    for delta, end in zip(
        each.deltas, (" at its fastest", " at its slowest") if each.deltas[1:] else ("",), strict=True
    )
]


def delta_alone(*, live: bool) -> None:
    """Draw a second slider for δ, which moves with the sidebar's and does not need it."""
    dials(live=live, key="delta_alone")


def dials(*, live: bool, key: str = "dials") -> None:
    visitor, fabric = state.visitor(), state.setting().fabric
    data = {
        "delta": fabric.delta,
        "rates": fabric.rates,
        "presets": _PRESETS,
        "switches": _SWITCHES,
        "caveat": CAVEAT,
        "mostCores": MAX_CORES,
        "token": visitor.token,
        "taken": visitor.last_action,
        "live": live,
        "isDeltaAlone": key != "dials",
    }
    actions.on("dials", _take)
    component("dials", "ui/live/web/dials.js", key, data, css="ui/live/web/dials.css")


def _take(change: Any) -> None:
    """Change what one slider stands for, and leave the rest of the fabric as it is now."""
    fabric = state.setting().fabric
    match change:
        case {"delta": delta}:
            state.change_fabric(delta=delta)
        case {"rates": preset}:
            state.change_fabric(rates=preset)
        case {"rate": rate} if SEVERAL_CORES.fullmatch(str(rate)):
            state.change_fabric(rates=[rate])
        case {"core": core, "rate": rate}:  # with no core, every one
            state.change_fabric(rates=[rate if core in (at, None) else old for at, old in enumerate(fabric.rates)])
        case {"cores": int(count)} if count <= MAX_CORES:
            state.change(fabric=with_value(fabric, "cores", count))


def kept_circuits_switch() -> None:
    help = (
        "A circuit stays up until another needs one of its ports, so the next flow between the same two ports "
        "skips δ. On the paper's switch every flow pays δ."
    )
    keeps = state.setting().fabric.keeps_circuits
    binding = widget_arguments("keep", keeps, lambda on: state.change_fabric(keeps_circuits=on))
    st.toggle("Keep circuits up", help=help, **binding)
