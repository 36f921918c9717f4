"""Choosing the workload: its source, and how it is cut."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.model import Workload
from ocsviz.model.limits import MAX_COFLOWS, MAX_PORTS
from ocsviz.model.options import MAX_SEED
from ocsviz.request import Setting, of_generator, paper_default
from ocsviz.teaching.course import LESSONS
from ocsviz.traces import GENERATORS, MAPPINGS, PAPER_RECIPE, WEIGHTS, Recipe, opening_recipe, opens_whole
from ocsviz.traces.samples import sample_paths, sample_summary
from ocsviz.ui.session import state
from ocsviz.ui.session.address import with_workload_of
from ocsviz.ui.session.collection import OwnWorkload
from ocsviz.ui.uploads.trace_controls import fetch_button, panel_button
from ocsviz.ui.widgets.controls import named, select, widget_arguments
from ocsviz.ui.widgets.text import choices_help

_PREFIXES = {"sample": "Sample", "generator": "Generate", "file": "Yours"}


def _is_for_a_lesson(setting: Setting) -> bool:
    """Tell whether a workload is a tiny sample that makes one point. Those are listed last, after the generators."""
    return setting.source == "sample" and any(lesson.sample == setting.name for lesson in LESSONS.values())


def _label(setting: Setting) -> str:
    is_kept = setting.source != "file" or state.collection().workload_of(setting)
    return f"{_PREFIXES[setting.source] if is_kept else 'On show'}: {setting.label or setting.name}"


def source_controls() -> None:
    setting, own = state.setting(), [item.setting for item in state.collection().all(OwnWorkload)[::-1]]
    samples = [Setting("sample", name) for name in sample_paths()]
    groups = [*own, *samples, *map(of_generator, GENERATORS)]
    choices = {_label(each): each for each in sorted(groups, key=_is_for_a_lesson)}
    choices = choices if _label(setting) in choices else {_label(setting): setting} | choices

    def choose(label: str) -> None:
        chosen, now = choices[label], state.setting()
        if chosen.source == now.source == "generator":  # N, M and the seed stay
            chosen = replace(chosen, recipe=replace(now.recipe, jitter=chosen.recipe.jitter))
        state.put(with_workload_of(now, chosen))

    about = "" if setting.trace else GENERATORS.get(setting.name) or sample_summary(setting.name)
    help = f"{about} Choose a sample or a generator, or upload a trace or scenario file below."
    labels = {key: f"Lesson {key.lower()}" if _is_for_a_lesson(each) else key for key, each in choices.items()}
    select("Workload", "source", labels, _label(setting), choose, help=help)


def _change(name: str, value: Any) -> None:
    state.change_recipe(**{name: value})


def _field(name: str, value: Any = None) -> dict[str, Any]:
    return widget_arguments(f"recipe_{name}", value or getattr(state.setting().recipe, name), partial(_change, name))


def recipe_controls(workload: Workload | None) -> None:
    setting = state.setting()
    recipe, trace = setting.recipe, setting.trace
    sized = workload or trace
    ports, coflows = (sized.n_ports, sized.n_coflows) if sized else (PAPER_RECIPE.ports, PAPER_RECIPE.coflows)
    with st.container(horizontal=True, gap="xsmall"):
        help = (
            "N = 16, M = 100, rates [10, 20, 30] and δ = 8, under the fitted reading. The workload is a synthetic "
            "look-alike of the Facebook trace, unless a large trace is open."
        )
        st.button("Paper's default", on_click=_use_paper_default, help=help, width="stretch")
        more = st.popover("More", key="more", on_change="rerun", width="stretch")
    if more.open:
        with more:
            _more_controls(recipe)
    # These come and go, so they stand below the buttons that bring them.
    if setting.source != "sample" or recipe.ports or recipe.coflows:
        left, right = st.columns(2, gap="xsmall")
        help = "Ports on each side of every core."
        left.number_input("Ports N", 1, MAX_PORTS, help=help, **_field("ports", recipe.ports or ports))
        help = "Coflows drawn at random."
        right.number_input("Coflows M", 1, MAX_COFLOWS, help=help, **_field("coflows", recipe.coflows or coflows))
    if trace and (not opens_whole(trace) or recipe.ports or recipe.coflows):
        binding = widget_arguments("whole", (ports, coflows) == (trace.n_ports, trace.n_coflows), _use_whole)
        st.toggle(f"All {trace.n_ports:,} ports and {trace.n_coflows:,} coflows", **binding)


def _use_paper_default() -> None:
    state.start_afresh(paper_default(state.setting()))


def _use_whole(whole: bool) -> None:
    if trace := state.setting().trace:
        cut = replace(PAPER_RECIPE, weights="keep", jitter=False) if opens_whole(trace) else opening_recipe(trace)
        state.change(recipe=replace(Recipe() if whole else cut, seed=state.setting().recipe.seed))


def _more_controls(recipe: Recipe) -> None:
    left, right = (column.container(gap="xsmall") for column in st.columns(2))
    with left:
        help = "For every random choice, in the workload and the algorithms."
        st.number_input("Seed", 0, MAX_SEED, help=help, **_field("seed"))
        help = choices_help(MAPPINGS)
        select(
            "Port mapping", "recipe_mapping", named(MAPPINGS), recipe.mapping, partial(_change, "mapping"), help=help
        )
        help = "A factor on every flow's size."
        st.number_input("Size scale", 1e-18, 1e9, step=0.5, format="%g", help=help, **_field("size_scale"))
        st.toggle("Jitter", help="Vary the shares of each reducer's bytes by up to ±5%.", **_field("jitter"))
        me = state.visitor()
        binding = widget_arguments(
            "image_format", me.chart_format, partial(setattr, me, "chart_format"), given_as="default"
        )
        st.segmented_control("Save charts as", ["PNG", "SVG"], required=True, **binding)
        fetch_button("fetch_in_sidebar")
    with right:
        help = choices_help(WEIGHTS)
        select("Weights", "recipe_weights", named(WEIGHTS), recipe.weights, partial(_change, "weights"), help=help)
        if recipe.weights == "normal":
            help = "Standard deviation over mean."
            st.number_input("Spread σ/μ", 0.0, 100.0, step=0.1, help=help, **_field("weight_spread"))
        panel_button("how_read_in_sidebar")
