"""One of the paper's experiments: our ratios to Algorithm 1 beside those that it reports."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ocsviz.analysis.measures import ALGORITHM_1
from ocsviz.model.readings import FITTED, PSEUDOCODE
from ocsviz.plots.beside_paper import REPORTED, WHISKERS, bar_series
from ocsviz.plots.palette import NEUTRAL
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.page import INK, POINTS, SMALL, house_style, new_page, plain_numbers
from ocsviz.scheduling import algorithm_label

_ROW, _AXIS = 28, 30  # points
_BAR = 0.28  # of a row
_FILLS: dict[str, dict[str, Any]] = {
    REPORTED: {"facecolor": "white"},
    FITTED: {"facecolor": NEUTRAL},
    PSEUDOCODE: {"facecolor": "white", "hatch": "//////", "hatch_linewidth": 0.3},
}


@house_style()
def beside_paper_bars(figures: pd.DataFrame, *, caption: str = "", width: float = COLUMN) -> Figure:
    """Return the figure of `print_beside_paper`."""
    series = bar_series(figures)
    places = list(dict.fromkeys(zip(series[0].bars.group, series[0].bars.algorithm, strict=True)))
    styles: list[dict[str, Any]] = [_FILLS[each.source] | {"edgecolor": INK, "linewidth": 0.4} for each in series]
    key = [(Patch(**style), each.label) for style, each in zip(styles, series, strict=True)]
    has_ranges = any(each.bars.reach.any() for each in series)
    caption = f"{caption} {WHISKERS}".strip() if has_ranges else caption
    figure = new_page(width, (_ROW * len(places) + _AXIS) / POINTS, caption=caption, key=key)
    axes = figure.subplots()
    for at, ((_, _, bars), style) in enumerate(zip(series, styles, strict=True)):
        rows = np.array([places.index(place) for place in zip(bars.group, bars.algorithm, strict=True)])
        offset, reach = _BAR * (at - (len(series) - 1) / 2), bars.reach if has_ranges else None
        drawn = axes.barh(rows + offset, bars.middle, _BAR, xerr=reach, error_kw={"linewidth": 0.6}, **style)
        axes.bar_label(drawn, [f"{middle:.2f}" for middle in bars.middle], padding=2, size=SMALL)
    axes.set_yticks(range(len(places)), [f"{algorithm_label(name)}\n{group}" for group, name in places])
    axes.set(ylim=(len(places) - 0.4, -0.6), xlabel=f"× {algorithm_label(ALGORITHM_1)}")
    axes.margins(x=0.12)
    axes.tick_params(axis="y", length=0)
    plain_numbers(axes.xaxis)
    return figure
