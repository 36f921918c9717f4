"""From a row per run to a mean and a confidence interval per point, and to what can be claimed from them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ocsviz.analysis import METRICS
from ocsviz.experiments.parameters import value_label
from ocsviz.model import SettingError
from ocsviz.model.wording import counted
from ocsviz.scheduling import algorithm_label

SAME = 1e-9  # results this close, relatively, differ by rounding only

# What results are divided by: an algorithm's name, or a parameter's name and one of its values.
Yardstick = str | tuple[str, float]


def _column_and_value(yardstick: Yardstick) -> tuple[str, Any]:
    return ("algorithm", yardstick) if isinstance(yardstick, str) else yardstick


def series_label(column: str, value: Any) -> str:
    """Return the name to show for an algorithm, or for a parameter's value."""
    return algorithm_label(value) if column == "algorithm" else value_label(column, value)


def yardstick_label(yardstick: Yardstick) -> str:
    """Return ``Algorithm 1`` or ``K = 3``."""
    return series_label(*_column_and_value(yardstick))


def ratios(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: Yardstick) -> pd.Series:
    """Return each run's metric over that of the run which differs from it only in being the yardstick's."""
    column, value = _column_and_value(yardstick)
    keys = [name for name in (*by, "seed", "algorithm") if name != column]
    base = table.loc[table[column] == value, [*keys, metric]]
    matched = table[keys].merge(base, how="left", on=keys)[metric].to_numpy(float, na_value=np.nan)
    return table[metric].astype(float) / np.where(matched > 0, matched, np.nan)


def summarise(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: Yardstick | None = None) -> pd.DataFrame:
    """Return ``mean, low, high, seeds`` per point and algorithm: the 95% Student interval over the seeds.

    Failed runs are left out. With one seed, or seeds that repeat one result, there is no interval, and `low` and
    `high` equal the mean.

    Parameters
    ----------
    yardstick
        Summarise ratios, seed by seed: to an algorithm such as ``"paper"``, or to a parameter's value such as
        ``("K", 3)``.
    """
    from scipy.special import stdtrit

    if metric not in table:
        raise SettingError(f"The table has no metric '{metric}'.")
    values = ratios(table, by, metric, yardstick) if yardstick else table[metric].astype(float)
    groups = table.assign(value=values).dropna(subset="value").groupby([*by, "algorithm"], sort=False)
    summary = groups.value.agg(mean="mean", spread="std", seeds="count").reset_index()
    half = (stdtrit(summary.seeds - 1, 0.975) * summary.pop("spread") / np.sqrt(summary.seeds)).fillna(0)
    return summary.assign(low=summary["mean"] - half, high=summary["mean"] + half)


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
    groups = table[table.error == ""].groupby(["algorithm", *by], sort=False)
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


def runs_short_of_coflows(table: pd.DataFrame) -> int:
    """Count a sweep's runs that had fewer coflows than their M."""
    return int((table.coflows < table.M).sum())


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
