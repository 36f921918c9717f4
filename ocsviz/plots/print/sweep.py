"""A metric against a swept parameter."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator

from ocsviz.analysis import METRICS
from ocsviz.experiments import PARAMETERS
from ocsviz.experiments.summary import Yardstick, interval_note, series_label, yardstick_label
from ocsviz.model import Floats, SettingError
from ocsviz.model.options import one_of
from ocsviz.model.wording import readable
from ocsviz.plots.axes import Scale
from ocsviz.plots.palette import algorithm_colour, ramp_colours
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.page import (
    POINTS,
    TEXT,
    house_style,
    line_style,
    metric_title,
    new_page,
    plain_numbers,
    shortened,
)

_HEIGHT, _PANEL, _AXIS = 2.1, 1.2, 0.4  # inches
_NARROWEST_PANEL = 1.6  # inches
_CLOSEST_TICKS = 0.09  # of the axis


@house_style()
def sweep_lines(
    summary: pd.DataFrame,
    *,
    caption: str = "",
    metric: str = "weighted_cct",
    yardstick: Yardstick | None = None,
    parameter: str | None = None,
    width: float = COLUMN,
    panel: str | None = None,
) -> Figure:
    """Return the figure of `print_sweep`. `panel` may name a parameter, or a column of titles, to have a panel each."""
    varied = [name for name in summary.columns if name in PARAMETERS]
    if summary.empty or not 1 <= len(varied) <= 2:
        raise SettingError("The figure needs a summary, by one or two parameters, of a sweep in which some run worked.")
    parameter = one_of(parameter or varied[0], "The parameter", varied)
    series = next((name for name in varied if name not in (parameter, panel)), "algorithm")
    if series == "algorithm":
        values = summary.algorithm.unique().tolist()
        panels = dict(list(summary.groupby(panel, sort=panel in varied))) if panel else {"": summary}
        colours = list(map(algorithm_colour, values))
    else:
        values, panels = sorted(summary[series].unique()), dict(list(summary.groupby("algorithm", sort=False)))
        colours = ramp_colours(np.linspace(0, 1, len(values)))
    styles = {value: line_style(at, colours[at]) for at, value in enumerate(values)}

    columns = min(len(panels), max(1, int(width / _NARROWEST_PANEL)))
    n_rows = -(-len(panels) // columns)
    key = [(Line2D([], [], **style), series_label(series, value)) for value, style in styles.items()]
    caption = ". ".join(filter(None, [str(caption).removesuffix("."), interval_note(summary)]))
    figure = new_page(width, max(_HEIGHT, _AXIS + _PANEL * n_rows), caption=caption, key=key)
    first, scale = None, Scale.of(summary[parameter])
    for at, (name, rows) in enumerate(panels.items()):
        axes = figure.add_subplot(n_rows, columns, at + 1, sharex=first, sharey=first)
        first = first or axes
        for value, line in rows.sort_values(parameter, kind="stable").groupby(series, sort=False):
            x, low, mean, high = (line[column].to_numpy(float) for column in (parameter, "low", "mean", "high"))
            x = scale.placed(x)
            axes.fill_between(x, low.clip(0), high, color=styles[value]["color"], alpha=0.16, linewidth=0)
            axes.plot(x, mean, **styles[value])
        heading = series_label(panel or "algorithm", name) if panel in (None, *varied) else name
        axes.set_title(shortened(heading, 0.7 * POINTS * width / columns, TEXT))
        axes.tick_params(labelleft=at % columns == 0)
        _rule(axes, scale, np.unique(summary[parameter].to_numpy(float)), columns)
        if at + columns >= len(panels):
            axes.set_xlabel(PARAMETERS[parameter].label)
    base = yardstick_label(yardstick) if yardstick else ""
    title = metric_title(one_of(metric, "The metric", METRICS), shortened(base, POINTS))
    if n_rows == 1:
        figure.axes[0].set_ylabel(title)
    else:
        figure.supylabel(title, size=TEXT)
    return figure


def _rule(axes: Axes, scale: Scale, swept: Floats, columns: int) -> None:
    """Give a panel the screen's axis and a grid, with ticks at the swept values that are far enough apart."""
    axes.set_xscale("log" if scale.is_log else "linear")
    axes.xaxis.set_minor_locator(NullLocator())
    plain_numbers(axes.yaxis)
    ticks = scale.apart(swept, _CLOSEST_TICKS * np.sqrt(columns))
    axes.set_xticks(scale.placed(ticks), [readable(tick, 6) for tick in ticks])
    axes.grid()
