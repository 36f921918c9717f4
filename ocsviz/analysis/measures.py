"""Figures of merit for a schedule."""

from collections.abc import Callable, Iterable
from enum import Flag, auto
from typing import NamedTuple

import numpy as np
import pandas as pd

from ocsviz.analysis.optimality import Bounds, common_bound, rounded_up
from ocsviz.model import Floats, Schedule
from ocsviz.model.wording import readable, time_words
from ocsviz.scheduling import algorithm_label

ALGORITHM_1 = "paper"  # the name of the paper's algorithm, to which figures are normalised


class Shown(Flag):
    """Where a metric is shown, beside the exports and the lists of all metrics."""

    NOWHERE = 0
    HEADLINE = auto()  # beside the timeline
    TABLE = auto()  # of a comparison
    RATIO = auto()  # to Algorithm 1, and as bars
    SIDE_BY_SIDE = auto()
    EVERYWHERE = HEADLINE | TABLE | RATIO | SIDE_BY_SIDE


class Metric(NamedTuple):
    label: str
    unit: str
    help: str
    measure: Callable[[Schedule], float]
    is_share: bool = False
    shown: Shown = Shown.NOWHERE

    def words(self, value: float, digits: int = 4) -> str:
        """Return a value with a fitting unit."""
        if self.is_share:
            return f"{value:.0%}"
        return time_words(value, digits) if self.unit == "ms" else readable(value, digits)


def utilisation(plan: Schedule) -> Floats:
    """Return, per core, the share of its ports' time up to the makespan that circuits hold them.

    Where the first arrival is later than half the makespan, as with clock times, the time before it is left out.
    """
    held = np.bincount(plan.core, plan.end - plan.start, plan.fabric.n_cores)
    first_arrival = plan.release.min()
    span = max(plan.makespan - first_arrival, 0) if 2 * first_arrival > plan.makespan else plan.makespan
    return 2 * held / ((plan.workload.n_src + plan.workload.n_dst) * (span or 1))


def _setup_share(plan: Schedule) -> float:
    return float(plan.setup.sum()) / (float((plan.end - plan.start).sum()) or 1)


def _percentile(level: int, shown: Shown) -> Metric:
    text = f"The time by which {level}% of the coflows have completed."
    return Metric(f"p{level} CCT", "ms", text, lambda plan: float(np.percentile(plan.cct, level)), shown=shown)


METRICS = {
    "weighted_cct": Metric(
        "Weighted CCT",
        "ms",
        "The objective: the sum of weight × coflow completion time (CCT).",
        lambda plan: plan.weighted_cct,
        shown=Shown.EVERYWHERE,
    ),
    "mean_cct": Metric(
        "Mean CCT",
        "ms",
        "The mean completion time, unweighted.",
        lambda p: float(p.cct.mean()),
        shown=Shown.TABLE,
    ),
    "p95_cct": _percentile(95, Shown.TABLE | Shown.RATIO),
    "p99_cct": _percentile(99, Shown.EVERYWHERE & ~Shown.HEADLINE),
    "makespan": Metric(
        "Makespan", "ms", "When the last circuit ends.", lambda plan: plan.makespan, shown=Shown.EVERYWHERE
    ),
    "circuits": Metric(
        "Circuits",
        "",
        "How many circuits there are. One that was kept up counts again for each flow.",
        lambda plan: plan.n_circuits,
        shown=Shown.TABLE,
    ),
    "setup_share": Metric(
        "Set-up share",
        "",
        "The share of held port time spent on set-up.",
        _setup_share,
        is_share=True,
        shown=Shown.HEADLINE,
    ),
    "utilisation": Metric(
        "Utilisation",
        "",
        "The share of all ports' time, up to the makespan, that circuits hold them.",
        lambda plan: float(utilisation(plan).mean()),
        is_share=True,
    ),
}


def shown_in(place: Shown) -> tuple[str, ...]:
    return tuple(name for name, metric in METRICS.items() if place in metric.shown)


NORMALISED = shown_in(Shown.RATIO)


def metrics(plan: Schedule) -> dict[str, float]:
    """Return every figure in `METRICS`."""
    return {name: metric.measure(plan) for name, metric in METRICS.items()}


def comparison(
    plans: Iterable[Schedule], bound: float | Bounds | None = None, packets: Schedule | None = None
) -> pd.DataFrame:
    """Return a row of metrics per schedule.

    If Algorithm 1 is among them, ``…_vs_paper`` are ratios to it. Given `ocsviz.lower_bound`, each is at most
    ``times_optimal`` times the best schedule of the kind that ``bound_covers`` names. All rows are divided by the same
    ``lower_bound``: the one that allows splits if a row spreads flows over cores, and a proof by ``optimal`` if there
    is one and every row has one circuit per flow.

    Given `ocsviz.packet_reference` as `packets`, the columns ``packet_…`` have its figures, and
    ``weighted_cct_vs_packets`` is each row's ratio to it. It gets no row of its own.
    """
    plans = list(plans)
    table = pd.DataFrame([{"algorithm": plan.algorithm, **metrics(plan)} for plan in plans])
    for _, yardstick in table[table.algorithm == ALGORITHM_1].iterrows():
        for name in NORMALISED:
            table[f"{name}_vs_{ALGORITHM_1}"] = table[name] / yardstick[name]
    if bound and (least := common_bound(plans, bound)).value:
        ratio = np.maximum(table.weighted_cct / least.value, 1)  # rounded times may lie a little below the bound
        table = table.assign(times_optimal=ratio, lower_bound=least.value, bound_covers=f"any schedule {least.covers}")
    if packets:
        table["weighted_cct_vs_packets"] = table.weighted_cct / packets.weighted_cct
        table = table.assign(**{f"packet_{name}": METRICS[name].measure(packets) for name in NORMALISED})
    return table


def packet_figure(table: pd.DataFrame, metric: str) -> float | None:
    """Return a figure of the packet reference in a `comparison`, if it has that."""
    return float(table[f"packet_{metric}"].iloc[0]) if f"packet_{metric}" in table else None


def packet_note(table: pd.DataFrame) -> str:
    """Say what circuits cost beside the packet reference, in a `comparison` that has it."""
    if (cost := packet_figure(table, "weighted_cct")) is None:
        return ""
    ratios = dict(zip(table.algorithm, table.weighted_cct_vs_packets, strict=True))
    best = min(ratios, key=ratios.__getitem__)
    first, *other = dict.fromkeys([ALGORITHM_1 if ALGORITHM_1 in ratios else best, best])
    costs = f"{algorithm_label(first)} costs {ratios[first]:,.2f} times that"
    costs += "".join(f", and {algorithm_label(name)} {ratios[name]:,.2f} times" for name in other)
    return (
        f"An ideal packet switch with the same total rate has a weighted CCT of {readable(cost)} ms. {costs}. "
        "It is a reference, and no lower bound."
    )


def bound_note(table: pd.DataFrame) -> str:
    """Say which schedules "optimal" is the best of, in a `comparison` that has a bound."""
    return f"Optimal means the best of {table.bound_covers.iloc[0]}." if "bound_covers" in table else ""


def presentable(table: pd.DataFrame) -> pd.DataFrame:
    """Return the main columns of a `comparison`, with names for people to read."""
    names = {
        "algorithm": "Algorithm",
        "weighted_cct": "Weighted CCT (ms)",
        f"weighted_cct_vs_{ALGORITHM_1}": "× Algorithm 1",
        "times_optimal": "At most × optimal",
        "weighted_cct_vs_packets": "× packets",
    }
    for name in shown_in(Shown.TABLE):
        names[name] = METRICS[name].label + (f" ({METRICS[name].unit})" if METRICS[name].unit else "")
    table = table.assign(algorithm=table.algorithm.map(algorithm_label))
    if "times_optimal" in table:
        table = table.assign(times_optimal=rounded_up(table.times_optimal))
    return table.filter(names).rename(columns=names)
