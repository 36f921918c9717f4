"""From a row per run to a mean and a confidence interval per point, and to what can be claimed from them."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.parameters import value_label
from ocsviz.model import SettingError
from ocsviz.model.wording import counted
from ocsviz.scheduling import algorithm_label
from ocsviz.scheduling.algorithms import BOUND, BOUNDS, PACKETS, REFERENCES, SPLIT_BOUND

SAME = 1e-9  # results this close, relatively, differ by rounding only

# What results are divided by: an algorithm's or a reference's name, or a parameter's name and one of its values.
Yardstick = str | tuple[str, float]


def _column_and_value(yardstick: Yardstick) -> tuple[str, Any]:
    return ("algorithm", yardstick) if isinstance(yardstick, str) else yardstick


def series_label(column: str, value: Any) -> str:
    """Return the name to show for an algorithm, or for a parameter's value."""
    return algorithm_label(value) if column == "algorithm" else value_label(column, value)


def yardstick_label(yardstick: Yardstick) -> str:
    """Return ``Algorithm 1``, ``packets`` or ``K = 3``."""
    return "packets" if yardstick == PACKETS else series_label(*_column_and_value(yardstick))


def ratios(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: Yardstick) -> pd.Series:
    """Return each run's metric over that of the run which differs from it only in being the yardstick's."""
    column, value = _column_and_value(yardstick)
    keys = [name for name in (*by, "seed", "algorithm") if name != column]
    base = table.loc[table[column] == value, [*keys, metric]]
    matched = table[keys].merge(base, how="left", on=keys)[metric].to_numpy(float, na_value=np.nan)
    return table[metric].astype(float) / np.where(matched > 0, matched, np.nan)


def spreads_flows(table: pd.DataFrame) -> bool:
    """Tell whether some run may have spread a flow over cores. One with a single circuit per flow cannot have."""
    runs = table[~table.algorithm.isin(REFERENCES)]
    return bool((runs.circuits > runs.flows).any())


def _with_one_bound(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table with only the bound that holds for all its runs, under the name `BOUND`."""
    if not table.algorithm.isin(BOUNDS).any():
        return table
    table = table[table.algorithm != (BOUND if spreads_flows(table) else SPLIT_BOUND)]
    return table.assign(algorithm=table.algorithm.replace(SPLIT_BOUND, BOUND))


def run_values(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: Yardstick | None) -> pd.DataFrame:
    """Return the runs that `summarise` counts, each with its metric or ratio in a column ``value``."""
    if metric not in table:
        raise SettingError(f"The table has no metric '{metric}'.")
    table = _with_one_bound(table)
    if yardstick == BOUND:  # which holds for circuits, and not for a packet switch
        table = table[table.algorithm != PACKETS]
    values = ratios(table, by, metric, yardstick) if yardstick else table[metric].astype(float)
    return table.assign(value=values).dropna(subset="value")


def summarise(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: Yardstick | None = None) -> pd.DataFrame:
    """Return ``mean, low, high, seeds`` per point and algorithm: the 95% Student interval over the seeds.

    Failed runs are left out. With one seed, or seeds that repeat one result, there is no interval, and `low` and
    `high` equal the mean.

    Parameters
    ----------
    yardstick
        Summarise ratios, seed by seed: to an algorithm such as ``"paper"``, to a parameter's value such as
        ``("K", 3)``, or to ``"packet-reference"`` or ``"lower-bound"`` if the sweep recorded it. The bound is the one
        that allows splits if any run has more circuits than flows.
    """
    return _intervals(run_values(table, by, metric, yardstick), [*by, "algorithm"])


def _intervals(runs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    from scipy.special import stdtrit

    summary = runs.groupby(by, sort=False).value.agg(mean="mean", spread="std", seeds="count").reset_index()
    half = (stdtrit(summary.seeds - 1, 0.975) * summary.pop("spread") / np.sqrt(summary.seeds)).fillna(0)
    return summary.assign(low=summary["mean"] - half, high=summary["mean"] + half)


def with_best(runs: pd.DataFrame, by: Sequence[str], *, highest: bool = False) -> pd.DataFrame:
    """Return the summary of some `run_values`, with a column ``best`` that is true for each point's clear winner.

    That has the least mean (or the `highest`), and the 95% interval of its lead over every other algorithm, seed by
    seed, lies above 0. Seeds that only repeat one result make nothing clear. References take no part.
    """
    summary, sign, keys = _intervals(runs, [*by, "algorithm"]), -1 if highest else 1, [*by, "algorithm"]
    ranked = _ranked(summary.assign(varies=has_interval(summary)), highest=highest)
    contenders = ranked[[*keys, "varies"]].merge(runs[[*keys, "seed", "value"]])
    first = ranked.drop_duplicates(list(by))
    pairs = contenders.merge(contenders.merge(first[keys]), on=[*by, "seed"], suffixes=("", "_first"))
    pairs = pairs[(pairs.algorithm != pairs.algorithm_first) & (pairs.varies | pairs.varies_first)]
    lead = sign * (pairs.value - pairs.value_first) - SAME * pairs.value_first.abs()
    leads = _intervals(pairs.assign(value=lead), keys)
    beaten = Counter(map(tuple, leads.loc[(leads.low > 0) & (leads.seeds > 1), list(by)].to_numpy()))
    present = Counter(map(tuple, ranked[list(by)].to_numpy()))
    points = zip(first.index, map(tuple, first[list(by)].to_numpy()), strict=True)
    clear = [at for at, point in points if 0 < beaten[point] == present[point] - 1]
    return summary.assign(best=summary.index.isin(clear))


def _ranked(summary: pd.DataFrame, *, highest: bool) -> pd.DataFrame:
    return summary[~summary.algorithm.isin(REFERENCES)].sort_values("mean", ascending=not highest, kind="stable")


def winners(summary: pd.DataFrame, by: Sequence[str], *, highest: bool = False) -> pd.DataFrame:
    """Return each point's row with the least mean (or the `highest`), with the ``winner`` and its ``lead`` in words.

    The winner is "" for a tie, and where a summary `with_best` has an interval but no clear winner.
    """
    ranked = _ranked(summary.assign(varies=has_interval(summary)), highest=highest).groupby(list(by), sort=False)
    rows = ranked.head(1)
    second = rows[list(by)].merge(ranked.nth(1), how="left")["mean"].to_numpy()
    lead = np.abs(rows["mean"].to_numpy() - second) / np.maximum(second, 1e-300)
    is_alone, is_tie = np.isnan(lead), lead < SAME
    is_unclear = ranked.varies.transform("any")[rows.index] & ~rows.get("best", np.True_) & ~is_alone
    words = np.select([is_alone, is_tie, is_unclear], ["", "tie", "unclear"], [f"by {each:.1%}" for each in lead])
    return rows.assign(winner=rows.algorithm.mask(is_tie | is_unclear, ""), lead=words)


def winner_label(name: str, rows: pd.DataFrame) -> str:
    """Return what a map's key calls one of the `winners`."""
    return algorithm_label(name) or ("No clear winner" if (rows.lead == "unclear").any() else "Tie")


def not_below_zero(summary: pd.DataFrame) -> pd.DataFrame:
    """Return a summary to show. With few seeds a Student interval can reach below 0, which no metric does."""
    return summary.assign(low=summary.low.clip(lower=0))


def has_interval(summary: pd.DataFrame) -> pd.Series:
    """Tell, per row of a summary, whether its seeds gave results that differ."""
    return summary.high - summary.low > SAME * summary["mean"].abs()


def interval_note(summary: pd.DataFrame, usual: str = "Bands are 95% confidence intervals over the seeds.") -> str:
    """Return the `usual` words on a summary's intervals if it has any, or else say why it has none."""
    if has_interval(summary).any():
        return usual
    cause = "there is one seed" if summary.seeds.max() == 1 else "every seed gave the same result"
    return f"There are no confidence intervals, since {cause}."


def repeats_notice(table: pd.DataFrame, by: Sequence[str]) -> str:
    """Return a notice if several seeds only repeated one result, else the empty string."""
    groups = table[(table.error == "") & ~table.algorithm.isin(REFERENCES)].groupby(["algorithm", *by], sort=False)
    repeats = (groups[list(METRICS)].nunique() == 1).all(axis=1)[groups.size() > 1]
    if not repeats.any():
        return ""
    per_algorithm = repeats.groupby("algorithm", sort=False)
    some = per_algorithm.any()
    names = "" if some.all() else f" for {', '.join(map(algorithm_label, some.index[some]))}"
    where = "" if per_algorithm.all()[some].all() else " at some points"
    return (
        f"The seeds repeat one result{names}{where}, so it counts only once. A seed changes a trace only where "
        "it is cut to fewer ports or coflows, jittered or given drawn weights."
    )


def offered_loads(table: pd.DataFrame, by: Sequence[str]) -> pd.Series:
    """Return the mean offered load at each point that has one."""
    return table.dropna(subset="offered_load").groupby(list(by)).offered_load.mean()


def failures(table: pd.DataFrame) -> list[str]:
    """Return a line per algorithm that has failed runs, with their commonest cause."""
    lines = []
    for name, errors in table[table.error != ""].groupby("algorithm", sort=False).error:
        causes = errors.value_counts()
        lead = "" if len(causes) == 1 else "; for example"
        lines.append(f"{counted(len(errors), 'run')} failed, with no score for {name}{lead}: {causes.index[0]}")
    return lines


def shortfalls(table: pd.DataFrame) -> list[str]:
    """Say how many of a sweep's runs had fewer coflows than their M, or fewer ports than their N."""
    lines = []
    for asked, real in (("M", "coflows"), ("N", "ports")):
        if len(short := table[(table[real] < table[asked]).fillna(False)]):
            lines.append(
                f"{counted(len(short), 'run')} had fewer {real} than asked for: at most {short[real].max():,}, "
                f"where {value_label(asked, *sorted(set(short[asked])))}."
            )
    return lines


def clear_differences(summary: pd.DataFrame, parameter: str, yardstick: Yardstick, *, sizes: bool = False) -> list[str]:
    """Say, per line of a normalised summary, at which values of a parameter it lies above 1, or below.

    It does so "clearly" only where its whole interval does. A result without an interval is given as just that.
    With `sizes`, each verdict goes on to give the line's two ends.
    """
    column, value = _column_and_value(yardstick)
    return [
        f"{series_label(column, name)} is {_verdict(rows, parameter, yardstick_label(yardstick))}."
        + (_ends(rows, parameter) if sizes else "")
        for name, rows in summary[summary[column] != value].groupby(column, sort=False)
    ]


def _ends(rows: pd.DataFrame, parameter: str) -> str:
    means = rows.set_index(parameter)["mean"]
    ends = dict.fromkeys((means.index.min(), means.index.max()))
    return f" It is {' and '.join(f'{means[at]:.2f}× at {value_label(parameter, at)}' for at in ends)}."


def _verdict(rows: pd.DataFrame, parameter: str, base: str) -> str:
    sampled, above, below = has_interval(rows), rows.low > 1 + SAME, rows.high < 1 - SAME
    parts = []
    for claim, holds, caveat in (
        ("clearly above", above & sampled, ""),
        ("clearly below", below & sampled, ""),
        ("above", above & ~sampled, " (a single result)"),
        ("below", below & ~sampled, " (a single result)"),
    ):
        if holds.any():
            where = "everywhere" if holds.all() else f"where {value_label(parameter, *sorted(rows[parameter][holds]))}"
            parts.append(f"{claim} {base} {where}{caveat}")
    return ", and ".join(parts) or ("not clearly different anywhere" if sampled.any() else f"equal to {base}")
