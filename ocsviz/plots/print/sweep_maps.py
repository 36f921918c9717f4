"""A metric against two parameters: a map of each algorithm's means, and one of who wins."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ocsviz.experiments import PARAMETERS, Report
from ocsviz.experiments.summary import winner_label, winners, yardstick_label
from ocsviz.model import Floats
from ocsviz.model.wording import readable
from ocsviz.plots.palette import algorithm_colour
from ocsviz.plots.print import COLUMN
from ocsviz.plots.print.page import (
    FAINT,
    INK,
    POINTS,
    SMALL,
    TEXT,
    house_style,
    metric_title,
    new_page,
    shortened,
    text_width,
)
from ocsviz.scheduling.algorithms import REFERENCES, algorithm_label

_ROW, _AROUND_ROWS, _BESIDE_COLUMNS = 0.2, 0.55, 0.5  # inches
_NARROWEST_MAP = 3  # inches
_DEEPEST = 0.6  # how much of the ramp is used, so that dark text can be read on every cell
_SMALLEST_TEXT = 3.5  # points


@house_style()
def sweep_maps(report: Report, summary: pd.DataFrame, *, caption: str = "", width: float = COLUMN) -> Figure:
    """Return the maps of `print_report`, for the algorithms in some rows of the report's summary."""
    others = summary[[name not in (report.yardstick, *REFERENCES) for name in summary.algorithm]]
    summary = others if len(others) else summary  # an algorithm over itself is 1 everywhere
    shades = colormaps["Blues"](_DEEPEST * Normalize()(summary["mean"].to_numpy()))
    cells = summary.assign(colour=list(map(tuple, shades)), text=[readable(mean, 3) for mean in summary["mean"]])
    maps = [(algorithm_label(name), rows) for name, rows in cells.groupby("algorithm", sort=False)]
    key = []
    if report.ranking.algorithm.nunique() > 1:
        rows = winners(report.ranking, report.parameters, highest=report.is_highest_best)
        names = sorted(set(rows.winner), key=lambda name: (not name, name))
        colours = {name: algorithm_colour(name) if name else FAINT for name in names}
        # A letter tells the winners apart without colour.
        letters = {name: f"{chr(ord('A') + at)}: " if name else "" for at, name in enumerate(names)}
        key = [(Patch(color=colours[name]), letters[name] + winner_label(name, rows)) for name in names]
        rows = rows.assign(text=rows.winner.map(letters) + rows.lead.str.removeprefix("by "))
        maps.append(("Who wins, and its lead over the runner-up", rows.assign(colour=rows.winner.map(colours))))

    values = [np.unique(report.table[name].to_numpy(float)) for name in report.parameters]
    columns = min(len(maps), max(1, int(width / _NARROWEST_MAP)))
    n_rows = -(-len(maps) // columns)
    title = metric_title(report.metric, yardstick_label(report.yardstick) if report.yardstick else "")
    height = n_rows * (_AROUND_ROWS + _ROW * max(len(values[1]), 4))
    figure = new_page(width, height, caption=f"{caption} Means over the seeds.".strip(), key=key, title=title)
    room = POINTS * (width / columns - _BESIDE_COLUMNS)
    for at, (name, rows) in enumerate(maps):
        axes = figure.add_subplot(n_rows, columns, at + 1)
        axes.set_title(shortened(name, room, TEXT))
        _cells(axes, rows, report.parameters, values, room / len(values[0]))
    return figure


def _cells(axes: Axes, rows: pd.DataFrame, parameters: Sequence[str], values: list[Floats], cell: float) -> None:
    """Draw each row's ``colour`` and ``text`` in a cell that is some points wide. Text that cannot fit is left out."""
    size = min(SMALL, SMALL * 0.85 * cell / max(1, *map(text_width, rows.text)))
    places = (np.searchsorted(own, rows[name]) for name, own in zip(parameters, values, strict=True))
    for x, y, colour, text in zip(*places, rows.colour, rows.text, strict=True):
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=colour, edgecolor="white", linewidth=0.8))
        if size >= _SMALLEST_TEXT:
            ink = INK if np.dot(to_rgb(colour), (0.3, 0.59, 0.11)) > 0.5 else "white"
            axes.text(x, y, text, ha="center", va="center", size=size, color=ink)
    for axis, name, own in zip((axes.xaxis, axes.yaxis), parameters, values, strict=True):
        labels = [readable(value, 6) for value in own]
        step = int(1.2 * max(map(text_width, labels)) / cell) + 1 if axis is axes.xaxis else 1
        axis.set_ticks(range(0, len(own), step), labels[::step])
        axis.set_label_text(PARAMETERS[name].label)
    axes.set(xlim=(-0.5, len(values[0]) - 0.5), ylim=(-0.5, len(values[1]) - 0.5), frame_on=False)
    axes.tick_params(length=0)
