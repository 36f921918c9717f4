"""The paper's guarantees against what was measured."""

import streamlit as st

from ocsviz.analysis import lemmas, theorems
from ocsviz.analysis.guarantees import HOLDS, UNDECIDED, VIOLATED, gamma, psi
from ocsviz.analysis.lessons import GLOSSARY, READING
from ocsviz.model import Schedule
from ocsviz.model.wording import readable
from ocsviz.plots.lemma_lines import lemma_lines
from ocsviz.plots.palette import VIOLATION
from ocsviz.plots.theorem_ranges import theorem_ranges
from ocsviz.scheduling import ON_REQUEST, algorithm_label
from ocsviz.ui.context import Context
from ocsviz.ui.known import known_plans
from ocsviz.ui.text import md
from ocsviz.ui.widgets import chart, search_control

_BADGES = {
    HOLDS: ":green-badge[holds]",
    VIOLATED: f':color[**violated**]{{foreground="{VIOLATION}"}}',
    UNDECIDED: ":gray-badge[undecided]",
}


def show(context: Context) -> None:
    if context.setting.use_arrivals:
        st.info("The paper's claims are for coflows that all arrive at 0, so this page leaves the arrival times out.")
        context = context.without_arrivals()
    plan = context.plan("paper")
    claims = context.cached("lemmas", lambda: lemmas(plan), "Evaluating the lemmas")
    for column, lemma in zip(st.columns(3), claims, strict=False):
        with column, st.container(gap=None):
            count = f" for {lemma.broken.sum():,} of {len(lemma.broken):,}" if lemma.broken.any() else ""
            st.markdown(f"**{lemma.name}** {_BADGES[lemma.status]}{count}")
            st.caption(md(lemma.claim))
            chart(lemma_lines(plan, lemma), lemma.name)
    _theorems(context, plan)
    others = " ".join(f"{lemma.name} {_BADGES[lemma.status]} here." for lemma in claims[3:])
    st.caption(f"{others} {READING}")


def _theorems(context: Context, plan: Schedule) -> None:
    whole = [each for each in known_plans(context).values() if each.n_circuits == context.workload.n_flows]
    best = min(whole, key=lambda each: each.weighted_cct)
    left, right = st.columns(2, gap="large")
    with left:
        if (bound := context.bound()) is None:
            context.watch_bound()
            return
        bound = max([bound, *(each.proof.bound for each in whole if each.proof)])
        judged = theorems(plan, best.weighted_cct, bound)
        chart(theorem_ranges(judged), "theorems")
    with right:
        help = f"ψ: {GLOSSARY['ψ (psi)']}  \nΓ\\_w: {GLOSSARY['Γ_w (gamma)']}"
        st.markdown(
            f"Here ψ = {psi(plan)} and Γ\\_w = {readable(gamma(plan.workload), 3)}. Algorithm 1 costs at least "
            f"**{judged[0].at_least:.2f}×** the optimum (against {algorithm_label(best.algorithm)}) and at most "
            f"**{judged[0].at_most:.2f}×** (against the lower bound).",
            help=help,
        )
        st.markdown(
            "  \n".join(
                f"**{each.name}** {_BADGES[each.status]} {md(each.formula)} = {readable(each.factor, 3)}"
                for each in judged
            )
        )
        st.caption(
            "A ratio to a lower bound can confirm a theorem but not refute it; only a better schedule can. "
            "Theorem 3 is about an average over random weights as M grows, which no single workload decides."
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            for name in ON_REQUEST:
                search_control(context, name)
