"""Choosing the workload: its source, and how it is cut."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.model import Workload
from ocsviz.model.limits import MAX_COFLOWS, MAX_PORTS
from ocsviz.model.options import MAX_SEED
from ocsviz.request import Setting, of_generator, paper_default
from ocsviz.traces import (
    GENERATORS,
    MAPPINGS,
    PAPER_RECIPE,
    WEIGHTS,
    Recipe,
    opening_recipe,
    opens_whole,
)
from ocsviz.traces.samples import sample_paths, sample_summary
from ocsviz.ui import state
from ocsviz.ui.sidebar.files import fetch_button, reading_controls
from ocsviz.ui.text import choices_help

_WORKLOAD_FIELDS = ("source", "name", "recipe", "trace", "read_options", "saved")
_PREFIXES = {"sample": "Sample", "generator": "Generate", "file": "Yours"}


def _label(setting: Setting) -> str:
    member = setting.read_options.get("member") if setting.trace else None
    return f"{_PREFIXES[setting.source]}: {f'{member} in ' if member else ''}{setting.name}"


def source_controls() -> None:
    setting = state.setting()
    own = {_label(each): each for each in state.visitor().files.values()}  # of two with one label, the later counts
    built_in = [*(Setting("sample", name) for name in sample_paths()), *map(of_generator, GENERATORS)]
    choices = dict(reversed(own.items())) | {_label(each): each for each in built_in}

    def choose(label: str) -> None:
        chosen = choices[label]
        if chosen.source == setting.source == "generator":  # N, M and the seed stay
            chosen = replace(chosen, recipe=replace(setting.recipe, jitter=chosen.recipe.jitter))
        state.put(with_workload_of(state.setting(), chosen))

    about = "" if setting.trace else GENERATORS.get(setting.name) or sample_summary(setting.name)
    help = f"{about} Choose a sample or a generator, or upload a trace or scenario file below."
    st.selectbox("Workload", list(choices), help=help, **state.bound("source", _label(setting), choose))


def with_workload_of(setting: Setting, other: Setting) -> Setting:
    """Return a setting with another's workload, and its own fabric and algorithm."""
    return replace(setting, **{name: getattr(other, name) for name in _WORKLOAD_FIELDS})


def _field(name: str, value: Any = None) -> dict[str, Any]:
    current = getattr(state.setting().recipe, name) if value is None else value
    return state.bound(f"recipe_{name}", current, lambda new: state.change_recipe(**{name: new}))


def recipe_controls(workload: Workload) -> None:
    setting = state.setting()
    recipe, trace = setting.recipe, setting.trace
    if setting.source != "sample" or recipe.ports or recipe.coflows:
        left, right = st.columns(2, gap="xsmall")
        ports, coflows = recipe.ports or workload.n_ports, recipe.coflows or workload.n_coflows
        left.number_input("Ports N", 1, MAX_PORTS, help="Ports on each side of every core.", **_field("ports", ports))
        right.number_input("Coflows M", 1, MAX_COFLOWS, help="Coflows drawn at random.", **_field("coflows", coflows))
    if trace and (not opens_whole(trace) or recipe.ports or recipe.coflows):
        whole = workload.n_ports == trace.n_ports and workload.n_coflows == trace.n_coflows
        st.toggle(
            f"All {trace.n_ports:,} ports and {trace.n_coflows:,} coflows",
            **state.bound("whole", whole, partial(_use_whole, trace)),
        )

    with st.container(horizontal=True, gap="xsmall"):
        help = (
            "N = 16, M = 100, rates [10, 20, 30] and δ = 8, under the fitted reading. The workload is a synthetic "
            "look-alike of the Facebook trace, unless a large trace is open."
        )
        st.button(
            "Paper's default",
            on_click=lambda: state.start_afresh(paper_default(state.setting())),
            help=help,
            width="stretch",
        )
        more = st.popover("More", key="more", on_change="rerun", width="stretch")
    if more.open:
        with more:
            _more_controls(recipe)


def _use_whole(trace: Workload, whole: bool) -> None:
    cut = replace(PAPER_RECIPE, weights="keep", jitter=False) if opens_whole(trace) else opening_recipe(trace)
    state.change(recipe=replace(Recipe() if whole else cut, seed=state.setting().recipe.seed))


def _more_controls(recipe: Recipe) -> None:
    left, right = (column.container(gap="xsmall") for column in st.columns(2))
    with left:
        st.number_input(
            "Seed",
            0,
            MAX_SEED,
            help="For every random choice, in the workload and the algorithms.",
            **_field("seed"),
        )
        mappings = choices_help(MAPPINGS)
        st.selectbox("Port mapping", list(MAPPINGS), help=mappings, **_field("mapping"))
        st.number_input(
            "Size scale",
            1e-18,
            1e9,
            step=0.5,
            format="%g",
            help="A factor on every flow's size.",
            **_field("size_scale"),
        )
        st.toggle("Jitter", help="Vary the shares of each reducer's bytes by up to ±5%.", **_field("jitter"))
        st.radio("Save charts as", ["PNG", "SVG"], key="image_format", horizontal=True, persist_state="session")
        fetch_button("fetch_in_sidebar")
    with right:
        weights = choices_help(WEIGHTS)
        st.selectbox("Weights", list(WEIGHTS), help=weights, **_field("weights"))
        if recipe.weights == "normal":
            st.number_input(
                "Spread σ/μ",
                0.0,
                100.0,
                step=0.1,
                help="Standard deviation over mean.",
                **_field("weight_spread"),
            )
        reading_controls()
