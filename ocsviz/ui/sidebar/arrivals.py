"""Whether coflows wait for their arrival, and how far apart they arrive."""

import streamlit as st

from ocsviz.model.wording import readable
from ocsviz.traces import arrivals_notice, offered_load
from ocsviz.ui import state
from ocsviz.ui.context import Context
from ocsviz.ui.text import md

_MOST_SCALE = 1e9


def arrival_controls(context: Context) -> None:
    setting = context.setting
    help = "Start no circuit before its coflow arrives, and count CCT from the arrival. The paper has all arrive at 0."
    binding = state.bound("arrivals", setting.use_arrivals, lambda on: state.change(use_arrivals=on))
    st.toggle("Use arrival times", help=help, **binding)
    if not setting.use_arrivals:
        return
    scale, load = setting.recipe.arrival_scale, offered_load(context.workload, setting.fabric)
    if load is None and scale == 1:
        st.caption(md(arrivals_notice(context.workload) or "All coflows arrive together."))
        return
    help = (
        "A factor on every arrival time: 0.5 doubles the load. The offered load is the busiest port's data over what "
        "all cores can carry between the first arrival and the last, not counting set-up."
    )
    st.number_input(
        "Arrival times ×" + ("" if load is None else f" (offered load {readable(100 * load, 3)}%)"),
        0.0,
        _MOST_SCALE,
        step=0.25,
        format="%g",
        help=help,
        **state.bound("recipe_arrival_scale", scale, lambda new: state.change_recipe(arrival_scale=new)),
    )
