"""The Schedule screen with nothing but the picture and δ, for a frame in a slide or a course page."""

from html import escape
from pathlib import Path

import streamlit as st

from ocsviz.model.wording import time_words
from ocsviz.scheduling import algorithm_label
from ocsviz.ui.compute.context import Context
from ocsviz.ui.compute.schedules import shown_plan
from ocsviz.ui.live import feeds
from ocsviz.ui.session import address, state
from ocsviz.ui.sidebar.fabric import delta_alone
from ocsviz.ui.widgets.heading import caption
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look
from ocsviz.viewer.payload import fits_picture

PICTURE = "picture"
_HEIGHT, _HEIGHT_WITH_PLAYER = 400, 365


def is_asked_for() -> bool:
    return state.visitor().page.screen == state.HOME and state.view(address.HOME_VIEW) == PICTURE


def show(context: Context) -> None:
    st.html(Path(__file__).with_name("picture_only.css"))
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            feeds.html(context, "cost", _cost)
        with st.container(width=320):
            delta_alone(live=context.follows_drags)
    plan = shown_plan(context)
    look = Look(_HEIGHT, "both", by_weight=True)
    if fits_picture(plan):
        look = Look(_HEIGHT_WITH_PLAYER, player="picture", now=plan.first_sending, compact=True)
    timeline("schedule", Drawing(plan), look, follow=lambda at: Drawing(shown_plan(at)))


def _cost(context: Context) -> str:
    plan = shown_plan(context)
    return (
        f'<p class="picture-cost">{escape(algorithm_label(plan.algorithm))}: weighted CCT '
        f'<b data-metric="weighted_cct">{time_words(plan.weighted_cct)}</b></p>'
        f"{caption(context)}"
    )
