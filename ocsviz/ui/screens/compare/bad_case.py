"""Search for a small workload on which the right side's algorithm loses to the left's, and open it on both."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.experiments.worst import BadCase, find_worst, nothing_found
from ocsviz.model.arrays import digest
from ocsviz.model.wording import shortened
from ocsviz.request import Setting
from ocsviz.request.typed_link import TYPED
from ocsviz.scheduling import PluginError, algorithm_label, is_built_in, plugin_names
from ocsviz.scheduling.algorithms import PACKETS
from ocsviz.ui.compute import jobs, plugins
from ocsviz.ui.compute.context import Context
from ocsviz.ui.session import state
from ocsviz.ui.session.address import with_flows
from ocsviz.ui.session.collection import OwnWorkload
from ocsviz.ui.widgets.progress import watch_or_cancel
from ocsviz.ui.widgets.text import md

_SLOT = "bad case"
_LONGEST_LABEL = 28


def show(context: Context, left: str, right: str, button_row: Any) -> bool:
    """Draw the button in a row, and here the progress or the outcome of its search. Tell whether there is either."""
    job = jobs.current(_SLOT, _key(left, right))
    is_running = bool(job and not job.done.is_set() and not job.stop.is_set())
    is_awaited = not is_running and state.was_asked(_SLOT)
    if left != right and _can_run(left) and _can_run(right):
        _button(button_row, left, right, disabled=is_running)
    if job is None or job.stop.is_set():
        return False
    if is_running:
        with st.container(horizontal=True, vertical_alignment="center"):
            watch_or_cancel(job, "Searching small workloads", "find_worst")
    elif job.error:
        st.warning(md(job.error))
    elif isinstance(job.result, PluginError):
        st.code(str(job.result), language=None, wrap_lines=True)
    elif job.result is None:
        st.markdown(md(nothing_found(right, left)))
    elif is_awaited:
        state.defer(_open, job.result)
        st.rerun()
    elif context.workload.fingerprint == job.result.workload.fingerprint:
        st.markdown(md(job.result))
    else:
        return False
    return True


def _can_run(choice: str) -> bool:
    """Tell whether a side's choice can schedule any workload, as a pin, an edit or an upload cannot."""
    return choice == PACKETS or is_built_in(choice) or choice in plugin_names()


def _button(row: Any, left: str, right: str, *, disabled: bool) -> None:
    loser, winner = (md(shortened(algorithm_label(name), _LONGEST_LABEL)) for name in (right, left))
    help = (
        f"Search small workloads on this fabric for one on which {loser} costs far more than {winner}, "
        "and open it here. Your own setting stays underneath."
    )
    label, icon = f"Find where {loser} loses", ":material/search:"
    row.button(label, "find_worst", help, _start, (left, right), type="tertiary", icon=icon, disabled=disabled)


def _key(left: str, right: str) -> Hashable:
    """Return all that decides what a search finds. The workload on show has no part in it."""
    setting = state.setting()
    versions = plugins.version(left), plugins.version(right)
    return left, right, versions, setting.fabric, setting.recipe.seed, setting.use_arrivals, setting.reading


def _start(left: str, right: str) -> None:
    state.set_view("left", left)  # or else they would follow the sidebar's algorithm and the pin
    state.set_view("right", right)
    kind = "plug-in" if {left, right} & set(plugin_names()) else "search"
    jobs.start(kind, _SLOT, _key(left, right), partial(_search, state.setting(), left, right))
    state.ask(_SLOT)


def _search(setting: Setting, left: str, right: str, job: jobs.Job) -> BadCase | PluginError | None:
    options: dict[str, Any] = {"use_arrivals": setting.use_arrivals, "reading": setting.reading}
    try:
        return find_worst(right, left, setting.fabric, setting.recipe.seed, progress=job.report, **options)
    except PluginError as error:  # a job keeps only the start of an error, and this one ends with advice
        return error.with_traceback(None)


def _open(found: BadCase) -> None:
    """Lend the sidebar to the case, and select the coflow that loses most, so that each side says what held it up."""
    now, loser = state.setting(), algorithm_label(found.plan.algorithm)
    algorithm = now.algorithm if _can_run(now.algorithm) else "paper"
    case = replace(with_flows(now, TYPED, found.workload, is_public=True), algorithm=algorithm)
    origin = f"Found by a search against {algorithm_label(found.other.algorithm)}"
    id = digest(repr((found.workload.fingerprint, loser, origin)))[:10]
    kept = state.collection().add(OwnWorkload(f"Where {loser} loses", origin, case, id=id))
    state.borrow(replace(case, trace=kept.setting.trace))
    state.select_coflow(found.workload, found.hardest_hit)
