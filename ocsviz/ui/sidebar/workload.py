"""Choosing the workload: its source, and how it is cut."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ocsviz.model import Workload
from ocsviz.model.limits import MAX_COFLOWS, MAX_PORTS
from ocsviz.model.options import MAX_SEED
from ocsviz.request import paper_default
from ocsviz.traces import (
    GENERATORS,
    MAPPINGS,
    PAPER_RECIPE,
    WEIGHTS,
    Recipe,
    generator_recipe,
    opening_recipe,
    opens_whole,
)
from ocsviz.traces.samples import sample_paths, sample_summary
from ocsviz.ui import state
from ocsviz.ui.sidebar.files import fetch_button, reading_controls
from ocsviz.ui.text import choices_help

_PREFIXES = {"sample": "Sample", "generator": "Generate", "file": "Yours"}


def source_controls() -> None:
    setting = state.setting()
    files = list(reversed(state.visitor().files.values()))  # of two with one name, the later counts
    sources = [("file", each.name) for each in files]
    sources += [*(("sample", name) for name in sample_paths()), *(("generator", name) for name in GENERATORS)]
    choices = {f"{_PREFIXES[source]}: {name}": (source, name) for source, name in sources}

    def choose(label: str) -> None:
        source, name = choices[label]
        kept = next((each for each in files if source == "file" and each.name == name), None)
        recipe = kept.recipe if kept else generator_recipe(name) if source == "generator" else Recipe()
        if source == setting.source == "generator":
            recipe = replace(setting.recipe, jitter=recipe.jitter)
        state.change(source=source, name=name, recipe=recipe, trace=kept and kept.trace)
        if kept:
            state.change(read_options=kept.read_options, saved=kept.saved)

    about = "" if setting.trace else GENERATORS.get(setting.name) or sample_summary(setting.name)
    help = f"{about} Choose a sample or a generator, or upload a trace or scenario file below."
    label = f"{_PREFIXES[setting.source]}: {setting.name}"
    st.selectbox("Workload", list(choices), help=help, **state.bound("source", label, choose))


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
