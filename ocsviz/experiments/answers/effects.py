"""What matters most: the effect of large steps in δ, the rates, the load and the cores.

The steps are large because the cost is jagged: one per cent more δ can lower it.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.parameters import with_value
from ocsviz.experiments.summary import not_below_zero, summarise
from ocsviz.experiments.tasks import Task
from ocsviz.model import Fabric
from ocsviz.model.limits import MAX_CORES
from ocsviz.model.wording import capitalised, readable

HALF_DELTA, DOUBLE_RATES = "δ halved", "Rates doubled"
HALF_LOAD, DOUBLE_LOAD, CORE_MORE, CORE_FEWER = "Load halved", "Load doubled", "A core more", "A core fewer"
_NEXT_TO_NOTHING = 0.03  # a smaller change is "almost nothing"
_DOMINATES = 2  # times the other's saving
_NEAR_HALF = 0.04
_AS_EXPECTED = 1.25  # times the cost that a saving implies


def changes(task: Task, *, has_arrivals: bool) -> list[tuple[str, str, Task]]:
    """Return each change, the helpful one of a pair first: its factor, its name, and the task that it leads to."""
    fabric, recipe, cores = task.fabric, task.recipe, task.fabric.n_cores

    def rates(factor: float) -> Task:
        return task.on(replace(fabric, rates=tuple(factor * fabric.rate_array)))

    def load(factor: float) -> Task:
        if has_arrivals:
            return replace(task, recipe=replace(recipe, arrival_scale=recipe.arrival_scale / factor))
        return replace(task, recipe=replace(recipe, size_scale=recipe.size_scale * factor))

    found = []
    if fabric.delta:
        found += [("delta", HALF_DELTA, task.on(replace(fabric, delta=fabric.delta / 2)))]
        found += [("delta", "δ doubled", task.on(replace(fabric, delta=fabric.delta * 2)))]
    found += [("rates", DOUBLE_RATES, rates(2)), ("rates", "Rates halved", rates(0.5))]
    found += [("load", HALF_LOAD, load(0.5)), ("load", DOUBLE_LOAD, load(2))]
    for name, count in ((CORE_MORE, cores + 1), (CORE_FEWER, cores - 1)):
        found += [("cores", name, task.on(with_value(fabric, "cores", count)))] if 1 <= count <= MAX_CORES else []
    return found


def effects_of(rows: list[tuple[str, str, float]]) -> pd.DataFrame:
    """Return ``factor, change, mean, low, high, seeds``, given each seed's metric after a change over that before.

    The factor with the greatest effect either way comes first.
    """
    table = pd.DataFrame(rows, columns=["factor", "change", "ratio"]).assign(algorithm="")
    summary = not_below_zero(summarise(table, ["factor", "change"], "ratio"))
    summary = summary[["factor", "change", "mean", "low", "high", "seeds"]]
    reach = _lengths(summary).round(9).groupby(summary.factor).transform("max")
    return summary.iloc[np.argsort(-reach.to_numpy(), kind="stable")].reset_index(drop=True)


def _lengths(table: pd.DataFrame) -> pd.Series:
    """Return the size of each effect, on a scale where half and double are alike."""
    return np.log(table["mean"].clip(lower=1e-9)).abs()


def what_changes(fabric: Fabric, *, has_arrivals: bool) -> str:
    """Say what a change of the load and of the cores is."""
    load = "how fast coflows arrive" if has_arrivals else "every flow's size, so it mirrors the rates"
    rate = readable(fabric.rates[-1], 6)
    return f"The load is {load}. The core that goes is the last, and a new one has its rate of {rate} MB/ms."


def surprises(table: pd.DataFrame, metric: str) -> str:
    """Explain the `effects` that go the wrong way, if any do."""
    is_help = table.change.isin([HALF_DELTA, DOUBLE_RATES, HALF_LOAD, CORE_MORE])
    odd = table.change[np.where(is_help, 1, -1) * (table["mean"] - 1) >= _NEXT_TO_NOTHING]
    if odd.empty or METRICS[metric].unit != "ms":
        return ""
    return (
        f"{' and '.join(f'“{name}”' for name in odd)} {'go' if len(odd) > 1 else 'goes'} the other way than one would "
        "expect. After a change the algorithm chooses afresh, and not always as well."
    )


def percent(ratio: float) -> str:
    """Return a ratio as ``+12%``, ``−0.4%`` or ``0%``."""
    change = 100 * (ratio - 1)
    return "0%" if abs(change) < 0.05 else f"{change:+,.{0 if abs(change) >= 0.95 else 1}f}%".replace("-", "−")


def effects_sentence(table: pd.DataFrame, metric: str, fabric: Fabric) -> str:
    """Say in a sentence or two what matters, given the `effects` on a metric."""
    if table.empty:
        return f"{METRICS[metric].label} is 0 here, so there is nothing to compare with."
    first = table[table.factor == table.factor[0]]
    top = first.loc[_lengths(first).idxmax()]
    if abs(top["mean"] - 1) < _NEXT_TO_NOTHING:
        return "None of these changes makes much difference."
    greatest = f"The greatest effect, {percent(top['mean'])}, is that of “{top['change']}”."
    if METRICS[metric].unit != "ms":  # then less is not always better, and nothing is "saved"
        return greatest

    rows = table.set_index("change")
    links = f"links twice as fast {_saving(rows.loc[DOUBLE_RATES], '')}"
    if HALF_DELTA in rows.index:
        savings = f"halving δ {_saving(rows.loc[HALF_DELTA], 's')}, and {links}."
    else:
        savings = f"there are no set-ups to shorten, and {links}."
    if top.factor in ("cores", "load"):
        return f"{_step(top['change'], fabric)} matters most: {percent(top['mean'])}. {capitalised(savings)}"
    sentence = f"{_lead(rows)}: {savings}" if HALF_DELTA in rows.index else capitalised(savings)
    helpful = rows.loc[HALF_DELTA if top.factor == "delta" else DOUBLE_RATES]
    return sentence if helpful.name == top["change"] or _implies(helpful, top["mean"]) else f"{sentence} {greatest}"


def _implies(helpful: pd.Series, opposite: float) -> bool:
    """Tell whether a saving leads one to expect the opposite change's effect: save a quarter, and that adds half."""
    return bool(helpful.high < 1 < opposite <= 1 + _AS_EXPECTED * 2 * (1 - helpful["mean"]))


def _step(change: str, fabric: Fabric) -> str:
    """Return a change of the load or the cores as a subject. What a core is worth depends on its rate, so say that."""
    share = f"{fabric.rates[-1] / fabric.total_rate:.0%}"
    return {
        HALF_LOAD: "Halving the load",
        DOUBLE_LOAD: "Doubling the load",
        CORE_MORE: f"Adding a core, and with it {share} more capacity,",
        CORE_FEWER: f"Losing the last core, which has {share} of the capacity,",
    }[change]


def _lead(rows: pd.DataFrame) -> str:
    """Say which of set-ups and transfers dominate. One change may land on a jag, so the opposite one must agree."""
    set_ups, transfers = (1 - rows.loc[name, "mean"] for name in (HALF_DELTA, DOUBLE_RATES))
    if max(set_ups, transfers) < _NEXT_TO_NOTHING or (rows.high[[HALF_DELTA, DOUBLE_RATES]] > 1).all():
        return "Neither set-ups nor transfers clearly decide it"
    lengths = _lengths(rows).groupby(rows.factor).sum()
    if set_ups >= _DOMINATES * transfers and lengths["delta"] >= _DOMINATES * lengths["rates"]:
        return "Set-ups dominate"
    if transfers >= _DOMINATES * set_ups and lengths["rates"] >= _DOMINATES * lengths["delta"]:
        return "Transfers dominate"
    return "Set-ups and transfers both matter"


def _saving(row: pd.Series, s: str) -> str:
    """Return a verb, with `s` as its ending, and how much a change saves."""
    saved = 1 - row["mean"]
    if abs(saved) < _NEXT_TO_NOTHING:
        return f"save{s} almost nothing"
    if row.low < 1 < row.high:
        return f"make{s} no clear difference"
    if saved < 0:
        return f"even cost{s} about {-saved:.0%} more"
    return f"save{s} about {'half' if abs(saved - 0.5) <= _NEAR_HALF else f'{saved:.0%}'}"
