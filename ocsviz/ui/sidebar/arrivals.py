"""Whether coflows wait for their arrival, and how far apart they arrive."""

import streamlit as st

from ocsviz.model.wording import readable
from ocsviz.traces import arrivals_notice, offered_load
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.widgets.controls import widget_arguments
from ocsviz.ui.widgets.text import md

_MOST_SCALE = 1e9
_DIGITS = 4  # of a factor that is worked out from a load, so that the caption and the link stay short


def arrival_controls(context: Context | None) -> None:
    setting, row = state.setting(), st.container(key="arrival_row", horizontal=True, wrap=False, gap="xsmall")
    help = "Start no circuit before its coflow arrives, and count CCT from the arrival. The paper has all arrive at 0."
    binding = widget_arguments("arrivals", setting.use_arrivals, lambda on: state.change(use_arrivals=on))
    row.toggle("Use arrival times", help=help, **binding)
    if not (context and setting.use_arrivals):
        return
    load = offered_load(context.workload, setting.fabric)
    if load is None and setting.recipe.arrival_scale == 1:
        st.caption(md(arrivals_notice(context.workload) or "All coflows arrive together."))
        return
    label = "Load" if load is None else f"Load {readable(100 * load, 2)}%"
    menu = row.popover(label, key="load", type="tertiary", on_change="rerun")
    if menu.open:
        with menu:
            _load_controls(context, load)


def _load_controls(context: Context, load: float | None) -> None:
    scale = context.setting.recipe.arrival_scale
    binding = widget_arguments("recipe_arrival_scale", scale, lambda new: state.change_recipe(arrival_scale=new))
    st.number_input("Factor on the arrival times", 0.0, _MOST_SCALE, step=scale / 4 or 0.25, format="%g", **binding)
    if load is not None:
        percent = float(f"{100 * load:.3g}")
        binding = widget_arguments("offered_load", percent, lambda new: set_load(new / 100))
        st.number_input("Offered load (%)", 0.0, step=10.0, format="%g", **binding)
    st.caption(
        "Set either. The load is the busiest port's data, over what all cores can carry between the first arrival "
        "and the last. It leaves out set-up, so queues form well below 100%.",
        width=260,
    )


def set_load(wanted: float) -> None:
    """Scale the arrival times so that the offered load is as wanted."""
    context = Context.of(state.setting())
    if wanted > 0 and (load := offered_load(context.workload, context.setting.fabric)):
        scale = context.setting.recipe.arrival_scale * load / wanted
        state.change_recipe(arrival_scale=float(f"{scale:.{_DIGITS}g}"))
