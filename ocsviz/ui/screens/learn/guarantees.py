"""The paper's guarantees: on the current workload, in general, and the smallest case against each that fails."""

import re
from html import escape
from typing import Literal, NamedTuple

import streamlit as st

from ocsviz.analysis import lemmas, theorems
from ocsviz.analysis.counterexamples import COUNTEREXAMPLES, counterexample_to
from ocsviz.analysis.guarantees import HOLDS, VIOLATED, Lemma, Theorem, gamma, lemma_6, psi
from ocsviz.bounds import lower_bound
from ocsviz.model import Schedule
from ocsviz.model.readings import FITTED, PSEUDOCODE
from ocsviz.model.wording import counted, readable
from ocsviz.plots.lemma_lines import lemma_lines, subscripted
from ocsviz.plots.theorem_ranges import theorem_ranges
from ocsviz.request import Setting
from ocsviz.request.typed_link import with_case
from ocsviz.scheduling import DEFAULT_COMPARISON, ON_REQUEST, algorithm_label
from ocsviz.ui.compute import schedules
from ocsviz.ui.compute.bound import best_bound
from ocsviz.ui.compute.context import Context
from ocsviz.ui.live import feeds
from ocsviz.ui.session import state
from ocsviz.ui.widgets.charts import chart
from ocsviz.ui.widgets.progress import watch_bound
from ocsviz.ui.widgets.searches import search_control, start_if_asked
from ocsviz.ui.widgets.text import md
from ocsviz.ui.widgets.timeline import timeline
from ocsviz.viewer.drawing import Drawing, Look

_VIEW, _FIRST_SHOWN = "claim", "Lemma 3"
_LEMMA_6, _THEOREM_1, _THEOREM_3 = "Lemma 6", "Theorem 1", "Theorem 3"
_LEMMA_6_DRAW = (4, 1, (10, 1000, 100_000))  # μ, σ, and how many weights
_FEW_PORTS = 8
_NOTES = {
    _LEMMA_6: "The claim about the average needs the weights cut off above 0, as the paper's Assumption 1 allows.",
    _THEOREM_1: "Its proof uses Lemma 3, which fails, though it held on every small random workload that we tried.",
    "Theorem 2": "Its proof uses Lemmas 3 and 5.",
    _THEOREM_3: "It is about an average over random weights as M grows, which no single workload decides. It rests on "
    "Theorem 2, and fails on many copies of a case against that, with nearly equal weights.",
}
_VERDICTS = (
    "Only a better schedule can refute a theorem, and only a lower bound can confirm it. The paper lets a flow use "
    "several cores. Where only the bound for flows on one core confirms it, it **holds for whole flows**."
)
# What to look for in a claim, the term to define beneath it, and its meaning.
_TERMS = (
    ("prefix", "Prefix", "a coflow together with all coflows of higher priority"),
    ("prefix's bound", "Its bound", "the time that its busiest port needs on any one core, set-ups included"),
    ("ρ", "ρ", "the most MB on any one port"),
    ("/R", "R", "the total rate of the cores"),
    ("r_max", "r_max", "the rate of the fastest core"),
    ("τ", "τ", "the most partners that any one port exchanges data with"),
    (r"(\b|2)M\b", "M", "the number of coflows"),
    ("w_max", "w_max/w_min", "the largest weight over the smallest"),
    ("ψ", "ψ", "the number of cores or, if greater, the most partners of one port in one coflow"),
    ("Γ_w", "Γ_w", "how uneven the weights are; 1 if they are all equal"),
    ("σ", "μ, σ", "the mean and the standard deviation of the weights"),
)
# The paper's words for each reading, and what we take them to mean.
_QUOTES = {
    PSEUDOCODE: (
        "Line 25 of Algorithm 1",
        "if both ingress *i* and egress *j* are idle",
        "A flow starts as soon as that is so. The proof of Lemma 3 assumes it too.",
    ),
    FITTED: (
        "Property (3), in its text",
        "when there are no higher-priority flows on a port pair, lower-priority flows can be processed, thus ensuring "
        "that no allowed port pair is unnecessarily idle",
        "A flow also gives way to a higher priority that waits for one of its ports. We chose this reading for its "
        "agreement with the paper's figures; it is not the authors' word.",
    ),
}


class _Measured(NamedTuple):
    """Algorithm 1's schedule, the best one known, and each claim but Lemma 6 as they decide it."""

    plan: Schedule
    best: Schedule
    lemmas: dict[str, Lemma]
    theorems: dict[str, Theorem]
    bound_with_splits: float


def show(context: Context) -> None:
    has_arrivals, context = bool(context.problem.arrival.any()), context.without_arrivals()
    for search in ON_REQUEST if state.view(_VIEW).startswith("theorem") else ():
        start_if_asked(context, search)
    bound = best_bound(context)
    with_splits = None if bound is None else best_bound(context, allow_splits=True)
    measured, reading = _measure(context, bound, with_splits), context.setting.reading
    names = [*measured.lemmas, _LEMMA_6, *measured.theorems]
    name = next((each for each in names if _slug(each) == state.view(_VIEW)), _FIRST_SHOWN)
    is_case = any(context.setting.name == case.title for case in COUNTEREXAMPLES.values())
    if is_case:  # its schedules are the point, so they come before the table
        left, right = st.columns(2, gap="medium")
        with left:
            _claim(context, measured, name, has_chart=False)
        with right, st.container(gap="xsmall"):
            _in_general(context, name)
        _both_schedules(measured)
    left, right = st.columns([4, 5], gap="medium")
    with left:
        feeds.clickable_html("claims", _table(measured, names, name), lambda slug: state.set_view(_VIEW, slug[:20]))
        st.caption(_scope(measured.plan, has_arrivals), help=_VERDICTS)
        if with_splits is None:
            watch_bound()
    if not is_case:
        with right, st.container(gap="xsmall"):
            _claim(context, measured, name, has_chart=True)
            _in_general(context, name)
    _readings(reading)


def _slug(name: str) -> str:
    return name.lower().replace(" ", "-")


def _known_plans(context: Context) -> list[Schedule]:
    """Return the baselines, any searches that have run, the sidebar's algorithm, and the visitor's own."""
    plans = [
        schedules.ready_plan(context, name) for name in (*DEFAULT_COMPARISON, *ON_REQUEST, context.setting.algorithm)
    ]
    return [*filter(None, plans), *schedules.own_plans(context).values()]


def _measure(context: Context, bound: float | None, with_splits: float | None) -> _Measured:
    """Judge the claims. Until the bounds are there, a quick one stands in for both."""
    plan, workload = schedules.plan(context, "paper"), context.workload
    claims = context.cached("lemmas", lambda: lemmas(plan), "Evaluating the lemmas")
    whole = [each for each in _known_plans(context) if each.n_circuits == workload.n_flows]
    best = min(whole, key=lambda each: each.weighted_cct)
    proven = [each.proof.bound for each in whole if each.proof]
    with_splits = with_splits or lower_bound(workload, plan.fabric, time_limit=0, allow_splits=True)
    judged = theorems(plan, best.weighted_cct, max(with_splits, bound or 0, *proven), with_splits)
    by_name = {each.name: each for each in claims}, {each.name: each for each in judged}
    return _Measured(plan, best, *by_name, with_splits)


def _here(measured: _Measured, name: str) -> str:
    if lemma := measured.lemmas.get(name):
        counts = lemma.status == VIOLATED and len(lemma.broken) > 1
        return f"{VIOLATED} for {lemma.broken.sum():,} of {len(lemma.broken):,}" if counts else lemma.status
    return measured.theorems[name].status if name in measured.theorems else "–"


def _case_against(name: str, reading: str) -> str | None:
    return counterexample_to("Theorem 2" if name == _THEOREM_3 else name, reading)


def _table(measured: _Measured, names: list[str], chosen: str) -> str:
    rows = []
    for name in names:
        here = _here(measured, name)
        general = "fails" if _case_against(name, measured.plan.reading) else "open" if name == _THEOREM_1 else HOLDS
        rows.append(
            f'<button data-choice="{_slug(name)}" aria-pressed="{str(name == chosen).lower()}"><b>{name}</b> '
            f'<span class="{VIOLATED * here.startswith(VIOLATED)}">{escape(here)}</span> '
            f"<span>{general}</span></button>"
        )
    head = "<div><span>Claim</span> <span>On this workload</span> <span>In general</span></div>"
    return f'<div class="claims">{head}{"".join(rows)}</div>'


def _scope(plan: Schedule, has_arrivals: bool) -> str:
    text = f"For Algorithm 1 under the {plan.reading} reading, on a not-all-stop switch."
    if has_arrivals:
        text += " The paper's coflows all arrive at 0, so this page leaves the arrival times out."
    if plan.fabric.keeps_circuits:
        text += (
            " Your fabric keeps circuits up, and the middle column is measured on it. That is outside the paper's "
            "model, where every flow pays δ, so it says nothing for or against the paper."
        )
    return text


def _claim(context: Context, measured: _Measured, name: str, *, has_chart: bool) -> None:
    if name in measured.lemmas:
        _lemma(measured.plan, measured.lemmas[name], has_chart)
    elif name in measured.theorems:
        _theorem(context, measured, measured.theorems[name], has_chart)
    else:
        _sixth_lemma()


def _lemma(plan: Schedule, lemma: Lemma, has_chart: bool) -> None:
    if len(lemma.smaller) == len(plan.order) and has_chart:
        _state(lemma.name, lemma.claim)
        chart(lemma_lines(plan, lemma), "lemma")
    else:
        worst = (lemma.smaller / lemma.larger).argmax()
        sides = f"<b>{readable(lemma.smaller[worst])}</b> against <b>{readable(lemma.larger[worst])}</b>"
        _state(lemma.name, lemma.claim, f"Here{', at worst,' if len(lemma.smaller) > 1 else ''} that is {sides}.")


def _sixth_lemma() -> None:
    mean, deviation, counts = _LEMMA_6_DRAW
    values, limit = lemma_6(mean, deviation, counts)
    drawn = ", ".join(f"{value:.4f} for M = {count:,}" for value, count in zip(values, counts, strict=True))
    _state(_LEMMA_6, "With weights drawn from a normal distribution, Γ_w tends to 1 + σ²/μ² as M grows.")
    st.markdown(
        f"It is about the weights alone, so no schedule or reading bears on it. With μ = {mean} and σ = {deviation} "
        f"the limit is **{limit:.4f}**. One draw gives {drawn}."
    )


def _theorem(context: Context, measured: _Measured, theorem: Theorem, has_chart: bool) -> None:
    plan = measured.plan
    symbols = f"ψ = {psi(plan)}"
    if "Γ" in theorem.formula:
        symbols += f" and Γ<sub>w</sub> = {readable(gamma(plan.workload), 3)}"
    _state(
        theorem.name,
        f"Algorithm 1 costs at most {theorem.formula} times the optimum.",
        f"Here {symbols}, and that is <b>{readable(theorem.factor, 3)}×</b>. It costs <b>{theorem.at_least:,.2f}×</b> "
        f"the best schedule known, which is from {escape(algorithm_label(measured.best.algorithm))}.",
    )
    if has_chart:
        with_splits = plan.weighted_cct / measured.bound_with_splits if plan.fabric.n_cores > 1 else 0
        chart(theorem_ranges([theorem], with_splits), "theorem")
    if theorem.status not in (HOLDS, VIOLATED) and theorem.name != _THEOREM_3:
        with st.container(horizontal=True, vertical_alignment="center"):
            for name in ON_REQUEST:
                search_control(context, name)


def _state(name: str, claim: str, here: str = "") -> None:
    """Draw a claim, what it comes to on this workload (as HTML), and the meaning of each symbol in it."""
    terms = "".join(
        f"<li><b>{subscripted(term)}</b>: {escape(meaning)}</li>"
        for pattern, term, meaning in _TERMS
        if re.search(pattern, claim)
    )
    st.html(f'<div class="claim"><p><b>{name}.</b> {subscripted(claim)} {here}</p><ul>{terms}</ul></div>')


def _in_general(context: Context, name: str) -> None:
    reading, note = context.setting.reading, _NOTES.get(name, "")
    if (key := _case_against(name, reading)) is None:
        st.caption(md(note or "The paper proves it, and it held on every random workload that we tried."))
        return
    case = COUNTEREXAMPLES[key]
    is_on_show = (context.setting.name, context.setting.fabric) == (case.title, case.fabric)
    st.caption(f"{md(note)} {'' if is_on_show else 'A separate counterexample: '}**{case.title}.** {md(case.story)}")
    what = "one copy" if name == _THEOREM_3 else "the smallest counterexample known"
    label = f"Open {what} ({counted(len(case.flows), 'flow')})"
    if not is_on_show:
        st.button(label, on_click=_open, args=(key, reading), icon=":material/open_in_new:")


def _open(key: str, reading: str) -> None:
    state.borrow(with_case(Setting(fabric=COUNTEREXAMPLES[key].fabric, reading=reading), key))


def _both_schedules(measured: _Measured) -> None:
    plans = {plan.algorithm: plan for plan in (measured.plan, measured.best)}
    rows: Literal["ports", "coflows"] = "ports" if measured.plan.workload.n_ports <= _FEW_PORTS else "coflows"
    for column, plan in zip(st.columns(len(plans)), plans.values(), strict=True):
        with column:
            title = f"{algorithm_label(plan.algorithm)}: weighted CCT {readable(plan.weighted_cct)} ms"
            timeline(f"case_{plan is measured.plan}", Drawing(plan, title), Look(240, rows, link="case", compact=True))


def _readings(in_force: str) -> None:
    st.subheader("The paper allows two readings", anchor=False)
    for column, (reading, (place, quote, meaning)) in zip(st.columns(2, gap="medium"), _QUOTES.items(), strict=True):
        chosen = " (chosen in the sidebar)" if reading == in_force else ""
        column.markdown(f"**{reading.title()}**{chosen}. {place}:\n\n> {quote}\n\n{meaning}")
    st.caption("These results concern the text of arXiv 2604.08242 that we implemented. Later versions may differ.")
