"""What matters most, and a metric along one parameter."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullLocator

from ocsviz.analysis import METRICS
from ocsviz.experiments.answers.curves import Curve
from ocsviz.experiments.answers.effects import percent
from ocsviz.experiments.parameters import tick_words
from ocsviz.experiments.summary import interval_note
from ocsviz.model import SettingError
from ocsviz.model.switches import CAVEAT
from ocsviz.model.wording import readable
from ocsviz.plots.curve_layout import axis_title, is_reference, layout, line_colour
from ocsviz.plots.palette import ACCENT, NEUTRAL
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.page import INK, POINTS, SMALL, house_style, line_style, metric_title, new_page
from ocsviz.scheduling import algorithm_label

_ROW, _AXIS = 12, 30  # points
_HEIGHT = 2.2  # inches
_MOST_MARKERS = 20


def _with_notes(caption: str, *notes: str) -> str:
    return " ".join(filter(None, [caption and f"{caption.removesuffix('.')}.", *notes]))


@house_style()
def effect_bars(
    effects: pd.DataFrame, metric: str, *, title: str = "", caption: str = "", width: float = COLUMN
) -> Figure:
    """Return the figure of `print_effects`."""
    if effects.empty:
        raise SettingError(f"{METRICS[metric].label} is 0 here, so there are no effects to draw.")
    caption = _with_notes(caption, interval_note(effects, "Whiskers are 95% confidence intervals over the seeds."))
    figure = new_page(width, (_ROW * len(effects) + _AXIS) / POINTS, caption=caption, title=title)
    axes, rows = figure.subplots(), np.arange(len(effects))
    change, reach = effects["mean"] - 1, effects.high - effects["mean"]
    colours = [ACCENT if each < 0 else NEUTRAL for each in change]
    bars = axes.barh(rows, change, 0.7, xerr=reach, color=colours, error_kw={"linewidth": 0.6, "ecolor": INK})
    axes.bar_label(bars, list(map(percent, effects["mean"])), padding=3, size=SMALL)
    axes.axvline(0, color=INK, linewidth=0.5)
    axes.set_yticks(rows, effects.change)
    axes.use_sticky_edges = False
    axes.margins(x=0.18)
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlabel=f"Change in {METRICS[metric].label}")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: percent(1 + value)))
    axes.tick_params(axis="y", length=0)
    return figure


@house_style()
def curve_lines(curve: Curve, *, title: str = "", caption: str = "", width: float = COLUMN) -> Figure:
    """Return the figure of `print_curve`."""
    x, y, x_ticks, y_ticks, switches = layout(curve)
    lines, styles = curve.lines.groupby("algorithm", sort=False), {}
    for at, (name, rows) in enumerate(lines):
        styles[name] = line_style(at, line_colour(name))
        styles[name] |= {"linestyle": ":"} if is_reference(name) else {}
        styles[name] |= {"marker": ""} if is_reference(name) or len(rows) > _MOST_MARKERS else {}
    key = [(Line2D([], [], **style), algorithm_label(name)) for name, style in styles.items()]
    bands = interval_note(curve.lines) if curve.lines.seeds.max() > 1 else ""
    caption = _with_notes(caption, bands, f"Grey bands are real switches. {CAVEAT}" if switches else "")
    figure = new_page(width, _HEIGHT, caption=caption, key=key, title=title)
    axes, tick = figure.subplots(), partial(tick_words, curve.lever)
    axes.set(xscale="log" if x.is_log else "linear", yscale="log" if y.is_log else "linear", ylim=(y.low, y.high))
    for name, rows in lines:
        along = x.placed(rows.value)
        axes.fill_between(along, y.placed(rows.low), rows.high, color=styles[name]["color"], alpha=0.16, linewidth=0)
        axes.plot(along, rows["mean"], **styles[name])
    for name, group in switches.items():
        ends = x.placed([delta for each in group for delta in each.deltas])
        axes.axvspan(ends.min(), ends.max(), color=NEUTRAL, alpha=0.25, linewidth=1)
        axes.text(
            np.sqrt(ends.min() * ends.max()), 1.01, name, size=SMALL, ha="center", transform=axes.get_xaxis_transform()
        )
    if curve.mark is not None:
        axes.axvline(float(x.placed(curve.mark)), color=INK, linewidth=0.7)
    axes.set_xticks(x.placed(x_ticks), list(map(tick, x_ticks)))
    axes.set_yticks(y_ticks, list(map(readable, y_ticks)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_minor_locator(NullLocator())
    marked = "" if curve.mark is None else f". The upright line is at {tick(curve.mark)}"
    axes.set(xlabel=axis_title(curve) + marked, ylabel=metric_title(curve.metric))
    axes.grid()
    return figure
