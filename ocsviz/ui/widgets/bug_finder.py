"""Find a bug: try a plug-in on random workloads, and open the smallest on which it fails."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.export import scenario_json
from ocsviz.export.bugs import bug_scenario
from ocsviz.model.arrays import digest
from ocsviz.request import Setting
from ocsviz.request.caption import fabric_words
from ocsviz.scheduling import Bug, find_bug, plugin_names
from ocsviz.scheduling.plugins.bugs import DEFAULT_TRIALS
from ocsviz.ui.compute import jobs, plugins
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import actions, state
from ocsviz.ui.session.collection import OwnWorkload
from ocsviz.ui.widgets.controls import named, select
from ocsviz.ui.widgets.downloads import download
from ocsviz.ui.widgets.progress import watch_or_cancel
from ocsviz.ui.widgets.text import md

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
        select("Your scheduler", "bug_scheduler", named(names), name, partial(state.set_view, "scheduler"), width=280)
        button(name, "Find a bug", help=None)
    outcome(context, name)


def button(name: str, label: str, help: str | None = _HELP) -> None:
    """Draw the button that starts a search."""
    st.button(label, "find_bug", help, _start, (name,), type="primary", icon=":material/bug_report:")


def _options() -> dict[str, Any]:
    setting = state.setting()
    return {
        "seed": setting.recipe.seed,
        "use_arrivals": setting.use_arrivals,
        "keeps_circuits": setting.fabric.keeps_circuits,
        "reading": setting.reading,
    }


def _key(name: str) -> Hashable:
    return name, plugins.version(name), *_options().values()


def _start(name: str) -> None:
    options = _options()
    jobs.start("plug-in", _SLOT, _key(name), lambda job: find_bug(name, progress=job.report, **options))


def outcome(context: Context, name: str) -> None:
    """Show the progress or the result of a search, unless the plug-in's file has been saved since."""
    job = jobs.current(_SLOT, _key(name))
    with st.container():
        if job is None or job.stop.is_set():
            return
        if not job.done.is_set():
            with st.container(horizontal=True, vertical_alignment="center"):
                watch_or_cancel(job, "Trying random workloads", "bug_finder")
        elif job.error:
            st.warning(md(job.error))
        elif job.result is None:
            st.success(
                f"{md(name)} gave a feasible schedule on all {DEFAULT_TRIALS} random workloads, and the same again."
            )
        else:
            _finding(context, job.result)


def _finding(context: Context, bug: Bug) -> None:
    save = partial(download, "Save as a scenario", "bug.json", lambda: scenario_json(bug_scenario(bug)))
    if context.workload.fingerprint == bug.workload.fingerprint and state.visitor().page.screen == state.HOME:
        save()
        return
    with st.container(border=True):
        st.markdown(f"**{md(bug)}** {md(fabric_words(bug.fabric))}.")
        flows, error = st.columns([2, 3])
        flows.dataframe(bug.workload.to_frame(), hide_index=True, row_height=28)
        error.code(str(bug.error), language=None, wrap_lines=True)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Open this case", "open_bug", None, actions.attempt, (_open_case, bug), type="primary")
            save()


def _open_case(bug: Bug) -> None:
    # Under the plug-in's own name, not the scenario's, so that the page runs each fix as it is saved.
    case = replace(Setting.of_scenario(f"{bug.name}-bug", bug_scenario(bug)), algorithm=bug.name, saved=None)
    id = digest(repr((bug.workload.fingerprint, case.name, case.fabric, case.recipe)))[:10]
    kept = state.collection().add(OwnWorkload(case.name, f"A case on which {bug.name} failed", case, id=id))
    state.borrow(replace(case, trace=kept.setting.trace), state.HOME)
