"""From a row per run to a mean and a confidence interval per point."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ocsviz.experiments.parameters import PARAMETERS
from ocsviz.model import SettingError
from ocsviz.scheduling import algorithm_label


def ratios(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: str) -> pd.Series:
    """Return each run's metric over the yardstick algorithm's on the same instance."""
    keys = [*by, "seed"]
    base = table.loc[table.algorithm == yardstick, [*keys, metric]]
    matched = table[keys].merge(base, how="left", on=keys)[metric].to_numpy(float, na_value=np.nan)
    return table[metric].astype(float) / np.where(matched > 0, matched, np.nan)


def summarise(table: pd.DataFrame, by: Sequence[str], metric: str, yardstick: str | None = None) -> pd.DataFrame:
    """Return ``mean, low, high, seeds`` per point and algorithm: the 95% Student interval over the seeds.

    With a yardstick, they are those of the ratios to it, instance by instance. Failed runs are left out.
    """
    from scipy.special import stdtrit

    if metric not in table:
        raise SettingError(f"The table has no metric '{metric}'.")
    values = ratios(table, by, metric, yardstick) if yardstick else table[metric].astype(float)
    groups = table.assign(value=values).dropna(subset="value").groupby([*by, "algorithm"], sort=False)
    summary = groups.value.agg(mean="mean", spread="std", seeds="count").reset_index()
    half = (stdtrit(summary.seeds - 1, 0.975) * summary.pop("spread") / np.sqrt(summary.seeds)).fillna(0)
    return summary.assign(low=summary["mean"] - half, high=summary["mean"] + half)


def runs_short_of_coflows(table: pd.DataFrame, asked: int | None) -> int:
    """Count a sweep's runs that had fewer coflows than their M, or than `asked` where M is not varied."""
    wanted = table.M if "M" in table else asked
    return 0 if wanted is None else int((table.coflows < wanted).sum())


def clear_differences(summary: pd.DataFrame, parameter: str, yardstick: str) -> list[str]:
    """Say, per algorithm, at which values a normalised summary's whole interval lies above 1, or below."""
    sentences = []
    for name, rows in summary[summary.algorithm != yardstick].groupby("algorithm", sort=False):
        parts = []
        for word, clear in (("above", rows.low > 1 + 1e-9), ("below", rows.high < 1 - 1e-9)):
            if clear.any():
                values = ", ".join(f"{value:g}" for value in sorted(rows[parameter][clear]))
                where = "everywhere" if clear.all() else f"where {PARAMETERS[parameter].label} is {values}"
                parts.append(f"clearly {word} {algorithm_label(yardstick)} {where}")
        sentences.append(f"{algorithm_label(name)} is {', and '.join(parts) or 'not clearly different anywhere'}.")
    return sentences
