"""How completion times are distributed under each algorithm."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from ocsviz.model import Schedule, SettingError
from ocsviz.plots.palette import algorithm_colour
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.page import house_style, line_style, new_page, plain_numbers, setting_of
from ocsviz.scheduling import algorithm_label

_HEIGHT = 2.0  # inches
_MOST_STEPS = 1500
_N_MARKERS = 4
_WIDE = 30  # the ratio of the longest time to the shortest from which the axis is logarithmic


@house_style()
def cct_cdf(plans: Sequence[Schedule], *, caption: str = "", width: float = COLUMN) -> Figure:
    """Return the figure of `print_cdf`."""
    if not plans:
        raise SettingError("The figure needs at least one schedule.")
    styles = [line_style(at, algorithm_colour(plan.algorithm)) for at, plan in enumerate(plans)]
    key = [
        (Line2D([], [], **style), algorithm_label(plan.algorithm)) for style, plan in zip(styles, plans, strict=True)
    ]
    figure = new_page(width, _HEIGHT, caption=caption or setting_of(plans[0]), key=key)
    axes = figure.subplots()
    for at, (plan, style) in enumerate(zip(plans, styles, strict=True)):
        steps = np.unique(np.linspace(0, len(plan.cct) - 1, _MOST_STEPS).round().astype(int))
        times, shares = np.sort(plan.cct)[np.append(0, steps)], np.append(0, steps + 1) / len(plan.cct)
        # Each line has its markers at other heights, so that those of lines which coincide all show.
        marked = 1 + ((np.arange(_N_MARKERS) + (at + 0.5) / len(plans)) / _N_MARKERS * len(steps)).astype(int)
        axes.plot(times, shares, drawstyle="steps-post", markevery=np.unique(marked), **style)

    every = np.concatenate([plan.cct for plan in plans])
    if is_wide := 0 < _WIDE * every.min() <= every.max():
        axes.set_xscale("log")
    else:
        axes.set_xlim(left=0)
    plain_numbers(axes.xaxis, logarithmic=is_wide)
    axes.set(xlabel="Coflow completion time, CCT (ms)", ylabel="Coflows completed", ylim=(0, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid()
    return figure
