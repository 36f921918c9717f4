"""Which algorithms the Compare screen compares. The choice is kept in the address."""

from functools import partial

import streamlit as st

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model import Schedule
from ocsviz.scheduling import ALGORITHMS, DEFAULT_COMPARISON, algorithm_label
from ocsviz.scheduling.table import FAMILIES
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.tables import Judged, all_judged, go_to
from ocsviz.ui.session import state
from ocsviz.ui.widgets import no_schedule
from ocsviz.ui.widgets.controls import named, widget_arguments
from ocsviz.ui.widgets.text import md

_VIEW, _LEFT_OUT = "compare", "without"  # the algorithms that are ticked, and the visitor's own that are not
_YOURS = "yours"


def ticked() -> list[str]:
    """Return the algorithms that the address names, in the table's order. Any that this server lacks are ignored."""
    named = state.view(_VIEW, ",".join(DEFAULT_COMPARISON)).split(",")
    return [name for name in ALGORITHMS if name in named or name == ALGORITHM_1]


def choose(context: Context) -> None:
    """Draw a menu of the algorithms by family, and beside it the visitor's own."""
    always = list(dict.fromkeys([ALGORITHM_1, context.setting.algorithm]))
    offered: dict[str, list[str]] = {family: [] for family in FAMILIES}
    for row in ALGORITHMS.values():
        offered[row.family] += [row.name] if row.name not in always else []
    own = {name: name for name in offered.pop(_YOURS)}
    own |= {id: plan.algorithm for id, plan in schedules.own_plans(context).items()}
    menu = st.popover("Algorithms", icon=":material/checklist:", key="contenders", on_change="rerun")
    if menu.open:
        with menu:
            for family, names in offered.items():
                if names:
                    _pills(family, named(names))
            st.caption(f"Always compared: {md(' and '.join(map(algorithm_label, always)))}.")
    if own:
        st.caption(f"{FAMILIES[_YOURS]}:", width="content")
        _pills(_YOURS, own)


def _left_out() -> set[str]:
    return set(state.view(_LEFT_OUT).split(",")) - {""}


def _pills(family: str, algorithms: dict[str, str]) -> None:
    """Draw a pill for each algorithm's name or item's id, which is given with the name on its schedule."""
    names, chosen, left_out = list(algorithms), ticked(), _left_out()
    on = [name for name in names if (name in chosen if name in ALGORITHMS else name not in left_out)]
    st.pills(
        FAMILIES[family],
        names,
        selection_mode="multi",
        format_func=lambda name: md(algorithm_label(algorithms[name])),
        label_visibility="collapsed" if family == _YOURS else "visible",
        **widget_arguments(
            f"family_{family}", on, partial(_tick, names), given_as="default", among=tuple(algorithms.items())
        ),
    )


def _tick(offered: list[str], on: list[str]) -> None:
    before = ticked()
    after = [name for name in ALGORITHMS if name in (on if name in offered else before)]
    state.set_view(_VIEW, None if tuple(after) == DEFAULT_COMPARISON else ",".join(after))
    for name in set(before) - set(after):
        schedules.forget(name)
    state.set_view(_LEFT_OUT, ",".join(sorted((_left_out() | (set(offered) - set(ALGORITHMS))) - set(on))))


def gather(context: Context) -> dict[str, Schedule]:
    """Return the chosen schedules that can be scored, by name or id, and say of each other one why it cannot."""
    plans = {}
    with st.container(gap="xsmall"):
        for name in dict.fromkeys([*ticked(), context.setting.algorithm]):
            try:
                plans[name] = schedules.plan(context, name)
            except schedules.NoScheduleError as error:
                no_schedule.status(error)
        _unscored([each for each in all_judged(context) if not each.ranked])
    return plans | {id: plan for id, plan in schedules.own_plans(context).items() if id not in _left_out()}


def _unscored(judged: list[Judged]) -> None:
    """Name the uploads that get no score, in a sentence for each cause, with the way to where they would get one."""
    groups: dict[tuple[str, object], list[Judged]] = {}
    for each in judged:
        is_faulty = each.faults_elsewhere or not (each.made_for or (each.suggestion and each.suggestion.feasible))
        home = None if is_faulty else each.elsewhere
        where = home and Context.of(home).problem.constraints
        cause = "not feasible" if is_faulty and not each.made_for else each.status
        groups.setdefault((cause, where), []).append(each)
    if not groups:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        for (cause, has_home), group in groups.items():
            names, verb = ", ".join(f"**{md(each.table.name)}**" for each in group), "get" if len(group) > 1 else "gets"
            with st.container(horizontal=True, vertical_alignment="center", width="content"):
                st.markdown(f":material/block: {names} {verb} no score: {md(cause)}.", width="content")
                if has_home:
                    key = f"go_to_{group[0].table.id}"
                    st.button("Go to that setting", key, on_click=go_to, args=(group[0].elsewhere,))
