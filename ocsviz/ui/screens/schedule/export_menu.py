"""The Schedule screen's Export menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from ocsviz.export import perfetto_json, scenario_json, schedule_csv, schedule_json
from ocsviz.model import Schedule
from ocsviz.plots.print import print_coflows, print_ports
from ocsviz.request import command_line, python_lines
from ocsviz.request.command import SCENARIO_FILE
from ocsviz.request.typed_link import workload_query
from ocsviz.scheduling.algorithms import is_own
from ocsviz.standalone.schedule_page import MOST_CIRCUITS, page_of
from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.schedule.picture_only import PICTURE
from ocsviz.ui.session import address
from ocsviz.ui.widgets.downloads import download, figure_downloads

_MOST_FOR_PERFETTO = 200_000  # circuits, of about 700 bytes each
_FIGURES: dict[str, tuple[str, Callable[..., bytes]]] = {
    "ports": ("Ports", print_ports),
    "coflows": ("Coflows", print_coflows),
    "weighted": ("Coflows by weight", partial(print_coflows, by_weight=True)),
}


def export_menu(context: Context, plan: Schedule) -> None:
    menu = st.popover("Export", icon=":material/download:", key="export", on_change="rerun")
    if not menu.open:
        return
    files, figures, again = menu.container(width=440).tabs(["Files", "Figures for print", "Get this number again"])
    with files, st.container(gap=None):
        _files(context, plan)
    with figures, st.container(gap=None):
        _figures(context, plan)
    with again:
        _again(context, plan)


def _files(context: Context, plan: Schedule) -> None:
    caption = context.caption
    if plan.n_circuits <= MOST_CIRCUITS:
        help = "One file with this timeline, the baselines and a slider for δ. It opens from disk, with no server."
        download("Interactive HTML file", "schedule.html", lambda: page_of(context.setting, plan), help)
    download("Circuits as CSV", "schedule.csv", lambda: schedule_csv(plan, caption))
    download("Circuits as JSON", "schedule.json", lambda: schedule_json(plan, caption))
    if plan.n_circuits <= _MOST_FOR_PERFETTO:
        help = "Open it at ui.perfetto.dev."
        download("Perfetto trace", "schedule.perfetto.json", lambda: perfetto_json(plan, caption), help)
    else:
        st.caption("For a Perfetto trace this large, run `ocsviz schedule --format perfetto`.")
    help = "The workload, fabric, algorithm and seed. Upload it to get this very schedule back."
    download("Scenario file", "scenario.json", lambda: scenario_json(context.setting.scenario(plan)), help)
    if is_own(plan.algorithm):
        st.caption("These files hold your own schedule. No link does.")
    elif not context.setting.trace or workload_query(context.setting):
        query = urlencode(address.write(context.setting, address.HOME, {address.HOME_VIEW: PICTURE}))
        help = "Only the live picture and δ, to put in a slide or a course page as a frame of 900×560."
        st.link_button("Picture-only link", f"?{query}", help=help, icon=":material/open_in_new:", type="tertiary")
    st.caption("The comparison's table, figures and HTML report are on the Compare screen.")


def _figures(context: Context, plan: Schedule) -> None:
    for name, (title, draw) in _FIGURES.items():
        figure_downloads(title, name, partial(draw, plan, caption=context.caption))
    st.caption("Column width, on white, with a key and the whole setting.")


def _again(context: Context, plan: Schedule) -> None:
    if is_own(plan.algorithm):
        st.markdown("No command or link repeats this one. Save the scenario file, which holds these very circuits:")
        st.code(f"ocsviz schedule {SCENARIO_FILE} -o schedule.csv", "bash")
        return
    setting = replace(context.setting, algorithm=plan.algorithm)  # Reserve may be standing in for a search
    st.code(command_line(setting), "bash", wrap_lines=True)
    st.code(python_lines(setting), "python", wrap_lines=True)
    st.caption(
        "A link cannot carry your file. Send the file with it, or send the scenario."
        if setting.source == "file" and not workload_query(setting)
        else "This page's address also restores the whole setting."
    )
