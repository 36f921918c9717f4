"""The sliders for δ, K and the rates, which are drawn by ``live/web/dials.js``, and the switch for kept circuits."""

import streamlit as st

from ocsviz.model import OcsvizError
from ocsviz.model.fabric import PAPER_RATES
from ocsviz.model.limits import MAX_CORES
from ocsviz.ui import state, web
from ocsviz.ui.context import Context
from ocsviz.ui.live import release

KEY = "dials"
_NAMED_IN_THE_PAPER = {(3, "imbalanced"), (5, "imbalanced")}
_PRESETS = [
    (f"{', '.join(map(str, rates))}{'' if key in _NAMED_IN_THE_PAPER else ' (assumed)'}", rates)
    for key, rates in PAPER_RATES.items()
]


def dials(context: Context) -> None:
    visitor, fabric = state.visitor(), context.setting.fabric
    data = {
        "delta": fabric.delta,
        "rates": fabric.rates,
        "spareRates": visitor.spare_rates,
        "presets": _PRESETS,
        "mostCores": MAX_CORES,
        "token": visitor.token,
        "stamp": visitor.stamp,
        "live": context.follows_drags,
        "settles": release.needs_no_run(visitor),
    }
    component = web.component("ocsviz_dials", "live/web/dials.js", css="live/web/dials.css")
    component(key=KEY, data=data, on_move_change=_released)


def _released() -> None:
    try:
        if isinstance(move := st.session_state[KEY].get("move"), dict):
            release.take(state.visitor(), move)
    except OcsvizError as error:
        state.notify(str(error))


def kept_circuits_switch() -> None:
    help = (
        "A circuit stays up until another needs one of its ports, so the next flow between the same two ports "
        "skips δ. On the paper's switch every flow pays δ."
    )
    keeps = state.setting().fabric.keeps_circuits
    binding = state.bound("keep", keeps, lambda on: state.change_fabric(keeps_circuits=on))
    st.toggle("Keep circuits up", help=help, **binding)
