"""What differs between schedules, in tables and sentences."""

import numpy as np
import pandas as pd

from ocsviz.analysis.measures import ALGORITHM_1, METRICS, NORMALISED
from ocsviz.model import Schedule, Workload
from ocsviz.model.labels import coflow_name
from ocsviz.model.wording import counted, time_words
from ocsviz.scheduling import ALGORITHMS, algorithm_label

_SAME = 1e-9  # completion times this close, relatively, are equal
_NAMED = 3  # coflows in a sentence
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


def who_gains(before: Schedule, after: Schedule) -> str:
    """Return sentences that name the coflows that gain and pay most, and give the change in the weighted CCT."""
    change, sentences = after.cct - before.cct, []
    for verb, sign, word in (("gain", -1, "sooner"), ("pay", 1, "later")):
        coflows = np.flatnonzero(sign * change > _SAME * before.cct)
        coflows = coflows[np.argsort(-sign * (change * after.workload.weight)[coflows], kind="stable")]
        names = [
            f"{coflow_name(after.workload.coflow_labels[m])} ({time_words(abs(change[m]))} {word})"
            for m in coflows[:_NAMED]
        ]
        more = f" and {len(coflows) - _NAMED:,} more" if len(coflows) > _NAMED else ""
        sentences.append(f"Who {verb}s: {', '.join(names)}{more}." if names else f"Nobody {verb}s.")
    costs = (before.weighted_cct, after.weighted_cct)
    if relative_change(*costs) == "same":
        return " ".join([*sentences, f"The weighted CCT stays at {time_words(costs[1])}."])
    return " ".join(
        [
            *sentences,
            f"The weighted CCT goes from {time_words(costs[0])} to {time_words(costs[1])} ({relative_change(*costs)}).",
        ]
    )


def repair_note(written: Schedule, retimed: Schedule, made_for: str = "") -> str:
    """Return the cost that a table claimed beside its true one. `made_for` names its setting, if that is another."""
    claimed, true = (time_words(plan.weighted_cct, 6) for plan in (written, retimed))
    there, here = (f" for {made_for}", "in this setting") if made_for else ("", "at feasible times")
    return (
        f"As written{there}, it claims a weighted CCT of {claimed}. "
        f"With the same cores and sequence {here}, it costs {true}. {lost_cores_note(written, retimed)}"
    ).rstrip()


def lost_cores_note(before: Schedule, after: Schedule) -> str:
    """Say where circuits went whose core the second schedule's fabric lacks, if there are any."""
    last = after.fabric.n_cores - 1
    lost = int((before.core > last).sum())
    return f"Core {last} now also has the {counted(lost, 'circuit')} whose core has gone." if lost else ""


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
            excess = {METRICS[metric].label: row[f"{metric}_vs_{ALGORITHM_1}"] - 1 for metric in NORMALISED}
            if worse := [f"{label} (+{share:.1%})" for label, share in excess.items() if share >= _LEAST_SHOWN]:
                sentences.append(f"{algorithm_label(name)} loses to Algorithm 1 on {', '.join(worse)}.")
    return " ".join(sentences)
