"""The schedule that a visitor has uploaded, judged against the current workload and fabric."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd
import streamlit as st

from ocsviz.checking import Violation, as_schedule, check, default_tolerance
from ocsviz.model import Ints, Schedule
from ocsviz.ui.context import Context


@dataclass(frozen=True, eq=False)
class Uploaded:
    """A table of circuits, with its file's name and a hash of its content."""

    name: str
    digest: str
    frame: pd.DataFrame


class Verdict(NamedTuple):
    """`plan` has the rows that can be drawn, and `rows` their places in the table."""

    violations: list[Violation]
    plan: Schedule
    rows: Ints
    tolerance: float


def verdict(context: Context) -> Verdict | None:
    uploaded: Uploaded | None = st.session_state.get("own_schedule")
    if uploaded is None:
        return None
    workload, fabric, use_arrivals = context.workload, context.setting.fabric, context.setting.use_arrivals
    chosen = st.session_state.get("tolerance")

    def judge() -> Verdict:
        tolerance = default_tolerance(workload, fabric) if chosen is None else chosen
        violations = check(workload, fabric, uploaded.frame, tolerance=tolerance, use_arrivals=use_arrivals)
        return Verdict(violations, *as_schedule(workload, fabric, uploaded.frame, use_arrivals=use_arrivals), tolerance)

    return context.cached(("verdict", uploaded.digest, chosen), judge, "Checking your schedule")


def feasible_upload(context: Context) -> Schedule | None:
    result = verdict(context)
    return result.plan if result and not result.violations else None
