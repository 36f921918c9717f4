"""What differs between schedules, in tables and sentences."""

import numpy as np
import pandas as pd

from ocsviz.analysis.measures import METRICS, NORMALISED, YARDSTICK
from ocsviz.model import Schedule, Workload
from ocsviz.model.wording import counted
from ocsviz.scheduling import ALGORITHMS, algorithm_label

_SAME = 1e-9  # completion times this close, relatively, are equal
_LEAST_SHOWN = 0.0005  # a smaller change would read as 0.0%


def same_coflows(first: Workload, second: Workload) -> bool:
    """Tell whether two workloads have the same coflows between the same ports, whatever their sizes and weights."""
    columns = ("coflow", "src", "dst")
    same_flows = all(np.array_equal(getattr(first, name), getattr(second, name)) for name in columns)
    return same_flows and first.coflow_labels == second.coflow_labels


def coflow_changes(first: Schedule, second: Schedule) -> pd.DataFrame:
    """Return a row per coflow, indexed as in the workload, from the greatest gain to the greatest loss."""
    table = {
        "Coflow": list(map(str, first.workload.coflow_labels)),
        "Weight": second.workload.weight,
        "CCT (ms)": first.cct,
        "Becomes": second.cct,
        "Weighted change": second.workload.weight * second.cct - first.workload.weight * first.cct,
    }
    return pd.DataFrame(table).sort_values("Weighted change", kind="stable")


def sooner_and_later(first: Schedule, second: Schedule, name: str) -> str:
    """Return a sentence on how many coflows gain and lose under the second schedule, which is called `name`."""
    change, margin = second.cct - first.cct, _SAME * first.cct
    sooner, later = int((change < -margin).sum()), int((change > margin).sum())
    return f"Under {name}, completion is sooner for {counted(sooner, 'coflow')} and later for {later:,}."


def relative_change(before: float, after: float) -> str:
    """Return ``+12.5%``, ``−3.0%`` or ``same``."""
    share = after / before - 1
    return "same" if abs(share) < _SAME else f"{share:+,.1%}".replace("-", "−")


def where_ours_lose(table: pd.DataFrame) -> str:
    """Return sentences on where our own algorithms do worse than Algorithm 1, given a `comparison` with it."""
    sentences = []
    for row in table.to_dict("records"):
        name = row["algorithm"]
        if name in ALGORITHMS and ALGORITHMS[name].origin == "ours":
            excess = {METRICS[metric].label: row[f"{metric}_vs_{YARDSTICK}"] - 1 for metric in NORMALISED}
            if worse := [f"{label} (+{share:.1%})" for label, share in excess.items() if share >= _LEAST_SHOWN]:
                sentences.append(f"{algorithm_label(name)} loses to Algorithm 1 on {', '.join(worse)}.")
    return " ".join(sentences)
