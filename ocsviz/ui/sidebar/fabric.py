"""The sliders for δ, K and the rates."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ocsviz.model.fabric import PAPER_RATES
from ocsviz.model.limits import MAX_CORES
from ocsviz.ui import state

_NAMED_IN_THE_PAPER = {(3, "imbalanced"), (5, "imbalanced")}
_PRESETS = {
    f"{', '.join(map(str, rates))}{'' if key in _NAMED_IN_THE_PAPER else ' (assumed)'}": rates
    for key, rates in PAPER_RATES.items()
}


def fabric_controls() -> None:
    fabric = state.setting().fabric
    help = "The reconfiguration delay: the set-up time that every circuit pays before it sends."
    _dial(
        "Delay δ (ms)",
        "delta",
        fabric.delta,
        (0, 40, 0.5),
        help,
        lambda delta: state.change_fabric(delta=delta),
    )
    help = "The number of optical circuit switches. Every port is wired to all of them."
    st.slider("Cores K", 1, MAX_CORES, help=help, **state.bound("cores", fabric.n_cores, _set_cores))
    for core, rate in enumerate(fabric.rates):
        help = "This core's speed per port. 1 MB/ms is 1 GB/s."
        _dial(f"Core {core} rate (MB/ms)", f"rate_{core}", rate, (1, 100, 1), help, partial(_set_rate, core))
    preset = next((name for name, rates in _PRESETS.items() if rates == fabric.rates), None)
    st.selectbox(
        "The paper's rates",
        list(_PRESETS),
        index=None,
        placeholder="Choose a preset",
        help="The paper names two of its rate vectors. We assume the others, with the same total of 60.",
        **state.bound("rate_preset", preset, lambda name: state.change_fabric(_PRESETS[name])),
    )


def _dial(
    label: str,
    key: str,
    value: float,
    scale: tuple[float, float, float],
    help: str,
    on_change: Callable[[float], None],
) -> None:
    """Draw a slider with a box for exact values. A typed value beyond the slider's ends stretches it."""
    least, most, step = map(float, scale)
    slider_key = key if least <= value <= most else f"{key}_up_to_{value}"  # other ends make it another widget
    slider, box = st.columns([2.7, 1], gap="small", vertical_alignment="center")
    slider.slider(
        label,
        min(least, value),
        max(most, value),
        step=step,
        format="%g",
        help=help,
        **state.bound(slider_key, value, on_change),
    )
    exact = state.bound(f"{key}_exact", value, on_change)
    box.number_input(f"{label}, exact", step=step, format="%g", label_visibility="collapsed", **exact)


def _set_cores(count: int) -> None:
    """Keep the first cores. One that comes back has its old rate, and a new one that of the last."""
    rates = list(state.setting().fabric.rates)
    known = st.session_state.known_rates = rates + st.session_state.get("known_rates", [])[len(rates) :]
    state.change_fabric((known + known[-1:] * count)[:count])


def _set_rate(core: int, rate: float) -> None:
    state.change_fabric([rate if at == core else old for at, old in enumerate(state.setting().fabric.rates)])
