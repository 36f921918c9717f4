"""Find a bug: try a plug-in on random workloads, and open the smallest on which it fails."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.export import scenario_json
from ocsviz.export.bugs import bug_scenario
from ocsviz.request import Setting
from ocsviz.request.caption import fabric_words
from ocsviz.scheduling import Bug, find_bug, plugin_names
from ocsviz.scheduling.plugins.bugs import DEFAULT_TRIALS
from ocsviz.ui import jobs, plugins, state
from ocsviz.ui.context import Context
from ocsviz.ui.text import md
from ocsviz.ui.widgets import download

_SLOT = "bug finder"
_HELP = (
    f"Try it on {DEFAULT_TRIALS} random workloads and fabrics, and shrink the first failure to a few flows. "
    "The seed, arrivals and kept circuits are as in the sidebar."
)
_WITHOUT_PLUG_INS = """\
This tries your own scheduler on random workloads, and shrinks the first failure to a few flows.
Start the dashboard with yours:

```sh
ocsviz serve --plugin mine.py:mine
```

A scheduler is a function from a workload and a fabric to a table of circuits. `examples/shortest_first.py` is one to
copy, and `docs/own-scheduler.md` explains it."""


def show(context: Context) -> None:
    """Draw the part of the Conflicts screen."""
    if not (names := plugin_names()):
        st.markdown(_WITHOUT_PLUG_INS)
        return
    name = next(each for each in (state.view("scheduler"), context.setting.algorithm, names[0]) if each in names)
    st.markdown(_HELP)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        binding = state.bound("bug_scheduler", name, partial(state.set_view, "scheduler"))
        st.selectbox("Your scheduler", names, width=280, **binding)
        button(context, name, "Find a bug", help=None)
    outcome(context, name)


def button(context: Context, name: str, label: str, help: str | None = _HELP) -> None:
    """Draw the button that starts a search."""
    st.button(label, "find_bug", help, _start, (context, name), type="primary", icon=":material/bug_report:")


def _options(context: Context) -> dict[str, Any]:
    setting = context.setting
    return {
        "seed": setting.recipe.seed,
        "use_arrivals": setting.use_arrivals,
        "keeps_circuits": setting.fabric.keeps_circuits,
        "reading": setting.reading,
    }


def _key(context: Context, name: str) -> Hashable:
    return name, plugins.version(name), *_options(context).values()


def _start(context: Context, name: str) -> None:
    options = _options(context)
    jobs.start("plug-in", _SLOT, _key(context, name), lambda job: find_bug(name, progress=job.report, **options))


def outcome(context: Context, name: str) -> None:
    """Show the progress or the result of a search, unless the plug-in's file has been saved since."""
    job = jobs.current(_SLOT, _key(context, name))
    with st.container():
        if job is None or job.stop.is_set():
            return
        if not job.done.is_set():
            with st.container(horizontal=True, vertical_alignment="center"):
                with st.container(width=320):
                    jobs.watch(job, "Trying random workloads")
                st.button("Cancel", "cancel_bug_finder", on_click=job.cancel)
        elif job.error:
            st.warning(md(job.error))
        elif job.result is None:
            st.success(f"{md(name)} gave a feasible schedule on all {DEFAULT_TRIALS} random workloads.")
        else:
            _finding(context, job.result)


def _finding(context: Context, bug: Bug) -> None:
    # Under the plug-in's own name, not the scenario's, so that the page runs each fix as it is saved.
    scenario = bug_scenario(bug)
    case = replace(Setting.of_scenario(f"{bug.name}-bug", scenario), algorithm=bug.name, saved=None)
    save = partial(download, "Save as a scenario", "bug.json", lambda: scenario_json(scenario))
    if context.workload.fingerprint == bug.workload.fingerprint and state.visitor().page.screen == state.HOME:
        save()
        return
    with st.container(border=True):
        st.markdown(f"**{md(bug)}** {md(fabric_words(bug.fabric))}.")
        flows, error = st.columns([2, 3])
        flows.dataframe(bug.workload.to_frame(), hide_index=True, row_height=28)
        error.code(str(bug.error), language=None, wrap_lines=True)
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Open this case", "open_bug", type="primary"):
                state.open_on_schedule_screen(case)
            save()
