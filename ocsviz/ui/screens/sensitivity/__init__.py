"""Sensitivity: what matters most, where is a target missed, and what happens as one or two parameters change?"""

from dataclasses import dataclass

from ocsviz.ui.compute.context import Context
from ocsviz.ui.screens.sensitivity import limit, replication, sweep_form, what_matters
from ocsviz.ui.session import state
from ocsviz.ui.widgets.controls import tabs
from ocsviz.ui.widgets.heading import heading

_SWEEP, _PAPERS = "sweep", "the-papers-experiments"
_TABS = {
    "what-matters": ("What matters", what_matters.show),
    "find-a-limit": ("Find a limit", limit.show),
    _SWEEP: ("Sweep", sweep_form.show),
    _PAPERS: ("The paper's experiments", replication.show),
}


@dataclass
class _Opened:
    """Whether the address has described a sweep. The tab then stays, even if the form goes back to its defaults."""

    on_sweep: bool = False


def show(context: Context) -> None:
    opened = state.part(_Opened, state.visitor().page)
    opened.on_sweep |= sweep_form.is_in_address()
    row = heading("Sensitivity", None if state.view("tab") == _PAPERS else context)  # those have their own setting
    part = tabs(row, {name: label for name, (label, _) in _TABS.items()}, implied=_SWEEP * opened.on_sweep)
    _TABS[part][1](context)
