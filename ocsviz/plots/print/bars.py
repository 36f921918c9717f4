"""One metric for several algorithms."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ocsviz.analysis import METRICS
from ocsviz.analysis.measures import ALGORITHM_1, packet_figure
from ocsviz.analysis.optimality import ONE_CORE
from ocsviz.model import SettingError
from ocsviz.model.options import one_of
from ocsviz.model.wording import readable
from ocsviz.plots.palette import algorithm_colour
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.page import INK, POINTS, SMALL, house_style, metric_title, new_page, plain_numbers, shortened
from ocsviz.scheduling import algorithm_label

_ROW, _AXIS = 14, 30  # points
_LONGEST_NAME = 85  # points
_PACKETS: dict[str, Any] = {"color": INK, "linestyle": ":", "linewidth": 0.9}
_MARK: dict[str, Any] = {"color": INK, "linestyle": "", "marker": "|", "markeredgewidth": 1.1}


@house_style()
def comparison_bars(
    table: pd.DataFrame,
    *,
    caption: str = "",
    metric: str = "weighted_cct",
    normalised: bool = False,
    width: float = COLUMN,
) -> Figure:
    """Return the figure of `print_bars`."""
    names, values = table.algorithm.tolist(), table[one_of(metric, "The metric", METRICS)].to_numpy(float)
    unit = dict(zip(names, values, strict=True)).get(ALGORITHM_1) if normalised else 1
    if not unit:
        raise SettingError(f"Ratios need {algorithm_label(ALGORITHM_1)} among the algorithms, with a result above 0.")
    values, rows = values / unit, np.arange(len(names))
    has_bound = metric == "weighted_cct" and "times_optimal" in table and table.times_optimal.notna().any()

    covers = table.bound_covers.iloc[0] if "bound_covers" in table else f"any schedule {ONE_CORE}"
    key = [(Line2D([], [], markersize=7, **_MARK), f"Lower bound for {covers}")]
    key, packets = key if has_bound else [], (packet_figure(table, metric) or 0) / unit
    if packets:
        key.append((Line2D([], [], **_PACKETS), "Ideal packet switch with the same total rate (a reference)"))
    figure = new_page(width, (_ROW * len(names) + _AXIS) / POINTS, caption=caption, key=key)
    axes = figure.subplots()
    bars = axes.barh(rows, values, 0.62, color=list(map(algorithm_colour, names)), edgecolor=INK, linewidth=0.3)
    labels = [f"{value:.2f}×" if normalised else readable(value, 3) for value in values]
    axes.bar_label(bars, labels, padding=3, size=SMALL)
    if has_bound:
        axes.plot(values / table.times_optimal.to_numpy(float), rows, markersize=12, **_MARK)
    if packets:
        axes.axvline(packets, **_PACKETS)
    axes.set_yticks(rows, [shortened(algorithm_label(name), _LONGEST_NAME) for name in names])
    axes.set(xlim=(0, 1.25 * max(values.max(), packets) or 1), ylim=(len(names) - 0.4, -0.6))
    axes.set_xlabel(metric_title(metric, algorithm_label(ALGORITHM_1) if normalised else ""))
    axes.tick_params(axis="y", length=0)
    plain_numbers(axes.xaxis)
    return figure
